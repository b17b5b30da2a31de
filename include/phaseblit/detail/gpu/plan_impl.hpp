// Plans a dispatch of blit.glsl.
#pragma once

#include "../../gpu/plan.hpp"
#include "../pipeline/request.hpp"
#include "../pixels/decoder.hpp"
#include "../texture/coverage.hpp"
#include "flags.hpp"
#include "table.hpp"
#include "tiling.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace phaseblit {

namespace detail {

/// One texel's room is left for the shader's other variables.
constexpr std::size_t shared_texels_in(std::size_t bytes) {
  return (std::min<std::size_t>)(bytes, 65536) / 16 - 1;
}

/// As a texture gives it: the channels that the format lacks are 0, or 1 for alpha.
inline std::array<float, 4> gpu_border(colour border, const format& f) {
  border = {border.r, f.channels() > 1 ? border.g : 0, f.channels() > 2 ? border.b : 0,
            f.has_alpha() ? border.a : 1};
  return working_colour(border, f.with(channel_order::rgba).with(alpha_of(f)));
}

inline status check_gpu_request(const image_shape& source, const image_shape& destination,
                                const gpu_options& options) {
  const auto is_rgba = [](const format& f) {
    return f.order != channel_order::many && f.order != channel_order::ra;
  };
  PHASEBLIT_TRY(check_request(source, destination,
                              {.edge = options.edge,
                               .border = options.border,
                               .source = options.source,
                               .swizzle = options.swizzle,
                               .dither = options.dither,
                               .memory = options.memory}));
  PHASEBLIT_REQUIRE(is_rgba(source.format) && is_rgba(destination.format),
                    status_code::invalid_format, "the orders ra and many are not formats of a GPU");
  PHASEBLIT_REQUIRE(!options.layered || source.size.depth == destination.size.depth,
                    status_code::shape_mismatch,
                    "the source and the destination differ in their count of layers");
  return fail_unless(options.shared_memory >= 4096, status_code::invalid_option,
                     "shared_memory is below 4096 bytes");
}

/// The turns of loops that follow the filter: joining its parts, and counting alphas.
inline constexpr double closing_iterations = 3 * gpu_threads;
/// One invocation that takes no more turns than this is far from any driver's watchdog.
inline constexpr double safe_iterations = 16384;

/// How many workgroups share the footprint of each tile.
inline std::size_t shares_for(const gpu_tiling& tiling, std::size_t tiles,
                              const gpu_options& options) {
  constexpr double groups_to_fill_a_device = 1024;
  constexpr double least_worth_sharing = 1024;
  const double longest =
      (std::min)(safe_iterations, static_cast<double>(options.most_iterations) / 2);
  const double useful = (std::min)(tiling.iterations / least_worth_sharing,
                                   groups_to_fill_a_device / static_cast<double>(tiles));
  const double wanted =
      (std::max)({1.0, std::floor(useful), std::ceil(tiling.iterations / (longest + 1))});
  return options.may_split
             ? static_cast<std::size_t>((std::min)({wanted, tiling.patches, double{most_shares}}))
             : 1;
}

struct counted_gpu_plan {
  gpu_plan plan;
  /// Of one invocation, for one tile.
  double iterations = 0;
};

/// The plan is the best for a device that runs `at_once` of its workgroups side by side.
inline result<counted_gpu_plan> plan_dispatch(const image_shape& source,
                                              const image_shape& destination, const filter& with,
                                              const gpu_options& options,
                                              std::size_t at_once = 64) {
  PHASEBLIT_TRY(check_not_defringed(with));
  PHASEBLIT_TRY(check_gpu_request(source, destination, options));
  const auto filtered = [&](extent size) {
    return extent{size.width, size.height, options.layered ? 1 : size.depth};
  };
  const filter_job job{.from = filtered(source.size),
                       .to = filtered(destination.size),
                       .shown = options.source,
                       .edge = options.edge,
                       .memory = options.memory};
  gpu_table table{destination.format, options.swizzle, options.dither};
  PHASEBLIT_TRY(table.build(job, with, destination.size.depth));
  const bool filters_y = with.is_radial() || table.axes[1].taps > 1 || destination.size.height > 1;
  const std::size_t last_axis = job.has_depth() ? 2 : (filters_y ? 1 : 0);
  const gpu_tiling tiling = tiling_search{table.axes, last_axis, with.is_radial(),
                                          shared_texels_in(options.shared_memory), at_once}
                                .best();
  std::size_t tiles = 1;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    tiles = saturating_product(tiles, divide_up(destination.size[axis], tiling.tile[axis]));
  }
  const std::size_t shares = shares_for(tiling, tiles, options);
  const double iterations =
      tiling.iterations / tiling.patches * std::ceil(tiling.patches / static_cast<double>(shares)) +
      closing_iterations;
  // The shader numbers tiles, patches and partial sums with 32-bit integers.
  constexpr std::size_t most_count = std::size_t{1} << 30;
  PHASEBLIT_REQUIRE(
      saturating_product(tiles, shares > 1 ? 2 * shares * gpu_threads : 1) <= most_count &&
          tiling.patches <= most_count &&
          (std::max)(iterations, static_cast<double>(shares)) <=
              static_cast<double>(options.most_iterations),
      status_code::limit_exceeded,
      "the destination, or the footprint of one output, is too large for one dispatch "
      "on this device: shrink in steps, as a mip chain does");
  const auto number = [](std::size_t n) { return static_cast<std::int32_t>(n); };
  const auto count = [](std::size_t n) { return static_cast<std::uint32_t>(n); };
  const auto triple = [&](const auto& sizes) {
    return gpu_constants::triple{number(sizes[0]), number(sizes[1]), number(sizes[2])};
  };
  const auto edge = [&](std::size_t axis) {
    return static_cast<std::int32_t>(options.edge[axis]) << (4 * axis);
  };
  const format read = filtered_format(source.format, destination.format, with);
  const std::size_t rows = divide_up(tiles, 65535);
  return counted_gpu_plan{
      gpu_plan{{triple(source.size),
                gpu_flags(read, destination.format, with) | number(shares - 1) * further_share,
                triple(destination.size), number(last_axis), triple(tiling.tile),
                number(tiling.second_buffer), triple(tiling.patch), edge(0) | edge(1) | edge(2),
                triple(gpu_sizes{table.axes[0].taps, table.axes[1].taps, table.axes[2].taps}),
                number(table.radial), triple(table.entries), 0, gpu_border(options.border, read)},
               {count(divide_up(tiles, rows)), count(rows), count(shares)},
               tiling.texels,
               std::move(table.words)},
      iterations};
}

} // namespace detail

