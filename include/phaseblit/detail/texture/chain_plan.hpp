// Plans a run of resamplings in which each may read the unrounded result of the one before.
#pragma once

#include "../../kernel/nearest.hpp"
#include "../../kernel/tent.hpp"
#include "../../texture/mip_options.hpp"
#include "../pipeline/even_alpha.hpp"
#include "../weights/filter_checks.hpp"
#include "box_plan.hpp"
#include "coverage.hpp"
#include "vectors.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

namespace phaseblit::detail {

struct chain_level {
  /// Of one texture: an array's layer, a cube's six faces or a whole volume.
  extent size;
  /// With anti-ringing, the next level filters this one as it was before it was limited, or the
  /// light that limiting adds would compound. It takes its bounds from the limited one.
  pipeline steps;
  /// Unless `cells` is empty, this makes those of them whose source is all opaque.
  pipeline opaque_steps = {};
  alpha_cells cells = {};
  /// It is planned if there may be missing texels to filter round.
  hole_plan holes = {};
  /// It only converts the source, so its alpha is not scaled and no level reads it.
  bool is_conversion = false;
  bool reads_source = true;
  bool reads_summary = false;
  /// The next level reads it: through a ring of so many rows, or else from a whole image.
  bool is_read = false;
  std::size_t ring_rows = 0;
  /// Unless it is 0, the level has no steps. It is the last of so many that the chain's `boxes`
  /// make.
  std::size_t boxed_levels = 0;

  /// For the next level: as it was filtered, and then as anti-ringing left it.
  [[nodiscard]] std::size_t copies_kept() const {
    return is_read ? (steps.limits_ringing() ? 2 : 1) : 0;
  }

  /// The rows of the image above that making these may read, before the edge mode applies.
  [[nodiscard]] source_span rows_read(source_span rows) const {
    if (boxed_levels != 0) {
      return {rows.first << boxed_levels, rows.end << boxed_levels};
    }
    const rect region{0, to_size(rows.first), size.width, rows.size()};
    source_span read = steps.source_of(region).rows();
    if (holes.lobe.is_planned()) {
      read = joined(read, holes.lobe.source_of(region).rows());
    }
    if (!cells.empty()) {
      read = joined(joined(read, opaque_steps.source_of(region).rows()),
                    cells.span_of(1, region.y, region.height));
    }
    return read;
  }
};

/// About how far a run of halvings can magnify an error: the sum of the magnitudes of five of them
/// joined into one filter. It is endless if that is still growing, or the filter is long.
inline result<double> gain_of_halvings(const axis_filter& along, const allocator& memory) {
  const result<polyphase_lut> lut = make_polyphase_lut(2, 1, along, {.memory = memory});
  PHASEBLIT_TRY(lut.status());
  constexpr std::size_t most_taps = 16;
  if (lut->taps() > most_taps) {
    return endless;
  }
  std::array<double, 32 * most_taps> joined{1};
  double gain = 1;
  double before = 1;
  for (std::size_t spacing = 1; spacing < 32; spacing *= 2) {
    for (std::size_t i = 2 * spacing * lut->taps(); i-- > 0;) {
      double sum = 0;
      for (std::size_t tap = 0; tap < lut->taps() && tap * spacing <= i; ++tap) {
        sum += lut->weights()[tap] * joined[i - tap * spacing];
      }
      joined[i] = sum;
    }
    before = std::exchange(gain, (std::max)(gain, total_of(joined).size));
  }
  return gain < 1.03 * before ? gain : endless;
}

class chain_plan {
public:
  /// Only a level larger than this streams through a ring, and only so many in a row.
  static constexpr std::size_t largest_whole_level = std::size_t{1} << 20;
  static constexpr std::size_t most_streamed = 7;

  /// `each` holds the options that a blit has too.
  status prepare(const image_shape& from, const format& to, const filter& with,
                 const mip_options& chain_options, const blit_options& each,
                 std::size_t level_count) {
    source = from;
    output = to;
    options = chain_options;
    options.from_base = options.from_base || needs_base(with);
    options.skip_non_finite =
        options.skip_non_finite && facts_of(from.format.sample).is_float && !with.is_reduction();
    blit = each;
    PHASEBLIT_TRY(check_request(from, {from.size, to}, each));
    PHASEBLIT_TRY(check_texture());
    PHASEBLIT_TRY(check_coverage());
    PHASEBLIT_TRY(check_normals());
    if (options.slices == slice_kind::cube) {
      blit.edge = edge_mode::clamp;
    }
    share_work();
    loops = &loops_for(blit.simd);
    choose_routes(with);
    return levels.allocate(level_count, blit.memory);
  }

