// phaseblit resize
#include "chains.hpp"
#include "placement.hpp"
#include "subcommands.hpp"
#include "tool/jobs/streamed.hpp"

namespace {

class resizer {
public:
  resizer(const job_run& run, const resize_settings& asked, const recipe& plan,
          const placement& where, bool is_last_step = true)
      : run_(&run), asked_(&asked), plan_(&plan), where_(where), is_last_step_(is_last_step) {}

  void copy(const pb::const_image_view& source, const pb::image_view& made) const {
    copy_pixels(turned(source, *asked_), made, options_between(source.format(), made.format()));
  }

  /// The slices are all filtered alike.
  void filter(const pb::const_image_view& source, const pb::image_view& made) const {
    for (std::size_t z = 0; z < source.depth(); ++z) {
      if (asked_->is_askew()) {
        warp(source.slice(z), made.slice(z));
      } else {
        blit(turned(source.slice(z), *asked_), made.slice(z));
      }
    }
  }

  /// For a source that is upright and turned.
  [[nodiscard]] pb::blit_options options_for_blit(const pb::image_shape& source,
                                                  const pb::format& made) const {
    pb::blit_options options = options_between(source.format, made);
    options.edge = asked_->filtering.edge.value_or(options.edge);
    options.border = plan_->border;
    options.align_corners = asked_->aligns_corners;
    options.anti_ringing = asked_->filtering.anti_ringing ||
                           (interpolates_by_default() && plan_->working.has_high_range());
    if (const pb::window& shown = where_.shown;
        shown.width != where_.box.x || shown.height != where_.box.y) {
      const pb::point scale{sides_of(source.size).x / where_.box.x,
                            sides_of(source.size).y / where_.box.y};
      options.source = {shown.x * scale.x, shown.y * scale.y, shown.width * scale.x,
                        shown.height * scale.y};
    }
    return options;
  }

  [[nodiscard]] pb::blit_options options_between(const pb::format& source,
                                                 const pb::format& made) const {
    return {.clamp = is_last_step_ ? plan_->clamp : std::nullopt,
            .swizzle = is_last_step_ ? plan_->swizzle_from(source) : swizzle_between(source, made),
            .dither = asked_->output.dither,
            .executor = run_->workers};
  }

  [[nodiscard]] pb::filter filter_for_blit() const {
    return interpolates_by_default() ? pb::defringed(pb::lanczos{})
                                     : filter_for(*run_, *plan_, pb::lanczos{});
  }

private:
  /// A height map's samples must stay as they are, which a ringless filter does not promise.
  [[nodiscard]] bool interpolates_by_default() const {
    return asked_->aligns_corners && !asked_->filtering.filter;
  }

  void blit(const pb::const_image_view& source, const pb::image_view& made) const {
    blit_for(*plan_, source, made, filter_for_blit(),
             options_for_blit(source.shape(), made.format()));
  }

  void warp(const pb::const_image_view& source, const pb::image_view& made) const {
    using pb::transform;
    const auto& [stretch, box, shown, size] = where_;
    const transform whole =
        transform::scaling(sides_of(size).x / shown.width, sides_of(size).y / shown.height) *
        transform::translation(box.x / 2 - shown.x, box.y / 2 - shown.y) *
        transform::rotation(asked_->degrees) * transform::scaling(stretch.x, stretch.y) *
        transform::translation(-sides_of(source.size()).x / 2, -sides_of(source.size()).y / 2);
    const pb::filter usual = plan_->working.has_high_range()
                                 ? pb::radial(pb::gaussian{0.6})
                                 : pb::defringed(pb::radial(pb::jinc_lanczos{}));
    const pb::blit_options shared = options_between(source.format(), made.format());
    expect(pb::warp(source, made, whole, asked_->filtering.filter.value_or(usual),
                    {.edge = asked_->filtering.edge.value_or(pb::edge_mode::border),
                     .border = plan_->border,
                     .clamp = shared.clamp,
                     .swizzle = shared.swizzle,
                     .dither = shared.dither,
                     .executor = shared.executor}));
  }

