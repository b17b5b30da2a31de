// Decides how a separable blit runs: the arithmetic, the order of the passes and the strip width.
//
// Whatever changes a result is decided from the weights alone, never from the instruction set.
#pragma once

#include "../lut/axis_table.hpp"
#include "../lut/axis_weights.hpp"
#include "../lut/fixed_point.hpp"
#include "horizontal_pass.hpp"
#include "pass.hpp"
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
  status build(const axis_weights& across, const axis_weights& down, std::size_t channel_count,
               arithmetic float_kind, bool bytes_allowed, const loop_table& loops,
               const allocator& memory) {
    channels = channel_count;
    order = choose_order(across, down);
    x.loops = y.loops = &loops;
    x.kind = y.kind = float_kind;
    const bool x_first = reads_bands();
    const std::optional<fixed_point> bits =
        bytes_allowed ? choose_fixed_point(x_first ? across : down, x_first ? down : across)
                      : std::nullopt;
    if (bits) {
      use_integers(*bits, x_first ? x : y, x_first ? y : x);
    }
    const auto make_table = [&](const axis_weights& axis, bool first, pass& into) {
      result<axis_table> table =
          bits ? make_pair_table(axis, first ? bits->first : bits->second, memory)
               : make_float_table(axis, memory);
      if (table) {
        into.table = std::move(*table);
      }
      return table.status();
    };
    const status made =
        first_failure(make_table(across, x_first, x), make_table(down, !x_first, y));
    if (made) {
      x_layout = {x, channels};
      y_layout = vertical_layout{y.table};
      choose_strip(static_cast<double>(across.span()) / static_cast<double>(across.outputs()),
                   across.taps);
    }
    return made;
  }

  [[nodiscard]] bool is_integer() const { return x.kind == arithmetic::pairs; }
  /// Whether the source goes to the horizontal pass.
  [[nodiscard]] bool reads_bands() const {
    return order == pass_order::horizontal_first || order == pass_order::horizontal_only;
  }

  struct source_span {
    position x;
    std::size_t pixels;
  };

  /// The whole blocks of source that outputs [first, first + count) read.
  [[nodiscard]] source_span source_of(std::size_t first, std::size_t count) const {
    if (order == pass_order::vertical_only) {
      return {x.table.origin + to_position(first), in_blocks(count)};
    }
    const std::size_t unit = x.table.entries[first].first;
    const std::size_t end = x.table.end_unit(first + round_up(count, output_group));
    return {x.table.position_of(unit), in_blocks((end - unit) * x.table.unit_pixels)};
  }

  [[nodiscard]] std::size_t in_blocks(std::size_t pixels) const {
    return round_up(pixels, x.loops->block_pixels(channels));
  }

  std::size_t channels = 1;
  pass_order order = pass_order::vertical_first;
  pass x;
  pass y;
  horizontal_layout x_layout;
  vertical_layout y_layout;
  /// The most outputs in a strip, and the most source pixels that they read.
  std::size_t strip = 0;
  std::size_t source_pixels = 0;

private:
  void use_integers(const fixed_point& bits, pass& first, pass& second) const {
    const bool alone = order == pass_order::vertical_only || order == pass_order::horizontal_only;
    const auto rounding = [](int shift) { return shift > 0 ? std::int32_t{1} << (shift - 1) : 0; };
    const int first_shift = bits.first - (alone ? 0 : bits.between);
    const int second_shift = bits.second + bits.between;
    first.kind = second.kind = arithmetic::pairs;
    first.scaling = {rounding(first_shift) - (std::int32_t{128} << bits.first), first_shift};
    first.output = alone ? narrowing::bytes : narrowing::halfwords;
    second.scaling = {rounding(second_shift), second_shift};
    second.output = narrowing::bytes;
  }

  /// As wide as keeps the ring and the bands in the second-level cache, but never so narrow that
  /// neighbouring strips mostly read the same pixels.
  void choose_strip(double scale, std::size_t taps) {
    constexpr double cache_budget = 256 * 1024;
    const auto ring = static_cast<double>(4 * y_layout.rows_held());
    const auto band = static_cast<double>(x.loops->lanes * (is_integer() ? 2 : 4));
    const double held = band * (scale + 1) + ring * (reads_bands() ? 1 : scale);
    const double outputs = (std::max)(cache_budget / (held * static_cast<double>(channels)),
                                      8 * static_cast<double>(taps) / scale);
    const std::size_t strips = divide_up(x.table.outputs, static_cast<std::size_t>(outputs) + 1);
    strip = in_blocks(divide_up(x.table.outputs, strips));
    source_pixels = in_blocks(x.table.widest(strip) * x.table.unit_pixels);
  }
};

} // namespace phaseblit::detail
