// Plans one dispatch of blit.glsl: its table, its path and its workgroups.
#pragma once

#include "../../gpu/plan_types.hpp"
#include "../pipeline/request.hpp"
#include "../pixels/decoder.hpp"
#include "discs_path.hpp"
#include "flags.hpp"
#include "mending_words.hpp"
#include "radial_words.hpp"
#include "tiled_path.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace phaseblit::detail {

/// One texel's room is left for the shader's other variables.
constexpr std::size_t shared_texels_in(std::size_t bytes) {
  return (std::min<std::size_t>)(bytes, 65536) / 16 - 1;
}

/// A workgroup's outputs, in halves.glsl.
inline constexpr gpu_sizes tile_of_halves{32, 16, 1};
/// One invocation that takes no more turns of its loops than this is far from any driver's
/// watchdog.
inline constexpr std::size_t safe_iterations = 16384;

/// What blit.comp asks of a plan besides.
struct gpu_wishes {
  /// The source is working texels.
  bool is_decoded = false;
  bool fills_holes = false;
  /// Whether a small level may be made whole by one workgroup, and whether that comes before
  /// halves.
  bool may_be_whole = false;
  bool prefers_whole = false;
  /// The level above does, in the same pipeline.
  bool mends_fringes = false;
};

inline gpu_choices fixed_choices(gpu_path path, const gpu_constants& constants,
                                 std::span<const std::uint32_t> table) {
  return {path,
          constants.flags,
          constants.edges,
          constants.mending,
          table[swizzle_word],
          table[bits_word],
          table[dither_word]};
}

/// As a texture gives it: the channels that the format lacks are 0, or 1 for alpha.
inline std::array<float, 4> gpu_border(colour border, const format& f) {
  border = {border.r, f.channels() > 1 ? border.g : 0, f.channels() > 2 ? border.b : 0,
            f.has_alpha() ? border.a : 1};
  return working_colour(border, f.with(channel_order::rgba).with(alpha_of(f)));
}

/// It is used once.
class gpu_planner {
public:
  gpu_planner(const image_shape& source, const image_shape& destination, const filter& with,
              const gpu_options& options, gpu_wishes wishes = {})
      : source_(source), destination_(destination), with_(&with), options_(&options),
        wishes_(wishes), job_{.from = filtered(source.size),
                              .to = filtered(destination.size),
                              .shown = options.source,
                              .edge = options.edge,
                              .memory = options.memory} {}

  result<gpu_plan> plan() {
    PHASEBLIT_TRY(check_job());
    PHASEBLIT_TRY(check_not_ringless(*with_));
    PHASEBLIT_TRY(
        table_.start(destination_.format, options_->swizzle, options_->dither, job_.memory));
    const format read = filtered_format(source_.format, destination_.format, *with_);
    constants_.source = triple(source_.size);
    constants_.destination = triple(destination_.size);
    constants_.flags = gpu_flags(read, destination_.format, *with_) |
                       (wishes_.is_decoded ? std::int32_t{source_is_decoded} : 0);
    constants_.border = gpu_border(options_->border, read);
    for (std::size_t axis = 0; axis < (job_.has_depth() ? 3 : 2); ++axis) {
      constants_.edges |= static_cast<std::int32_t>(options_->edge[axis]) << (4 * axis);
    }
    PHASEBLIT_TRY(job_.has_depth() ? status{}
                                   : table_.add_layers(filter_, destination_.size.depth));
    PHASEBLIT_TRY(with_->is_radial() ? plan_radial() : plan_separable());
    constants_.taps = triple(filter_.taps());
    constants_.entries = triple(filter_.entries);
    return gpu_plan{constants_, choices_, groups_, shared_texels_, std::move(table_.words)};
  }

private:
  /// Up to this many texels, an invocation reads a footprint again by itself.
  static constexpr std::size_t largest_scan = 4096;

  static std::int32_t number(std::size_t n) { return static_cast<std::int32_t>(n); }
  static std::uint32_t count(std::size_t n) { return static_cast<std::uint32_t>(n); }
  static gpu_constants::triple triple(const gpu_sizes& sizes) {
    return {number(sizes[0]), number(sizes[1]), number(sizes[2])};
  }
  static gpu_constants::triple triple(const extent& size) {
    return triple(gpu_sizes{size.width, size.height, size.depth});
  }

  [[nodiscard]] extent filtered(extent size) const {
    return {size.width, size.height, options_->layered ? 1 : size.depth};
  }
  [[nodiscard]] std::size_t room() const { return shared_texels_in(options_->shared_memory); }

