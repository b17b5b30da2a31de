// Plans a dispatch of blit.glsl.
#pragma once

#include "../../gpu/plan.hpp"
#include "../pipeline/request.hpp"
#include "../pixels/decoder.hpp"
#include "../texture/coverage.hpp"
#include "table.hpp"
#include "tiling.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace phaseblit {

namespace detail {

enum gpu_flag : std::int32_t {
  decodes_srgb = 1,
  weighs_colour = 2,
  unweighs_colour = 4,
  encodes_srgb = 8,
  stores_half = 16,
  stores_premultiplied = 32,
  /// Times the transfer_curve, if that is a rare one.
  decoded_curve = 256,
  encoded_curve = 4096
};

/// One texel's room is left for the shader's other variables.
constexpr std::size_t shared_texels_in(std::size_t bytes) {
  return (std::min<std::size_t>)(bytes, 65536) / 16 - 1;
}

constexpr std::int32_t gpu_flags(const format& from, const format& to) {
  const auto flag = [](bool is_set, gpu_flag bit) { return is_set ? std::int32_t{bit} : 0; };
  const auto rare = [](transfer_curve curve) {
    return is_rare(curve) ? static_cast<std::int32_t>(curve) : 0;
  };
  return rare(from.transfer) * decoded_curve | rare(to.transfer) * encoded_curve |
         flag(from.transfer == transfer_curve::srgb, decodes_srgb) |
         flag(alpha_of(from) == alpha_mode::straight, weighs_colour) |
         flag(unweighs(from, to), unweighs_colour) |
         flag(to.transfer == transfer_curve::srgb, encodes_srgb) |
         flag(to.sample == sample_type::f16, stores_half) |
         flag(alpha_of(to) == alpha_mode::premultiplied, stores_premultiplied);
}

/// As a texture gives it: the channels that the format lacks are 0, or 1 for alpha.
inline std::array<float, 4> gpu_border(colour border, const format& f) {
  border = {border.r, f.channels() > 1 ? border.g : 0, f.channels() > 2 ? border.b : 0,
            f.has_alpha() ? border.a : 1};
  return working_colour(border, f.with(channel_order::rgba).with(alpha_of(f)));
}

inline status check_gpu_request(const image_shape& source, const image_shape& destination,
                                const filter& with, const gpu_options& options) {
  const auto is_rgba = [](const format& f) {
    return f.order != channel_order::many && f.order != channel_order::ra;
  };
  PHASEBLIT_TRY(
      check_request(source, destination,
                    {.edge = options.edge, .border = options.border, .memory = options.memory}));
  PHASEBLIT_REQUIRE(is_rgba(source.format) && is_rgba(destination.format),
                    status_code::invalid_format, "the orders ra and many are not formats of a GPU");
  PHASEBLIT_REQUIRE(!with.is_reduction(), status_code::invalid_kernel,
                    "the filter is a minimum or maximum, which the GPU does not run");
  PHASEBLIT_REQUIRE(!options.layered || source.size.depth == destination.size.depth,
                    status_code::shape_mismatch,
                    "the source and the destination differ in their count of layers");
  return fail_unless(options.shared_memory >= 4096, status_code::invalid_option,
                     "shared_memory is below 4096 bytes");
}

} // namespace detail

inline result<gpu_plan> make_gpu_plan(const image_shape& source, const image_shape& destination,
                                      const filter& with, const gpu_options& options) {
  using namespace detail;
  const auto filtered = [&](extent size) {
    return extent{size.width, size.height, options.layered ? 1 : size.depth};
  };
  const filter_job job{.from = filtered(source.size),
                       .to = filtered(destination.size),
                       .edge = options.edge,
                       .memory = options.memory};
  gpu_table table;
  PHASEBLIT_TRY(check_gpu_request(source, destination, with, options));
  PHASEBLIT_TRY(table.build(job, with, destination.size.depth));
  const bool filters_y = with.is_radial() || table.axes[1].taps > 1 || destination.size.height > 1;
  const std::size_t last_axis = job.has_depth() ? 2 : (filters_y ? 1 : 0);
  const gpu_tiling tiling = tiling_search{table.axes, last_axis, with.is_radial(),
                                          shared_texels_in(options.shared_memory)}
                                .best();
  std::size_t groups = 1;

  for (std::size_t axis = 0; axis < 3; ++axis) {
    groups = saturating_product(groups, divide_up(destination.size[axis], tiling.tile[axis]));
  }
  if (groups > (std::size_t{1} << 30) ||
      tiling.iterations + 2 * gpu_threads > static_cast<double>(options.most_iterations)) {
    return status{status_code::limit_exceeded,
                  "the destination, or the footprint of one output, is too large for one dispatch "
                  "on this device: shrink in steps, as a mip chain does"};
  }
  const auto number = [](std::size_t n) { return static_cast<std::int32_t>(n); };
  const auto triple = [&](const auto& sizes) {
    return gpu_constants::triple{number(sizes[0]), number(sizes[1]), number(sizes[2])};
  };
  const auto edge = [&](std::size_t axis) {
    return static_cast<std::int32_t>(options.edge[axis]) << (4 * axis);
  };
  const std::size_t rows = divide_up(groups, 65535);
  return gpu_plan{
      {triple(source.size), gpu_flags(source.format, destination.format), triple(destination.size),
       number(last_axis), triple(tiling.tile), number(tiling.second_buffer), triple(tiling.patch),
       edge(0) | edge(1) | edge(2),
       triple(gpu_sizes{table.axes[0].taps, table.axes[1].taps, table.axes[2].taps}),
       number(table.radial), triple(table.entries), 0, gpu_border(options.border, source.format)},
      {static_cast<std::uint32_t>(divide_up(groups, rows)), static_cast<std::uint32_t>(rows), 1},
      tiling.texels,
      std::move(table.words)};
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
