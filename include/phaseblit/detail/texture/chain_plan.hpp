// Plans a run of resamplings in which each may read the unrounded result of the one before.
#pragma once

#include "../../kernel/nearest.hpp"
#include "../../texture/mip_options.hpp"
#include "../pipeline/anti_ringing.hpp"
#include "../pipeline/request.hpp"
#include "../pixels/decoder.hpp"
#include "../pixels/encoder.hpp"
#include "coverage.hpp"
#include "vectors.hpp"

#include <array>
#include <cstddef>
#include <optional>

namespace phaseblit::detail {

struct chain_level {
  /// Of one texture: an array's layer, a cube's six faces or a whole volume.
  extent size;
  filter_plan filter;
  /// With anti-ringing, the next level filters this one as it was before it was limited, or the
  /// light that limiting adds would compound. It takes its bounds from the limited one.
  ringing_bounds bounds;
  /// The filter's central lobe, if there may be missing texels to fill.
  std::optional<filter_plan> lobe;
  /// It only converts the source, so its alpha is not scaled and no level reads it.
  bool is_conversion = false;
  bool reads_source = true;
  /// The next level reads it: through a ring of so many rows, or else from a whole image.
  bool is_read = false;
  std::size_t ring_rows = 0;
};

class chain_plan {
public:
  /// Only a level larger than this streams through a ring, and only so many in a row.
  static constexpr std::size_t largest_whole_level = std::size_t{1} << 20;
  static constexpr std::size_t most_streamed = 7;

  /// `each` holds the options that a blit has too.
  status prepare(const image_shape& from, const format& to, const mip_options& chain_options,
                 const blit_options& each, std::size_t level_count) {
    source = from;
    output = to;
    options = chain_options;
    blit = each;
    PHASEBLIT_TRY(check_request(from, {from.size, to}, each));
    PHASEBLIT_TRY(check_texture());
    PHASEBLIT_TRY(check_coverage());
    PHASEBLIT_TRY(check_normals());
    if (options.slices == slice_kind::cube) {
      blit.edge = edge_mode::clamp;
    }
    threads = thread_count(blit.threads);
    loops = &loops_for(blit.simd);
    choose_codecs(group_format(source.format));
    return levels.allocate(level_count, blit.memory);
  }

  status plan_conversion() {
    levels[0].is_conversion = true;
    levels[0].size = texture_size(source.size);
    return levels[0].filter.build(job_for(levels[0].size, levels[0].size), nearest{});
  }

  status plan_level(std::size_t index, extent size, const filter& with) {
    if (with.is_reduction() && !options.normal_map) {
      choose_codecs(filtered_format(source.format, group_format(output), with));
    }
    chain_level& level = levels[index];
    level.size = texture_size(size);
    level.reads_source = options.from_base || index == 0 || levels[index - 1].is_conversion;
    const resampling job = job_for(
        level.reads_source ? texture_size(source.size) : levels[index - 1].size, level.size);
    PHASEBLIT_TRY(level.filter.build(job, with));
    if (const status built = plan_stages(index, job, with); !built || level.reads_source) {
      return built;
    }
    chain_level& above = levels[index - 1];
    // A band reads twice its height, and the ring is filled a whole band at a time.
    const std::size_t rows = round_up(3 * band_rows + level.filter.reach(), 2 * band_rows);
    // The stages after a filter read its source again, out of order.
    const bool is_read_in_order = !level.bounds.is_on() && !level.lobe;
    const bool streams = is_read_in_order && above.size.depth == 1 && index <= most_streamed &&
                         above.size.height >= 2 * rows &&
                         packed_size({above.size, working}) > largest_whole_level;
    above.is_read = true;
    above.ring_rows = streams ? rows : 0;
    return {};
  }

  [[nodiscard]] bool skips_non_finite() const {
    return options.skip_non_finite && facts_of(source.format.sample).is_float;
  }

  /// The size of one of the textures in an image of `size`.
  [[nodiscard]] extent texture_size(extent size) const {
    return {size.width, size.height,
            options.slices == slice_kind::volume ? size.depth
                                                 : (options.slices == slice_kind::cube ? 6 : 1)};
  }

