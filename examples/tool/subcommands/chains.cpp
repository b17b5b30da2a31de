#include "chains.hpp"

namespace {

/// The texels of a level that lie wholly in `part` of the first.
pb::rect part_of_level(const pb::rect& part, pb::extent first, pb::extent level) {
  const std::size_t left = (part.x * level.width + first.width - 1) / first.width;
  const std::size_t top = (part.y * level.height + first.height - 1) / first.height;
  const std::size_t right = (part.x + part.width) * level.width / first.width;
  const std::size_t bottom = (part.y + part.height) * level.height / first.height;
  return {left, top, std::max(left, right) - left, std::max(top, bottom) - top};
}

} // namespace

pb::filter filter_for(const job_run& run, const recipe& plan, const pb::filter& sharp) {
  const bool may_ring = plan.working.has_high_range() && !run.asked.input.is_normal_map;
  return run.asked.filtering.filter.value_or(may_ring ? pb::ringless(pb::lanczos{})
                                                      : pb::defringed(sharp));
}

pb::mip_options chain_options(const job_run& run, const recipe& plan, const pb::format& source,
                              pb::mip_options options) {
  options.output = plan.made;
  options.edge = run.asked.filtering.edge.value_or(options.edge);
  options.border = plan.border;
  options.anti_ringing = run.asked.filtering.anti_ringing;
  options.swizzle = plan.swizzle_from(source);
  options.alpha_coverage = plan.alpha_test;
  options.dither = run.asked.output.dither;
  options.executor = run.workers;
  if (run.asked.input.is_normal_map) {
    options.normal_map.emplace();
  }
  if (options.normal_map) {
    options.normal_map->encoding = plan.encoding();
  } else {
    options.clamp = plan.clamp;
  }
  return options;
}

void blit_for(const recipe& plan, const pb::const_image_view& source, const pb::image_view& made,
              const pb::filter& with, const pb::blit_options& options) {
  expect(plan.alpha_test ? pb::blit_keeping_coverage(source, made, with, *plan.alpha_test, options)
                         : pb::blit(source, made, with, options));
}

void infer_z(picture& normals) {
  if (normals.means.kind == content::vectors && normals.format().order == pb::channel_order::rg) {
    const auto whole = std::make_shared<pb::mip_chain>(expect(pb::make_mipmaps(
        normals.pixels(),
        {.max_levels = 1,
         .normal_map = {{normals.means.signs.value_or(pb::vector_encoding::automatic)}},
         .output = normals.means.signs == pb::vector_encoding::biased ? pb::formats::rgb16
                                                                      : pb::formats::rgb32f})));
    normals.levels = {{whole->level(0), whole}};
  }
}

picture at_asked_size(const job_run& run, const recipe& plan, picture source) {
  const pb::point sides = sides_of(source.upright().size());
  const std::optional<pb::window> shown = run.asked.sizing.shown_part(sides);
  pb::extent size = run.asked.sizing.of(sides, source.is_1d);
  size.depth = source.pixels().depth();
  if (size == source.upright().size() && !shown) {
    return source;
  }
  run.check_output(size);
  infer_z(source);
  picture made{size, source.format().with(pb::sample_type::f32).with(pb::transfer_curve::linear)};
  made.slices = source.slices;
  const filter_settings& filtering = run.asked.filtering;
  for (std::size_t z = 0; z < size.depth; ++z) {
    blit_for(plan, source.upright().slice(z), taken_as(made.pixels(), made.format()).slice(z),
             filter_for(run, plan, pb::kaiser{}),
             {.edge = filtering.edge.value_or(pb::mip_options{}.edge),
              .border = plan.border,
              .source = shown,
              .anti_ringing = filtering.anti_ringing,
              .executor = run.workers});
  }
  return made;
}

void widen_by_normals(job_run& run, pb::mip_chain& chain, const roughness_settings& asked) {
  if (!asked.normals) {
    return;
  }
  const input_settings& own = run.asked.input;
  input normals = run.read(*asked.normals, {.crop = own.crop,
                                            .flip = own.flip,
                                            .is_data = true,
                                            .is_only_numbers = true,
                                            .is_normal_map = true,
                                            .encoding = own.encoding});
  prepare_side_input(run, normals);
  pb::mip_options options{
      .normal_map = {{normals.image.means.signs.value_or(pb::vector_encoding::automatic)}},
      .executor = run.workers};
  options.edge = run.asked.filtering.edge.value_or(options.edge);
  naming_file(normals.path, [&] {
    expect(pb::widen_roughness(chain, asked.channel, normals.image.upright(),
                               run.asked.filtering.filter.value_or(pb::kaiser{}), options));
  });
}

void bleed(job_run& run, std::span<const pb::image_view> levels, std::span<const pb::rect> parts) {
  const pb::format format = levels[0].format();
  if (!format.has_alpha() || format.alpha == pb::alpha_mode::premultiplied) {
    run.warn(run.work.inputs[0], "--bleed did nothing, since the output has no straight alpha");
    return;
  }
  const pb::edge_modes edge = run.asked.filtering.edge.value_or(pb::edge_mode::clamp);
  for (const pb::image_view& level : levels) {
    expect(pb::bleed_colour(level, edge));
    for (const pb::rect& part : parts) {
      if (const pb::rect area = part_of_level(part, levels[0].size(), level.size());
          area.width * area.height != 0) {
        expect(pb::bleed_colour(level.sub(area), edge));
      }
    }
  }
}
