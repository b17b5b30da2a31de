// Decides how a separable blit runs: the arithmetic, the order of the passes and the strip width.
//
// Whatever changes a result is decided from the weights alone, never from the instruction set.
#pragma once

#include "../pixels/filter_job.hpp"
#include "../weights/axis_table.hpp"
#include "../weights/axis_weights.hpp"
#include "../weights/fixed_point.hpp"
#include "across/filtered_rows.hpp"
#include "down/vertical_pass.hpp"
#include "pass.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

namespace phaseblit::detail {

/// An axis that only copies pixels gets no pass.
enum class pass_order { vertical_first, horizontal_first, vertical_only, horizontal_only, neither };

/// Counts multiply-adds. Transposing a sample costs about as much as five, and its trip through the
/// ring ten.
PHASEBLIT_COLD inline pass_order choose_order(const axis_weights& x, const axis_weights& y) {
  if (x.is_copy()) {
    return y.is_copy() ? pass_order::neither : pass_order::vertical_only;
  }
  if (y.is_copy()) {
    return pass_order::horizontal_only;
  }
  if (y.taps > longest_float_sum || y.span() > 6 * y.outputs() + y.taps) {
    return pass_order::vertical_first; // A ring of so many rows would not fit the cache.
  }

  constexpr double transposing = 5;
  constexpr double ring = 10;
  const auto number = [](std::size_t n) { return static_cast<double>(n); };
  const double across =
      number(x.span()) * transposing + number(x.outputs()) * (number(x.taps) + transposing);
  const double down = number(y.outputs()) * number(y.taps);
  const double rows_read = (std::min)(number(y.span()), down);
  return down * number(x.span()) + across * number(y.outputs()) <=
                 (across + ring * number(x.outputs())) * rows_read + down * number(x.outputs())
             ? pass_order::vertical_first
             : pass_order::horizontal_first;
}

class separable_plan {
public:
  PHASEBLIT_COLD status build(const filter_job& job, const axis_weights& across,
                              const axis_weights& down, pass_order chosen) {
    order = chosen;
    x = {job.loops, job.float_kind, job.channels};
    y = {job.loops, job.float_kind, job.channels};
    const bool x_first =
        order == pass_order::horizontal_first || order == pass_order::horizontal_only;
    PHASEBLIT_TRY(x_first ? make_tables(job, x, across, y, down)
                          : make_tables(job, y, down, x, across));
    lay_out(x_first || order == pass_order::neither ? std::nullopt : job.stored);
    return {};
  }

  /// Sizes the tiles for the first-level cache, and the ring for the second. `stored` is the type
  /// of the samples that the vertical pass may read in place.
  PHASEBLIT_COLD void lay_out(std::optional<sample_type> stored) {
    y_layout = vertical_layout{y};
    if (stored) {
      read_stored(*stored);
      tune_reading();
    }
    size_tiles();
  }

  pass_order order = pass_order::vertical_first;
  pass x;
  pass y;
  /// It has no taps unless there is depth.
  pass z;
  /// For a sum of terms: each one's total weight for each output, along x and along y.
  std::array<buffer<float>, 2> term_totals;
  /// The last pass gives 16-bit integers with fraction bits, which are then made floats.
  bool widens = false;
  vertical_layout y_layout;
  /// The most units that one group of outputs reads along x.
  std::size_t group_units = 0;
  /// With a ring: the most rows read from it at once, and its width.
  std::size_t ring_rows = 0;
  std::size_t strip = 0;

private:
  /// Takes the integer path if it is allowed and can meet the contract.
  PHASEBLIT_COLD status make_tables(const filter_job& job, pass& first,
                                    const axis_weights& first_weights, pass& second,
                                    const axis_weights& second_weights) {
    const bool tries_integers =
        job.bytes_allowed && order != pass_order::neither &&
        !(job.needs_floats &&
          128 * measure(first_weights).gain * measure(second_weights).gain > 500);
    const double tolerance =
        job.integer_tolerance - (job.needs_floats ? std::ldexp(0.5, -kept_fraction_bits) : 0);
    const fixed_point bits = tries_integers
                                 ? choose_fixed_point(first_weights, second_weights, tolerance)
                                 : fixed_point{};
    if (bits.first == 0) {
      PHASEBLIT_TRY(first.use_floats(first_weights, job.memory));
      return second.use_floats(second_weights, job.memory);
    }
    widens = job.needs_floats;
    const int final_bits = widens ? kept_fraction_bits : 0;
    const narrowing final_form = widens ? narrowing::halfwords : narrowing::bytes;
    const bool alone = order == pass_order::vertical_only || order == pass_order::horizontal_only;
    PHASEBLIT_TRY(first.use_integers(first_weights, bits.first,
                                     bits.first - (alone ? final_bits : bits.between), true,
                                     alone ? final_form : narrowing::halfwords, job.memory));
    return second.use_integers(second_weights, bits.second, bits.second + bits.between - final_bits,
                               false, final_form, job.memory);
  }

  void read_stored(sample_type sample) {
    const auto index = static_cast<std::size_t>(sample);
    if (index < y.filter().vertical_from_stored.size() &&
        y.filter().vertical_from_stored[index] != nullptr) {
      y_layout.from_stored = y.filter().vertical_from_stored[index];
      y_layout.sample_size = facts_of(sample).bytes;
    }
  }

  /// Chooses how the vertical pass reads stored samples. The choices were measured under AVX2 and
  /// not under AVX-512, whose loop already reads several cache lines of a row at once.
  void tune_reading() {
    constexpr std::size_t cache_ways = 8;
    if (y.loops->level != simd_level::avx512 && y.terms == 1) {
      y_layout.in_long_runs = order == pass_order::vertical_first;
      // The loop reads only part of a cache line of bytes at once. For wider samples the copy
      // loses as often as it gains.
      y_layout.copies_clashing_rows =
          y_layout.sample_size == 1 && y.table.taps * y.table.unit_pixels > cache_ways;
    }
  }

  void size_tiles() {
    constexpr std::size_t tile_budget = std::size_t{32} * 1024;
    constexpr std::size_t ring_budget = std::size_t{256} * 1024;
    const std::size_t least = 2 * block_pixels(x.channels);
    const auto width_for = [&](std::size_t sample_bytes) {
      return least *
             std::clamp<std::size_t>(tile_budget / (least * x.channels * sample_bytes), 1, 4);
    };
    group_units = x.table.widest(output_group);
    y.tile_width = width_for(y_layout.lines * y_layout.sample_size *
                                 (y_layout.from_stored != nullptr ? y.table.unit_pixels : 1) +
                             (order == pass_order::vertical_first ? y.terms * column_bytes : 0));
    if (y_layout.in_long_runs) {
      constexpr std::size_t run_samples = 512;
      y.tile_width = (std::max)(least, run_samples / x.channels / least * least);
    }
    x.tile_width = order == pass_order::vertical_first ? y.tile_width : width_for(2 * column_bytes);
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