  [[nodiscard]] status check_job() const {
    const auto is_rgba = [](const format& f) {
      return f.order != channel_order::many && f.order != channel_order::ra;
    };
    PHASEBLIT_TRY(check_request(source_, destination_,
                                {.edge = options_->edge,
                                 .border = options_->border,
                                 .source = options_->source,
                                 .swizzle = options_->swizzle,
                                 .dither = options_->dither,
                                 .memory = options_->memory}));
    PHASEBLIT_REQUIRE(is_rgba(source_.format) && is_rgba(destination_.format),
                      status_code::invalid_format,
                      "the orders ra and many are not formats of a GPU");
    PHASEBLIT_REQUIRE(!options_->layered || source_.size.depth == destination_.size.depth,
                      status_code::shape_mismatch,
                      "the source and the destination differ in their count of layers");
    return fail_unless(options_->shared_memory >= 4096, "shared_memory is below 4096 bytes");
  }

  status plan_mending(bool has_negative_lobe) {
    const auto add = [&](gpu_mending kind, const result<std::size_t>& footprint) {
      constants_.mending |= kind;
      scan_ = (std::max)(scan_, footprint ? *footprint : 0);
      return footprint.status();
    };
    if ((has_negative_lobe || wishes_.mends_fringes) &&
        defringes(*with_, source_.format, destination_.format)) {
      PHASEBLIT_TRY(add(mends_fringes, add_footprints(table_, job_, *with_, destination_.size.depth,
                                                      footprints_)));
    }
    if (wishes_.fills_holes) {
      PHASEBLIT_TRY(
          add(mends_holes, add_central_lobes(table_, job_, *with_, destination_.size.depth)));
    }
    constants_.mending |= scan_ > largest_scan ? std::int32_t{mends_in_passes} : 0;
    return {};
  }

