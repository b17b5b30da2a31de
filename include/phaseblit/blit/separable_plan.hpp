// Decides how a separable blit runs: the arithmetic, the order of the passes and the strip width.
//
// Whatever changes a result is decided from the weights alone, never from the instruction set.
#pragma once

#include "../lut/axis_table.hpp"
#include "../lut/axis_weights.hpp"
#include "../lut/fixed_point.hpp"
#include "pass.hpp"
#include "row_ring.hpp"
#include "vertical_pass.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>

namespace phaseblit::detail {

/// An axis that only copies pixels gets no pass.
enum class pass_order { vertical_first, horizontal_first, vertical_only, horizontal_only };

/// Counts multiply-adds. Each transposition of a sample costs about as much as five.
inline pass_order choose_order(const axis_weights& x, const axis_weights& y) {
  if (x.is_copy()) {
    return pass_order::vertical_only;
  }
  if (y.is_copy()) {
    return pass_order::horizontal_only;
  }
  if (y.taps > longest_float_sum || y.span() > 6 * y.outputs() + y.taps) {
    return pass_order::vertical_first; // A ring of so many rows would not fit the cache.
  }

  constexpr double transposing = 5;
  const auto number = [](std::size_t n) { return static_cast<double>(n); };
  const double across =
      number(x.span()) * transposing + number(x.outputs()) * (number(x.taps) + transposing);
  const double down = number(y.outputs()) * number(y.taps);
  const double rows_read = (std::min)(number(y.span()), down);
  return down * number(x.span()) + across * number(y.outputs()) <=
                 across * rows_read + down * number(x.outputs())
             ? pass_order::vertical_first
             : pass_order::horizontal_first;
}

class separable_plan {
public:
  /// With `bytes_allowed`, it takes the integer path if that can meet the contract.
  PHASEBLIT_COLD status build(const axis_weights& across, const axis_weights& down,
                              std::size_t channels, arithmetic float_kind, bool bytes_allowed,
                              const loop_table& loops, const allocator& memory) {
    order = choose_order(across, down);
    x = {&loops, float_kind, channels};
    y = {&loops, float_kind, channels};
    const bool x_first =
        order == pass_order::horizontal_first || order == pass_order::horizontal_only;
    const axis_weights& first = x_first ? across : down;
    const axis_weights& second = x_first ? down : across;
    const std::optional<fixed_point> bits =
        bytes_allowed ? choose_fixed_point(first, second) : std::nullopt;
    const bool alone = order == pass_order::vertical_only || order == pass_order::horizontal_only;
    const status made =
        bits ? first_failure(
                   (x_first ? x : y)
                       .use_integers(first, bits->first, bits->first - (alone ? 0 : bits->between),
                                     true, alone ? narrowing::bytes : narrowing::halfwords, memory),
                   (x_first ? y : x)
                       .use_integers(second, bits->second, bits->second + bits->between, false,
                                     narrowing::bytes, memory))
             : first_failure(x.use_floats(across, memory), y.use_floats(down, memory));
    if (made) {
      lay_out();
    }
    return made;
  }

  pass_order order = pass_order::vertical_first;
  pass x;
  pass y;
  vertical_layout y_layout;
  /// The most units that one group of outputs reads along x.
  std::size_t group_units = 0;
  /// With a ring: the most rows read from it at once, and its width.
  std::size_t ring_rows = 0;
  std::size_t strip = 0;

private:
  /// Tiles are sized for the first-level cache, and the ring for the second.
  void lay_out() {
    constexpr std::size_t tile_budget = std::size_t{32} * 1024;
    constexpr std::size_t ring_budget = std::size_t{256} * 1024;
    const std::size_t least = tile_pixels(x.channels);
    const auto width_for = [&](std::size_t lines) {
      return least * std::clamp<std::size_t>(tile_budget / (4 * least * x.channels * lines), 1, 4);
    };
    y_layout = vertical_layout{y};
    group_units = x.table.widest(output_group);
    y.tile_width =
        width_for(y_layout.lines + (order == pass_order::vertical_first ? band_rows : 0));
    x.tile_width = order == pass_order::vertical_first ? y.tile_width : width_for(2 * band_rows);
    if (order == pass_order::horizontal_first) {
      ring_rows = y_layout.lines * y.table.unit_pixels;
      const std::size_t most =
          ring_budget / (row_ring::capacity_for(ring_rows) * x.output_pixel_size());
      strip =
          round_up(divide_up(x.table.outputs, divide_up(x.table.outputs, most + 1)), y.tile_width);
    }
  }
};

} // namespace phaseblit::detail