  status plan_conversion() {
    chain_level& level = levels[0];
    level.is_conversion = true;
    level.size = texture_size(source.size);
    return level.steps.plan(from_source, blit, job_for(level.size, level.size), nearest{});
  }

  /// Plans the first `boxes.count` levels, of a chain that has no conversion.
  status plan_boxes(const filter& with) {
    const extent size = texture_size(source.size);
    const bool is_plain = !options.from_base && !options.alpha_coverage &&
                          options.rounding != mip_rounding::power_of_two;
    PHASEBLIT_TRY(boxes.build(from_source, blit, with, size, is_plain ? levels.size() : 0));
    for (std::size_t i = 0; i < boxes.count; ++i) {
      levels[i].size = {size.width >> (i + 1), size.height >> (i + 1)};
    }
    if (boxes.count != 0) {
      levels[first_swept()].boxed_levels = boxes.count;
      levels[first_swept()].is_read = boxes.count < levels.size();
    }
    return {};
  }

  /// The levels before it are made along with it.
  [[nodiscard]] std::size_t first_swept() const { return boxes.count != 0 ? boxes.count - 1 : 0; }

  status plan_level(std::size_t index, extent size, const filter& with) {
    chain_level& level = levels[index];
    level.size = texture_size(size);
    level.reads_source = options.from_base || index == 0 || levels[index - 1].is_conversion;
    level.is_read = !options.from_base && index + 1 < levels.size();
    filter_job job = job_for(
        level.reads_source ? texture_size(source.size) : levels[index - 1].size, level.size);
    pixel_route route = level.reads_source ? from_source : from_level_;
    route.is_filtered_again = route.is_filtered_again || level.is_read;
    if (level.reads_source && !options.normal_map) {
      job.light_tolerance = light_tolerance(output, blit);
    }
    if (level.reads_source && level.is_read && source.format.sample == sample_type::u8 &&
        !with.is_radial()) {
      PHASEBLIT_TRY(tighten_for_later_levels(job, with));
    }
    const bool inherits_rings = !level.reads_source && levels[index - 1].steps.limits_ringing();
    PHASEBLIT_TRY(level.steps.plan(route, blit, job, with, inherits_rings));
    PHASEBLIT_TRY(plan_holes(level, job, with));
    if (level.reads_source) {
      return plan_opaque(level, route, job, with);
    }
    chain_level& above = levels[index - 1];
    // A band reads twice its height, and the ring is filled a whole band at a time.
    const std::size_t rows = round_up(3 * band_rows + level.steps.facts().reach, 2 * band_rows);
    // Anti-ringing reads a second copy of the level. The other stages that mend read the rows that
    // the filter has just read, which the ring still holds unless a comb has run far ahead.
    const bool mends = level.steps.has_limiter() || options.skip_non_finite;
    const bool is_read_in_order = !level.steps.limits_ringing() && !(mends && has_comb(with));
    // Each thread makes again the rows round its share, in every level that streams to this one.
    const bool has_tall_shares =
        threads == 1 || level.size.height >= 5 * level.steps.facts().reach * threads;
    const bool streams = may_use_rings && is_read_in_order && has_tall_shares &&
                         above.size.depth == 1 && index <= most_streamed &&
                         above.size.height >= 2 * rows &&
                         packed_size({above.size, working}) > largest_whole_level;

    above.ring_rows = streams ? rows : 0;
    return {};
  }

  /// Whether the small levels can share a summary of the source, rather than each read all of it.
  [[nodiscard]] bool can_summarise(const filter& with) const {
    const auto* k = with.along(0).resample().target<combed_kernel>();
    const bool is_of_tents =
        k != nullptr && k->planner != nullptr && k->inner.target<tent>() != nullptr &&
        with.along(0).reconstruct() == nullptr && layout_of(with).same_on_every_axis &&
        !with.is_radial() && !is_ringless(with);
    return is_of_tents && options.from_base && from_source.is_direct && !blit.anti_ringing &&
           !defringes(with, from_source.made, output) && texture_size(source.size).depth == 1 &&
           blit.edge.x != edge_mode::mirror_once && blit.edge.y != edge_mode::mirror_once;
  }

