// The loops of the row engine, which filters across without transposing. The scalar level has none.
#pragma once

#include "loop_table.hpp"

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// The source rows that are filtered across together, and so share each load of weights.
inline constexpr std::size_t across_rows = 8;

/// Where one vector of outputs finds its source, and its steps.
struct window_entry {
  /// In bytes from the table's origin.
  std::uint32_t offset;
  /// The index of its first word. Each step is a vector of weights, and then one of byte numbers
  /// unless the walk does not pick.
  std::uint32_t words;
};

/// How a vector of outputs walks along a row.
struct window_walk {
  std::size_t steps = 0;
  /// A window serves so many steps, and the next starts `stride` bytes on.
  std::size_t steps_per_window = 1;
  std::size_t stride = 0;
  /// Off where a window is one whole pixel.
  bool picks = true;
};

struct across_job {
  /// An entry's window is at byte `entry.offset + offset` of each row.
  const_tile in;
  position offset;
  /// A line for each row; or on the integer path, for each two.
  tile out;
  const window_entry* entries;
  std::size_t vectors;
  const std::uint32_t* words;
  window_walk walk;
  sum_scaling scaling;
  lookahead ahead;
};

/// What the last pass stores. The integer path gives `u8` or `fixed`, and floats the others.
/// Sums for `u16` are codes with one half added, and must fit 32 bits.
enum class stored_form { f32, u8, u16, f16, fixed };

constexpr std::size_t size_of(stored_form form) {
  return form == stored_form::f32 ? 4 : (form == stored_form::u8 ? 1 : 2);
}

/// One output row.
struct down_job {
  const std::byte* const* lines;
  const std::uint32_t* weights;
  std::size_t taps;
  /// Of each line. There is at least a block, and there may be part of another.
  std::size_t first_sample;
  std::size_t samples;
  std::byte* out;
  stored_form form;
  sum_scaling scaling;
  /// The memory this many bytes on from each store is prefetched.
  position distance;
};

/// Halves rows across, with small whole weights that add up to 2^shift.
struct halving_job {
  static constexpr std::size_t most_taps = 4;

  const_tile in = {};
  tile out = {};
  /// Whole blocks.
  std::size_t samples = 0;
  std::size_t rows = 0;
  std::size_t channels = 1;
  /// Source rows from one output row to the next.
  std::size_t row_step = 2;
  /// 2 or `most_taps`, both ways.
  std::size_t taps = 2;
  /// By row, and then column.
  std::array<std::uint8_t, most_taps * most_taps> weights{};
  int shift = 0;
  stored_form form = stored_form::u8;
};

/// One output row, twice as wide as the two source rows that it blends.
struct doubling_job {
  const_tile in;
  std::byte* out;
  /// Whole blocks.
  std::size_t samples;
  /// Two bytes for each output: where its taps lie in a window, and their weights in either row.
  const std::uint8_t* pattern;
  std::array<const std::uint8_t*, 2> weights;
  int shift;
  /// The memory this many bytes on from each store is prefetched.
  position distance;
};

/// Halves floats down, with a symmetric kernel whose taps are a multiple of four.
struct slide_job {
  static constexpr std::size_t most_taps = 12;

  /// Two for each row of `out`.
  const_tile lines;
  std::size_t rows;
  /// Whole blocks.
  std::size_t samples;
  const std::uint32_t* weights;
  /// The unfinished sums, which go from one job to the next: taps / 2 - 1 for each sample.
  float* kept;
  tile out;
};

/// The tap in the first half of a symmetric kernel that has the same weight as `tap`.
constexpr std::size_t mirrored(std::size_t tap, std::size_t taps) {
  return 2 * tap < taps ? tap : taps - 1 - tap;
}

using across_loop = void (*)(const across_job&);
using down_loop = void (*)(const down_job&);
using halving_loop = void (*)(const halving_job&);
using slide_loop = void (*)(const slide_job&);
/// By a quarter of the taps, less one.
using slide_loops = std::array<slide_loop, slide_job::most_taps / 4>;
/// Makes at least `samples` of each, in whole vectors.
using split_loop = void (*)(const std::byte* in, std::byte* evens, std::byte* odds,
                            std::size_t samples);

/// Entry n has its count of steps or taps fixed at n. Entry 0 takes any count.
template <std::regular Loop>
struct counted_loops {
  std::array<Loop, 9> by_count{};

  [[nodiscard]] Loop operator[](std::size_t count) const {
    return count < by_count.size() && by_count[count] != nullptr ? by_count[count] : by_count[0];
  }
};

struct row_loops {
  std::size_t lanes = 0;
  /// The sizes of a window of bytes, and of one of floats.
  std::size_t byte_window = 0;
  std::size_t float_window = 0;
  /// By arithmetic: fused, reproducible and pairs.
  std::array<counted_loops<across_loop>, 3> across{};
  std::array<counted_loops<down_loop>, 3> down{};
  /// For floats, with a walk that does not pick. Null where windows are wider than a pixel.
  std::array<across_loop, 2> across_pixels{};
  /// By half the taps, less one.
  std::array<halving_loop, 2> halve{};
  /// The mean of each two by two floats.
  halving_loop halve_floats = nullptr;
  void (*double_bytes)(const doubling_job&) = nullptr;
  /// By arithmetic, and then by the sample_type of the lines. Those for f32 are never null.
  std::array<std::array<slide_loops, 4>, 2> slide{};
  /// By channel count, less one.
  std::array<split_loop, 4> split{};
};

} // namespace phaseblit::detail