inline result<gpu_plan> make_gpu_plan(const image_shape& source, const image_shape& destination,
                                      const filter& with, const gpu_options& options) {
  result<detail::counted_gpu_plan> counted =
      detail::plan_dispatch(source, destination, with, options);
  return counted ? result<gpu_plan>{std::move(counted->plan)} : counted.status();
}

inline std::size_t gpu_plan::partial_texels() const {
  std::size_t texels = groups_[2] > 1 ? groups_[2] * (constants_.radial != 0 ? 2 : 1) : 0;
  for (const std::int32_t side : constants_.destination) {
    texels *= static_cast<std::size_t>(side);
  }
  return texels;
}

inline gpu_constants gpu_plan::joining_constants() const {
  gpu_constants joining = constants_;
  joining.flags |= detail::joins_shares;
  return joining;
}

inline result<gpu_coverage> make_gpu_coverage(const image_shape& source, const image_shape& result,
                                              float reference, bool layered, std::uint32_t count,
                                              std::uint32_t histogram) {
  using namespace detail;
  PHASEBLIT_TRY(check_shape(source, source_role));
  PHASEBLIT_TRY(check_shape(result, destination_role));
  PHASEBLIT_TRY(check_coverage(source.format, result.format, reference));
  const alpha_scaling test = alpha_test(result.format, reference);
  const auto texels = [](extent size) {
    return static_cast<double>(size.width * size.height * size.depth);
  };
  return gpu_coverage{alpha_test(source.format, reference).threshold,
                      test.threshold,
                      test.highest_failing,
                      test.lowest_passing,
                      static_cast<float>(texels(result.size) / texels(source.size)),
                      count,
                      histogram,
                      layered ? 1U : 0U};
}

} // namespace phaseblit