  /// Plans the last levels, which have `sizes`.
  PHASEBLIT_COLD status plan_summarised(std::span<const extent> sizes, const filter& with) {
    PHASEBLIT_ASSERT(can_summarise(with) && sizes.size() <= levels.size());
    buffer<engine> engines;
    PHASEBLIT_TRY(engines.allocate(sizes.size() + 1, blit.memory));
    const comb_planner& planner = *with.along(0).resample().target<combed_kernel>()->planner;
    PHASEBLIT_TRY(
        assign(summary_size, planner.plan_summary(job_for(texture_size(source.size), sizes[0]),
                                                  with, sizes, {engines.data(), engines.size()})));
    const pixel_route to_working{from_source.source, working_border, working, working};
    summary = {to_working, execution{blit}.with({.edge = blit.edge}),
               std::move(engines[sizes.size()])};
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      chain_level& level = levels[levels.size() - sizes.size() + i];
      level = {.size = sizes[i],
               .steps = {from_level_, blit, std::move(engines[i])},
               .reads_source = false,
               .reads_summary = true};
      PHASEBLIT_TRY(plan_holes(level, job_for(texture_size(source.size), sizes[i]), with));
    }
    return {};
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
  /// The levels will be filtered again, so premultiplied ones keep the trace of alpha.
  bool keeps_trace = false;
  /// Whether a large level may reach the next through a ring.
  bool may_use_rings = true;
  /// That of the call. `blit` has that of one texture, which is shared among `threads`.
  execution how;
  std::size_t threads = 1;
  /// Unless it is 1, so many workers each take whole textures of an array.
  std::size_t textures_at_once = 1;
  const loop_table* loops = nullptr;
  /// The format of what lies between levels.
  format working;
  /// Whether working colour is weighed by alpha.
  bool weighed = false;
  std::array<float, 4> working_border{};
  /// The route of a level that reads the source.
  pixel_route from_source{};
  normal_decoder normals_in;
  normal_encoder normals_out;
  buffer<chain_level> levels;
  box_plan boxes;
  /// It makes working pixels from the source. The size is empty unless some level reads them.
  pipeline summary;
  extent summary_size{0, 0};

private:
  [[nodiscard]] status check_texture() const {
    const bool cube = options.slices == slice_kind::cube;
    PHASEBLIT_REQUIRE(options.rounding >= mip_rounding::floor &&
                          options.rounding <= mip_rounding::power_of_two,
                      "rounding is not a mip_rounding");
    PHASEBLIT_REQUIRE(options.slices >= slice_kind::volume && options.slices <= slice_kind::cube,
                      "slices is not a slice_kind");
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
    PHASEBLIT_REQUIRE(blit.swizzle.a == channel::a,
                      "alpha coverage cannot be kept through a swizzle that replaces alpha");
    return fail_unless(!options.normal_map || !options.normal_map->roughness_in_alpha,
                       "alpha cannot hold both coverage and roughness");
  }

  [[nodiscard]] status check_normals() const {
    if (!options.normal_map) {
      return {};
    }
    PHASEBLIT_TRY(check_vectors(source.format, options.normal_map->encoding));
    PHASEBLIT_TRY(check_vectors(output, options.normal_map->encoding));
    return fail_unless(!options.normal_map->roughness_in_alpha || source.format.has_alpha(),
                       "roughness_in_alpha needs a source with an alpha channel");
  }

  /// A small texture cannot keep many threads busy. But each worker needs scratch for a whole one.
  void share_work() {
    how = execution{blit}.settled();
    const extent size = texture_size(source.size);
    const std::size_t textures = source.size.depth / size.depth;
    const std::size_t enough = divide_up(size.width * size.height * size.depth, 1 << 16);
    threads = how.thread_count();
    if (threads > 1 && textures > 1 && enough <= 16 &&
        textures >= (std::min)(enough, 4 * threads)) {
      textures_at_once = (std::min)(textures, std::exchange(threads, 1));
    }
    blit = (threads > 1 ? how : how.alone()).with(blit);
  }