  const job_run* run_;
  const resize_settings* asked_;
  const recipe* plan_;
  placement where_;
  /// Otherwise a chain follows, which clamps and moves the channels.
  bool is_last_step_;
};

void write_resized(job_run& run, const resize_settings& asked, const recipe& plan,
                   const std::vector<pb::image_view>& levels, pb::slice_kind slices) {
  if (asked.bleeds) {
    bleed(run, levels);
  }
  pb::texture_view texture{slices};
  for (const pb::image_view& level : levels) {
    texture.add(level);
  }
  run.write(run.work.output, texture, plan);
}

void carry_notes(recipe& plan, const picture& image, const placement& where,
                 const resize_settings& asked) {
  if (plan.notes.density) {
    plan.notes.density = resolution_after(*plan.notes.density, where, asked);
  }
  if (asked.degrees == 0 && !asked.input.crop &&
      where.size.width * image.upright().height() == where.size.height * image.upright().width()) {
    plan.notes.environment = image.notes.environment;
  }
}

bool keeps_rows_in_order(const orientation& turn) { return !turn.from_bottom && !turn.swaps_axes; }

bool is_worth_streaming(const picture& image, const placement& where,
                        const resize_settings& asked) {
  const pb::extent size = image.pixels().size();
  const std::size_t pixels = size.width * size.height + where.size.width * where.size.height;
  const pb::edge_modes edge = asked.filtering.edge.value_or(pb::edge_mode::clamp);
  const orientation turn = whole_turn(image.turn, asked);
  // Any other is filtered as it is stored, and turned afterwards. That is the same only for a
  // symmetric filter, and saves memory only in a shrink.
  const bool can_turn = keeps_rows_in_order(turn) ||
                        (!asked.filtering.filter && pixels < size.width * size.height * 3 / 2);
  return image.unread_pixels && pixels * image.format().pixel_size() > (std::size_t{16} << 20) &&
         can_turn && !asked.is_askew() && !asked.bleeds && !asked.output.alpha_coverage &&
         (turn.swaps_axes ? edge.x : edge.y) != pb::edge_mode::repeat;
}

void resize_in_bands(job_run& run, const resize_settings& asked, const input& source,
                     const placement& where, const intent& aim) {
  streamed_input bands{run, source, aim, asked.filtering.filter.has_value()};
  recipe& plan = bands.plan;
  carry_notes(plan, source.image, where, asked);
  const orientation turn = whole_turn(source.image.turn, asked);
  const bool is_in_order = keeps_rows_in_order(turn);
  const orientation afterwards = is_in_order ? orientation{} : turn;
  pb::image_shape from = bands.working().upright().shape();
  from.size = bands.working().pixels().size();
  pb::image_shape made{
      turn.swaps_axes ? pb::extent{where.size.height, where.size.width} : where.size, plan.made};

  const resizer maker{run, asked, plan, where};
  pb::blit_options options = maker.options_between(from.format, plan.made);
  if (!aim.is_copy) {
    options = before_turning(
        maker.options_for_blit(turned(bands.working().upright(), asked).shape(), plan.made),
        afterwards, from.size);
  } else if (from.format.alpha == plan.made.alpha) {
    from.format.alpha = made.format.alpha = pb::alpha_mode::independent; // As in `resizer::copy`.
  } else if (from.format.alpha == pb::alpha_mode::straight &&
             (!plan.made.has_alpha() || plan.made.alpha != pb::alpha_mode::premultiplied)) {
    from.format.alpha = pb::alpha_mode::independent;
  }
  const pb::filter with = aim.is_copy ? pb::nearest{} : maker.filter_for_blit();
  bands.start(expect(pb::make_blit_stream(from, made, with, options)), from.format,
              is_in_order ? turn : orientation{}, made);

  if (is_in_order && run.work.type->holds.takes_bands) {
    const pb::const_image_view shape{nullptr, where.size, plan.stored.pixels.format()};
    run.write_as_made(run.work.output,
                      {pb::texture_view{shape}, plan.stored.pixels.means, plan.notes,
                       [&](std::size_t top, std::size_t count) { return bands.rows(top, count); }});
    return;
  }
  bands.encodes = false;
  const pb::const_image_view all = taken_as(bands.rows(0, made.size.height), plan.made);
  const pb::image upright =
      is_in_order ? pb::image{} : converted(oriented(all, afterwards), plan.made);
  run.write(run.work.output, pb::texture_view{is_in_order ? all : upright.view()}, plan);
}

void resize(job_run& run, const resize_settings& asked) {
  input source = run.open(run.work.inputs[0], asked.input,
                          run.checking([&](pb::extent size) { return place(size, asked).size; }));
  picture& image = source.image;
  const placement where =
      place(image.upright().size(), asked, stretch_for(image, run, asked), image.is_1d);
  run.check_output(where.size);
  const bool is_copy = !asked.filtering.filter && !asked.is_askew() &&
                       where.size == turned(image.upright(), asked).size() &&
                       where.shown.width == where.box.x && where.shown.height == where.box.y;
  // A cube that has lost its shape is only an array.
  const bool is_still_cube =
      image.slices != pb::slice_kind::cube || where.size.width == where.size.height;
  const pb::slice_kind slices = is_still_cube ? image.slices : pb::slice_kind::array;

  // A texture keeps its levels: as they are in a copy, and otherwise made again.
  const std::size_t levels = run.work.type->holds.is_texture() ? image.stored_levels : 1;
  // Only a chain renormalises, so a normal map goes through one even if that has one level.
  const bool needs_chain =
      (levels != 1 && (!is_copy || asked.input.crop)) || asked.input.is_normal_map;
  image.levels.resize(levels != 1 && !needs_chain ? image.levels.size() : 1);
  const intent aim{.is_copy = is_copy && !needs_chain,
                   .has_bare_corners = leaves_bare_corners(asked),
                   .alpha_test = asked.output.alpha_coverage};
  if (is_worth_streaming(image, where, asked) && !needs_chain) {
    resize_in_bands(run, asked, source, where, aim);
    return;
  }
  load(image);
  recipe plan = prepare(run, {&source, 1}, aim);
  carry_notes(plan, image, where, asked);

  infer_z(image);
  const resizer maker{run, asked, plan, where, !needs_chain};
  const pb::format unrounded =
      image.format().with(pb::sample_type::f32).with(pb::transfer_curve::linear);
  std::vector<pb::image> images;
  std::vector<pb::image_view> made;
  for (std::size_t i = 0; i < image.levels.size(); ++i) {
    const pb::const_image_view level = image.upright(i);
    const pb::extent size = is_copy ? turned(level, asked).size() : where.size;
    made.push_back(
        images.emplace_back(expect(pb::make_image(size, needs_chain ? unrounded : plan.made)))
            .view());
    if (is_copy) {
      maker.copy(level, made[i]);
    } else {
      maker.filter(level, made[i]);
    }
  }
  image.levels.clear(); // The writers can use its memory.
  if (!needs_chain) {
    write_resized(run, asked, plan, made, slices);
    return;
  }
  const pb::mip_options options =
      chain_options(run, plan, unrounded, {.max_levels = levels, .slices = slices});
  pb::mip_chain chain =
      expect(pb::make_mipmaps(made[0], filter_for(run, plan, pb::kaiser{}), options));
  write_resized(run, asked, plan, levels_of(chain), slices);
}

bool run_resize(const resize_settings& asked) {
  for (const auto& [is_given, flag] :
       {std::pair{asked.filtering.anti_ringing, "--anti-ringing"},
        {asked.aligns_corners, "--align corners"},
        {asked.output.alpha_coverage.has_value(), "--alpha-coverage"}}) {
    if (is_given && asked.is_askew()) {
      throw usage_error{std::string{flag} + " works with --rotate only at right angles"};
    }
  }
  return run_jobs(job_for_each_input(asked, ""), asked, [&](job_run& run) { resize(run, asked); });
}

} // namespace

void add_resize(CLI::App& app, action& chosen) {
  CLI::App& sub = *app.add_subcommand("resize", "Resize, rotate or convert images");
  auto& asked = settings_for(sub, chosen, run_resize);
  add_batch_flags(sub, asked);
  add_filter_flags(sub, asked.filtering, "defringed(lanczos), or ringless(lanczos) for HDR");
  add_size_flags(sub, asked);
  start_group(sub, "Size");
  add_choice(
      sub, "--align", alignment_names, asked.aligns_corners,
      "What the two images share: their outer edges, the default, or the centres of their corners");
  sub.add_option("--rotate", asked.degrees, "Turn clockwise. --size is that of the turned image")
      ->type_name("DEGREES")
      ->check(between(-1e6, 1e6, "an angle"));
  add_colour_flags(sub, asked);
  add_texture_flags(sub, asked);
  sub.get_option("--normal-map")->excludes("--rotate");
  add_bleed_flag(sub, asked.bleeds);
  sub.footer(R"(Examples:
  phaseblit resize in.png out.png --size 800x --filter 'radial(jinc_lanczos)'
  phaseblit resize scan.jpg straight.png --rotate -1.5
  phaseblit resize photos/*.jpg --out-dir thumbs --size 256x256 --fit)");
}
