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
  options.swizzle = swizzle_between(source, plan.made);
  options.dither = run.asked.output.dither;
  options.executor = run.workers;
  if (options.normal_map) {
    options.normal_map->encoding = plan.encoding();
  } else {
    options.clamp = plan.clamp;
  }
  return options;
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