  image_shape source;
  format output;
  mip_options options;
  blit_options blit;
  std::size_t threads = 1;
  const loop_table* loops = nullptr;
  /// What lies between levels.
  format working;
  /// Whether working colour is weighed by alpha.
  bool weighed = false;
  pixel_decoder source_decoder;
  pixel_decoder working_decoder;
  pixel_encoder encoder;
  normal_decoder normals_in;
  normal_encoder normals_out;
  buffer<chain_level> levels;

private:
  static status option(bool valid, const char* message) {
    return fail_unless(valid, status_code::invalid_option, message);
  }

  [[nodiscard]] status check_texture() const {
    const bool cube = options.slices == slice_kind::cube;
    PHASEBLIT_TRY(option(options.rounding >= mip_rounding::floor &&
                             options.rounding <= mip_rounding::power_of_two,
                         "rounding is not a mip_rounding"));
    PHASEBLIT_TRY(option(options.slices >= slice_kind::volume && options.slices <= slice_kind::cube,
                         "slices is not a slice_kind"));
    PHASEBLIT_REQUIRE(!cube || source.size.width == source.size.height, status_code::invalid_extent,
                      "the source's cube faces are not square");
    return fail_unless(!cube || source.size.depth % 6 == 0, status_code::invalid_extent,
                       "the source's depth is not six faces for each cube");
  }

  [[nodiscard]] status check_coverage() const {
    if (!options.alpha_coverage) {
      return {};
    }
    PHASEBLIT_TRY(detail::check_coverage(source.format, output, *options.alpha_coverage));
    PHASEBLIT_TRY(option(blit.swizzle.a == channel::a,
                         "alpha coverage cannot be kept through a swizzle that replaces alpha"));
    return option(!options.normal_map || !options.normal_map->roughness_in_alpha,
                  "alpha cannot hold both coverage and roughness");
  }

  [[nodiscard]] status check_normals() const {
    if (!options.normal_map) {
      return {};
    }
    PHASEBLIT_TRY(check_vectors(source.format, options.normal_map->encoding));
    PHASEBLIT_TRY(check_vectors(output, options.normal_map->encoding));
    return option(!options.normal_map->roughness_in_alpha || source.format.has_alpha(),
                  "roughness_in_alpha needs a source with an alpha channel");
  }

  status plan_stages(std::size_t index, const resampling& job, const filter& with) {
    chain_level& level = levels[index];
    if (skips_non_finite() && !with.is_reduction()) {
      PHASEBLIT_TRY(plan_central_lobe(job, with, level.lobe.emplace()));
    }
    const result<bool> rings = blit.anti_ringing ? has_negative_lobe(job, with) : false;
    const bool inherits_rings = !level.reads_source && levels[index - 1].bounds.is_on();
    if (!rings || !(*rings || inherits_rings)) {
      return rings.status();
    }
    return level.bounds.build(job, with, filtered_, group_format(output));
  }

  void choose_codecs(format read) {
    read = options.normal_map ? read.with(alpha_mode::independent) : read;
    std::array border = working_colour(group_border(blit.border, source.format), read);
    source_decoder = {read, blit.edge, border, false, *loops};
    if (options.normal_map) {
      normals_in = {read, options.normal_map->encoding};
      normals_out = {output, *options.normal_map};
      border = normals_in(border.data());
      read = format{sample_type::f32, channel_order::rgba};
    }
    filtered_ = read;
    working = {sample_type::f32, read.order};
    weighed = alpha_of(read) != alpha_mode::independent;
    working_decoder = {working, blit.edge, border, false, *loops};
    encoder = {read, group_format(output), blit, false, *loops, !options.alpha_coverage};
  }

  [[nodiscard]] resampling job_for(extent from, extent to) const {
    const bool cube = options.slices == slice_kind::cube;
    from.depth = cube ? 1 : from.depth;
    to.depth = cube ? 1 : to.depth;
    resampling job = resampling_for({from, working}, {to, output}, blit);
    job.may_fold = !cube;
    // Errors add up down a chain, and normalising magnifies them.
    job.radial_tolerance =
        options.normal_map ? 0
                           : radial_tolerance(source.format, output) /
                                 (options.from_base ? 1 : 2 * static_cast<double>(levels.size()));
    return job;
  }

  /// The format whose working pixels lie between levels.
  format filtered_;
};

} // namespace phaseblit::detail
