// An axis's weights in the form that the vector loops read.
#pragma once

#include "../../lut/quantise.hpp"
#include "../base/assertions.hpp"
#include "../base/bits.hpp"
#include "../base/buffer.hpp"
#include "axis_weights.hpp"

#include <algorithm>

#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// The horizontal loop works on up to this many outputs at once.
inline constexpr std::size_t output_group = 4;

struct table_entry {
  /// The output's first unit, counted from the table's origin.
  std::uint32_t first;
  /// The index of its first word.
  std::uint32_t words;
};

/// The taps of one output row of the vertical pass. From one row to the next, neither the first
/// line nor the last moves up.
struct row_task {
  const std::uint32_t* weights;
  std::uint32_t first_line;
  /// At least 1.
  std::uint32_t taps;
};

/// A unit is the source pixels that one 32-bit word weighs: one pixel for a float, and two
/// neighbours for a pair of 16-bit integers.
struct axis_table {
  /// The source position of unit 0.
  position origin = 0;
  std::size_t unit_pixels = 1;
  /// Words for each output.
  std::size_t taps = 0;
  std::size_t outputs = 0;
  /// The last is repeated, so that a group may start at any output.
  buffer<table_entry> entries;
  buffer<std::uint32_t> words;

  [[nodiscard]] position position_of(std::size_t unit) const {
    return origin + to_position(unit * unit_pixels);
  }
  /// One past the last unit that outputs below `end` read.
  [[nodiscard]] std::size_t end_unit(std::size_t end) const {
    return entries[end - 1].first + taps;
  }

  /// The source pixels that `count` outputs from `first` weigh.
  [[nodiscard]] source_span span_of(std::size_t first, std::size_t count) const {
    return {position_of(entries[first].first), position_of(end_unit(first + count))};
  }

  /// Those of an output's taps that lie in units [first, end).
  [[nodiscard]] row_task task_within(std::size_t output, std::size_t first, std::size_t end) const {
    const table_entry entry = entries[output];
    const std::size_t from = (std::max<std::size_t>)(first, entry.first);
    const std::size_t stop = (std::min)(end, entry.first + taps);
    PHASEBLIT_ASSERT(stop > from);
    return {&words[entry.words + (from - entry.first)], static_cast<std::uint32_t>(from - first),
            static_cast<std::uint32_t>(stop - from)};
  }

  /// The most units that `count` consecutive outputs read.
  [[nodiscard]] std::size_t widest(std::size_t count) const {
    count = (std::min)(count, entries.size());
    std::size_t most = 0;
    for (std::size_t o = 0; o + count <= entries.size(); ++o) {
      most = (std::max)(most, end_unit(o + count) - entries[o].first);
    }
    return most;
  }

  /// For a minimum or maximum, the words only mark the taps that count: all ones for those, else
  /// zero.
  PHASEBLIT_COLD status take_floats(const axis_weights& axis, bool marks_only,
                                    const allocator& memory) {
    PHASEBLIT_TRY(place(axis, 1, 1, memory));
    for (std::size_t i = 0; i < axis.values.size(); ++i) {
      const double weight = axis.values[i];
      words[i] = marks_only ? (abs(weight) > 0 ? ~0U : 0U)
                            : bits_as<std::uint32_t>(static_cast<float>(weight));
    }
    return {};
  }

  /// Each row has so many zeros before it, and after it.
  PHASEBLIT_COLD status take_spaced_floats(const axis_weights& axis, std::size_t zeros,
                                           const allocator& memory) {
    PHASEBLIT_TRY(place(axis, 1, 1, memory, zeros));
    std::fill(words.begin(), words.end(), 0U);
    for (std::size_t row = 0; row < axis.rows(); ++row) {
      for (std::size_t tap = 0; tap < taps; ++tap) {
        words[row * (taps + zeros) + zeros + tap] =
            bits_as<std::uint32_t>(static_cast<float>(axis.row(row)[tap]));
      }
    }
    return {};
  }

  /// `one` stands for a weight of 1. Each row is stored twice where some output starts on the
  /// second pixel of a unit.
  PHASEBLIT_COLD status take_pairs(const axis_weights& axis, double one, const allocator& memory) {
    std::size_t skews = 1;
    for (const position first : axis.first) {
      skews = (first - axis.first[0]) % 2 != 0 ? 2 : skews;
    }
    PHASEBLIT_TRY(place(axis, 2, skews, memory));
    std::fill(words.begin(), words.end(), 0U);
    for (std::size_t row = 0; row < axis.rows(); ++row) {
      running_quantiser rounder{one};
      for (std::size_t tap = 0; tap < axis.taps; ++tap) {
        const std::uint32_t weight = static_cast<std::uint16_t>(rounder.next(axis.row(row)[tap]));
        for (std::size_t skew = 0; skew < skews; ++skew) {
          words[(row * skews + skew) * taps + (tap + skew) / 2] |= weight
                                                                   << ((tap + skew) % 2 * 16);
        }
      }
    }
    return {};
  }

private:
  /// Sets all but the words, of which there are `skews` rows for each row of weights.
  PHASEBLIT_COLD status place(const axis_weights& axis, std::size_t unit, std::size_t skews,
                              const allocator& memory, std::size_t zeros = 0) {
    origin = axis.first[0];
    outputs = axis.outputs();
    unit_pixels = unit;
    taps = divide_up(axis.taps + skews - 1, unit);
    PHASEBLIT_TRY(entries.allocate(outputs + output_group - 1, memory));
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const std::size_t o = (std::min)(i, outputs - 1);
      const std::size_t pixel = to_size(axis.first[o] - origin);
      entries[i] = {static_cast<std::uint32_t>(pixel >> (unit - 1)),
                    static_cast<std::uint32_t>(
                        (axis.row_of[o] * skews + (pixel & (unit - 1))) * (taps + zeros) + zeros)};
      PHASEBLIT_ASSERT(i == 0 || entries[i].first >= entries[i - 1].first);
    }
    return words.allocate(axis.rows() * skews * (taps + zeros) + zeros, memory);
  }
};

} // namespace phaseblit::detail
