// phaseblit normal
#include "chains.hpp"
#include "subcommands.hpp"

namespace {

struct normal_settings : common_settings {
  float height_scale = 8;
  pb::y_axis green = pb::y_axis::up;
};

/// As deep as the heights. They have whichever signs were not asked for, so that a format which
/// cannot store the others is refused.
description normals_of(const picture& heights, const normal_settings& asked) {
  using enum pb::vector_encoding;
  return {as_data(is_deep(heights.format().sample) ? pb::formats::rgb16 : pb::formats::rgb8),
          {.kind = content::vectors, .signs = asked.input.encoding == biased ? plain : biased}};
}

/// Slopes take no window, so --cover crops to whole pixels.
pb::const_image_view shown_heights(const pb::const_image_view& all, const size_spec& size) {
  const std::optional<pb::window> shown = size.shown_part(sides_of(all.size()));
  const auto whole = [](double length) { return static_cast<std::size_t>(length); };
  return shown ? all.sub({whole(shown->x), whole(shown->y),
                          std::max<std::size_t>(whole(shown->width + 0.5), 1),
                          std::max<std::size_t>(whole(shown->height + 0.5), 1)})
               : all;
}

void make_normals(job_run& run, const normal_settings& asked) {
  input source =
      run.read(run.work.inputs[0], asked.input,
               run.checking([&](pb::extent size) { return asked.sizing.of(sides_of(size)); }));
  picture& heights = source.image;
  pb::extent size = asked.sizing.of(sides_of(heights.upright().size()), heights.is_1d);
  size.depth = heights.pixels().depth();
  run.check_output(size);
  const recipe plan = prepare(run, {&source, 1}, {.makes = normals_of(heights, asked)});

  const bool needs_chain = run.work.type->holds.is_texture();
  pb::image normals = expect(pb::make_image(size, needs_chain ? pb::formats::rgb32f : plan.made));
  pb::slope_options options{.height_scale = asked.height_scale,
                            .y = asked.green,
                            .border = plan.border,
                            .encoding = plan.encoding(),
                            .dither = asked.output.dither,
                            .executor = run.workers};
  options.edge = asked.filtering.edge.value_or(options.edge);
  const pb::const_image_view from = shown_heights(heights.upright(), asked.sizing);
  expect(asked.filtering.filter
             ? pb::height_to_normal_map(from, normals.view(), *asked.filtering.filter, options)
             : pb::height_to_normal_map(from, normals.view(), options));
  heights.levels.clear(); // The rest can use its memory.
  if (!needs_chain) {
    run.write(run.work.output, pb::texture_view{normals.view(), heights.slices}, plan);
    return;
  }
  pb::mip_options chain =
      chain_options(run, plan, pb::formats::rgb32f,
                    {.slices = heights.slices, .normal_map = pb::normal_map_options{}});
  if (chain.edge.x == pb::edge_mode::border || chain.edge.y == pb::edge_mode::border) {
    chain.edge = pb::mip_options{}.edge; // The border is a height, and not a normal.
  }
  run.write(run.work.output, expect(pb::make_mipmaps(normals.view(), chain)), plan);
}

bool run_normal(const normal_settings& asked) {
  return run_jobs(job_for_each_input(asked, "png"), asked,
                  [&](job_run& run) { make_normals(run, asked); });
}

} // namespace

void add_normal(CLI::App& app, action& chosen) {
  CLI::App& sub = *app.add_subcommand("normal", "Make normal maps from height maps");
  auto& asked = settings_for(sub, chosen, run_normal);
  asked.input.is_only_numbers = true;
  add_batch_flags(sub, asked);
  add_filter_flags(sub, asked.filtering, "composite(catmull_rom, tent)");
  add_size_flags(sub, asked);
  start_group(sub, "Heights");
  sub.add_option("--height", asked.height_scale,
                 "How far white stands above black, in input pixels. Default: 8")
      ->check(between(-1e9, 1e9, "a number"));
  add_choice(sub, "--green", green_names, asked.green,
             "up as in OpenGL and glTF, the default; or down as in Direct3D");
  sub.footer(R"(Examples:
  phaseblit normal height.png normal.png --height 20
  phaseblit normal brick.png brick.dds --edge repeat --green down    # with its mip chain)");
}
