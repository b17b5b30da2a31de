// One pass of a separable blit, as planned.
#pragma once

#include "../lut/axis_table.hpp"
#include "../simd/loop_table.hpp"

#include <cstddef>

namespace phaseblit::detail {

/// Floats are summed at most this many taps at a time, to bound their rounding.
inline constexpr std::size_t longest_float_sum = 64;

struct pass {
  const loop_table* loops = nullptr;
  arithmetic kind = arithmetic::fused;
  std::size_t channels = 1;
  axis_table table;
  sum_scaling scaling;
  narrowing output = narrowing::words;
  /// The pixels across each tile that it reads.
  std::size_t tile_width = 0;

  [[nodiscard]] const filter_loops& filter() const { return loops->filter(kind); }
  [[nodiscard]] bool is_integer() const { return kind == arithmetic::pairs; }
  [[nodiscard]] bool has_long_sums() const {
    return !is_integer() && table.taps > longest_float_sum;
  }
  [[nodiscard]] std::size_t output_index() const { return static_cast<std::size_t>(output); }
  [[nodiscard]] std::size_t input_pixel_size() const { return channels * (is_integer() ? 2 : 4); }
  [[nodiscard]] std::size_t output_pixel_size() const { return channels * 4 >> output_index(); }
  /// Rounded up to what the vertical loop takes.
  [[nodiscard]] std::size_t padded(std::size_t pixels) const {
    return (pixels + tile_pixels(channels) - 1) & ~(tile_pixels(channels) - 1);
  }
};

} // namespace phaseblit::detail