  /// The specialised paths lay their workgroups out as the tiles lie.
  [[nodiscard]] bool may_specialise(const gpu_sizes& tile_size) const {
    bool may = options_->specialised && !job_.has_depth() && scan_ <= largest_scan &&
               options_->most_iterations >= 2 * safe_iterations;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      may = may && divide_up(destination_.size[axis], tile_size[axis]) <= 65535;
    }
    return may;
  }

  void specialise(gpu_path path, const gpu_sizes& tile_size, std::size_t shared_texels) {
    choices_ = fixed_choices(path, constants_, {table_.words.data(), header_words});
    constants_.tile = triple(tile_size);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      groups_[axis] = count(divide_up(destination_.size[axis], tile_size[axis]));
    }
    shared_texels_ = shared_texels;
  }

  /// The sizes are those of the parts of shared memory in gpu/parts/chains.glsl.
  [[nodiscard]] bool is_small() const {
    const extent to = destination_.size;
    return wishes_.may_be_whole && to.width * source_.size.height <= 512 &&
           to.width * to.height <= 256 &&
           (std::max)(filter_.axes[0].taps, filter_.axes[1].taps) <= 128 && room() >= 896;
  }

  status plan_separable() {
    std::array<axis_weights, 3> weights;
    bool has_negative_lobe = false;
    for (std::size_t axis = 0; axis < (job_.has_depth() ? 3 : 2); ++axis) {
      PHASEBLIT_TRY(assign(weights[axis], job_.weights(axis, with_->along(axis))));
      PHASEBLIT_TRY(table_.add_weights(filter_, axis, weights[axis]));
      has_negative_lobe = has_negative_lobe || has_negative_weight(weights[axis].values);
    }
    PHASEBLIT_TRY(plan_mending(has_negative_lobe));
    const bool is_halves =
        takes_pairs(weights[0], source_.size.width) && takes_pairs(weights[1], source_.size.height);
    if (const gpu_sizes whole{job_.to.width, job_.to.height, 1};
        is_small() && (wishes_.prefers_whole || !is_halves) && may_specialise(whole)) {
      specialise(gpu_path::whole_level, whole, 896);
      return {};
    }
    if (is_halves && may_specialise(tile_of_halves)) {
      specialise(gpu_path::halves, tile_of_halves, gpu_threads);
      choices_.edges = 0; // No tap lies outside.
      return {};
    }
    constexpr std::size_t tile_texels = tiled_path::shared_rows * tiled_path::pitch;
    const tiled_path tiles{{weights.data(), {footprints_[0].data(), footprints_[0].size()}},
                           {&weights[1], {footprints_[1].data(), footprints_[1].size()}},
                           gpu_threads / tiled_path::rows * safe_iterations / (scan_ + 1)};
    const gpu_sizes tile_size{tiles.width(), tiled_path::rows, 1};
    if (!tiles.fits() || room() < tile_texels || !may_specialise(tile_size)) {
      return plan_general();
    }
    specialise(gpu_path::tiled, tile_size, tile_texels);
    return tiles.plan(table_, constants_, choices_);
  }

  status plan_radial() {
    radial_table radial;
    PHASEBLIT_TRY(build_radial_table(job_, *with_, radial));
    PHASEBLIT_TRY(plan_mending(true));
    const discs_path discs{radial};
    const bool is_discs = discs.fits(room()) && may_specialise(discs_path::tile());
    if (!is_discs || !discs.has_phases()) {
      std::size_t start = 0;
      PHASEBLIT_TRY(assign(start, add_radial_by_distance(table_, filter_, radial)));
      constants_.radial = number(start);
    }
    if (!is_discs) {
      return plan_general();
    }
    const gpu_sizes patch = discs.patch(room());
    specialise(gpu_path::discs, discs_path::tile(), (std::max)(patch[0] * patch[2], gpu_threads));
    constants_.patch_size = triple(patch);
    return discs.plan(table_, filter_, choices_);
  }

  /// How many workgroups share the footprint of each tile.
  [[nodiscard]] std::size_t shares_for(double iterations, double patches, std::size_t tiles) const {
    constexpr double groups_to_fill_a_device = 1024;
    constexpr double least_worth_sharing = 1024;
    const auto longest = to_double((std::min)(safe_iterations, options_->most_iterations / 2));
    const double useful =
        (std::min)(iterations / least_worth_sharing, groups_to_fill_a_device / to_double(tiles));
    const double wanted =
        (std::max)({1.0, std::floor(useful), std::ceil(iterations / (longest + 1))});
    return options_->may_split
               ? static_cast<std::size_t>((std::min)({wanted, patches, double{most_shares}}))
               : 1;
  }

  status plan_general() {
    // Joining the parts of an output, and counting alphas, take these turns after the filter.
    constexpr double closing_iterations = 3 * gpu_threads;
    const std::size_t passes = passes_of(constants_.mending);
    const bool filters_y = with_->is_radial() || filter_.axes[1].taps > 1 ||
                           destination_.size.height > 1 || passes > 1;
    const std::size_t last_axis = job_.has_depth() ? 2 : (filters_y ? 1 : 0);
    const auto times = to_double(passes);
    const auto scan = to_double(passes > 1 ? 0 : scan_);
    const auto most_iterations = to_double(options_->most_iterations);
    const gpu_tiling tiling =
        tiling_search{
            filter_.axes,
            last_axis,
            {.radial = with_->is_radial(), .separable = !with_->is_radial() || passes > 1},
            room()}
            .best(options_->may_split ? 1e300
                                      : (most_iterations - scan) / times - closing_iterations);
    std::size_t tiles = 1;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      tiles = saturating_product(tiles, divide_up(destination_.size[axis], tiling.tile[axis]));
    }
    const std::size_t shares = shares_for(times * tiling.iterations, tiling.patches, tiles);
    const double iterations = times * (tiling.iterations / tiling.patches *
                                           std::ceil(tiling.patches / to_double(shares)) +
                                       closing_iterations) +
                              scan;
    const bool is_brief = (std::max)(iterations, times * to_double(shares)) <= most_iterations;
    PHASEBLIT_REQUIRE(
        is_brief || options_->may_split, status_code::limit_exceeded,
        "one dispatch over so large a footprint could trip the driver's watchdog: set may_split");
    // The shader numbers tiles, patches and partial sums with 32-bit integers.
    constexpr std::size_t most_count = std::size_t{1} << 30;
    PHASEBLIT_REQUIRE(
        is_brief && tiling.patches <= most_count &&
            saturating_product(tiles, shares > 1 ? (passes + 1) * shares * gpu_threads : 1) <=
                most_count,
        status_code::limit_exceeded,
        "the destination, or the footprint of one output, is too large for one dispatch "
        "on this device: shrink in steps, as a mip chain does");
    constants_.flags |= number(shares - 1) * further_share;
    constants_.last_axis = number(last_axis);
    constants_.tile = triple(tiling.tile);
    constants_.second_buffer = number(tiling.second_buffer);
    constants_.patch_size = triple(tiling.patch);
    const std::size_t rows = divide_up(tiles, 65535);
    groups_ = {count(divide_up(tiles, rows)), count(rows), count(shares)};
    shared_texels_ = tiling.texels;
    return {};
  }

  image_shape source_;
  image_shape destination_;
  const filter* with_;
  const gpu_options* options_;
  gpu_wishes wishes_;
  filter_job job_;

  gpu_table table_;
  gpu_filter filter_;
  /// Empty unless the filter defringes.
  std::array<buffer<source_span>, 3> footprints_;
  /// The most texels that mending one output reads.
  std::size_t scan_ = 0;
  gpu_constants constants_{};
  gpu_choices choices_;
  std::array<std::uint32_t, 3> groups_{};
  std::size_t shared_texels_ = 0;
};

} // namespace phaseblit::detail