  /// Opaque pixels are the same whether or not alpha weighs them, so the next level reads both
  /// alike.
  PHASEBLIT_COLD status plan_opaque(chain_level& level, const pixel_route& route, filter_job job,
                                    const filter& with) const {
    if (!route.is_direct || options.alpha_coverage || level.steps.facts().reach == 1 ||
        !gains_by_even_alpha(route.source, output, blit, job, with)) {
      return {};
    }
    PHASEBLIT_TRY(level.cells.build(job, with, {job.to.width, 2 * band_rows}));
    if (level.cells.empty()) {
      return {};
    }
    const pixel_route opaque = with_even_alpha(route);
    job.radial_tolerance = radial_tolerance_of(opaque.source, opaque.destination);
    PHASEBLIT_TRY(level.opaque_steps.plan(opaque, blit, job, with));
    if (!has_gained(route, level.opaque_steps)) {
      level.cells = {};
    }
    return {};
  }

  /// Errors add up down a chain, and normalising magnifies them.
  [[nodiscard]] double radial_tolerance_of(const format& from, const format& to) const {
    return options.normal_map ? 0
                              : radial_tolerance(from, to, blit) /
                                    (options.from_base ? 1 : 2 * to_double(levels.size()));
  }

  static bool has_comb(const filter& with) {
    return with.along(0).resample().target<combed_kernel>() != nullptr ||
           with.along(1).resample().target<combed_kernel>() != nullptr;
  }

  status plan_holes(chain_level& level, const filter_job& job, const filter& with) const {
    level.holes = {{}, working.channels(), loops};
    return options.skip_non_finite ? plan_central_lobe(job, with, level.holes.lobe) : status{};
  }

  /// Later levels magnify the error of sums in integers. The margin is for edges and odd sizes.
  status tighten_for_later_levels(filter_job& job, const filter& with) const {
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const result<double> gain = gain_of_halvings(with.along(axis), blit.memory);
      PHASEBLIT_REQUIRE(gain.code() != status_code::out_of_memory, no_memory);
      const double magnified = 1.25 * (gain ? *gain : endless);
      job.integer_tolerance /= magnified;
      job.light_tolerance /= magnified;
    }
    return {};
  }

  void choose_routes(const filter& with) {
    const format read = options.normal_map ? source.format.with(alpha_mode::independent)
                                           : filtered_format(source.format, output, with);
    from_source = route_between(read, output, blit.border);
    from_source.is_direct = !options.normal_map && options.slices != slice_kind::cube;
    from_source.is_filtered_again = options.alpha_coverage || options.skip_non_finite;
    from_source.dithers_alpha = !options.alpha_coverage;
    working_border = from_source.border;
    if (options.normal_map) {
      normals_in = {read, options.normal_map->encoding, blit.simd};
      normals_out = {output, *options.normal_map, blit.simd};
      working_border = normals_in(working_border);
      from_source.made = {sample_type::f32, channel_order::rgba};
    } else if (keeps_trace) {
      from_source.made = keeping_trace(from_source.made);
    }
    working = {sample_type::f32, from_source.made.order};
    weighed = alpha_of(from_source.made) != alpha_mode::independent;
    from_level_ = from_source;
    from_level_.source = working;
    from_level_.border = working_border;
    from_level_.is_direct = false;
  }

  [[nodiscard]] filter_job job_for(extent from, extent to) const {
    const bool cube = options.slices == slice_kind::cube;
    from.depth = cube ? 1 : from.depth;
    to.depth = cube ? 1 : to.depth;
    filter_job job = job_between({from, working}, {to, output}, blit);
    job.may_fold = !cube;
    job.period = cube ? 4 * from.width : 0;
    job.is_finite = !facts_of(source.format.sample).is_float;
    job.most_comb_gain = most_comb_gain(source.format, output);
    job.runs_in_bands = true;
    job.radial_tolerance = radial_tolerance_of(source.format, output);
    return job;
  }

  /// The route of a level that reads the one above.
  pixel_route from_level_{};
};

} // namespace phaseblit::detail
