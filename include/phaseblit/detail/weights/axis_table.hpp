// An axis's weights in the form that the vector loops read.
#pragma once

#include "../../lut/quantise.hpp"
#include "../base/assertions.hpp"
#include "../base/bits.hpp"
#include "../base/buffer.hpp"
#include "axis_weights.hpp"

#include <algorithm>
#include <concepts>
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

  /// `entry_of(o)` says where output o starts.
  template <std::invocable<std::size_t> EntryOf>
  status allocate(const axis_weights& axis, std::size_t word_count, const allocator& memory,
                  const EntryOf& entry_of) {
    origin = axis.first[0];
    outputs = axis.outputs();
    PHASEBLIT_TRY(entries.allocate(outputs + output_group - 1, memory));
    PHASEBLIT_TRY(words.allocate(word_count, memory));
    for (std::size_t o = 0; o < entries.size(); ++o) {
      entries[o] = entry_of((std::min)(o, outputs - 1));
      PHASEBLIT_ASSERT(o == 0 || entries[o].first >= entries[o - 1].first);
    }
    return {};
  }
};

/// For a minimum or maximum, the words only mark the taps that count: all ones for those, else
/// zero.
inline result<axis_table> make_float_table(const axis_weights& axis, bool marks_only,
                                           const allocator& memory) {
  axis_table table;
  table.taps = axis.taps;
  PHASEBLIT_TRY(table.allocate(axis, axis.values.size(), memory, [&](std::size_t o) {
    return table_entry{static_cast<std::uint32_t>(axis.first[o] - axis.first[0]),
                       static_cast<std::uint32_t>(axis.row_of[o] * axis.taps)};
  }));
  for (std::size_t i = 0; i < axis.values.size(); ++i) {
    const double weight = axis.values[i];
    table.words[i] = marks_only ? (abs(weight) > 0 ? ~0U : 0U)
                                : bits_as<std::uint32_t>(static_cast<float>(weight));
  }
  return table;
}

/// Each row is stored twice where some output starts on the second pixel of a unit.
inline result<axis_table> make_pair_table(const axis_weights& axis, int fraction_bits,
                                          const allocator& memory) {
  const auto skew_of = [&](position first) { return to_size(first - axis.first[0]) % 2; };
  const std::size_t skews = std::any_of(axis.first.begin(), axis.first.end(), skew_of) ? 2 : 1;
  axis_table table;
  table.unit_pixels = 2;
  table.taps = divide_up(axis.taps + skews - 1, 2);
  const std::size_t row_words = skews * table.taps;
  PHASEBLIT_TRY(table.allocate(axis, axis.rows() * row_words, memory, [&](std::size_t o) {
    return table_entry{static_cast<std::uint32_t>((axis.first[o] - axis.first[0]) / 2),
                       static_cast<std::uint32_t>(axis.row_of[o] * row_words +
                                                  skew_of(axis.first[o]) * table.taps)};
  }));
  std::fill(table.words.begin(), table.words.end(), 0U);
  for (std::size_t row = 0; row < axis.rows(); ++row) {
    running_quantiser rounder{fraction_bits};
    for (std::size_t tap = 0; tap < axis.taps; ++tap) {
      const std::uint32_t weight = static_cast<std::uint16_t>(rounder.next(axis.row(row)[tap]));
      for (std::size_t skew = 0; skew < skews; ++skew) {
        table.words[row * row_words + skew * table.taps + (tap + skew) / 2] |=
            weight << ((tap + skew) % 2 * 16);
      }
    }
  }
  return table;
}

} // namespace phaseblit::detail
