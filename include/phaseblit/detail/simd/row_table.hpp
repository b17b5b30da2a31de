// The loops of the row engine, which filters across without transposing. The scalar level has none.
#pragma once

#include "light_table.hpp"
#include "loop_table.hpp"

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// The source rows that are filtered across together, and so share each load of weights.
inline constexpr std::size_t across_rows = 8;

/// The most bits that `bytes_across_once` can round off its sums.
inline constexpr int most_once_shift = 16;

/// Where one vector of outputs finds its source, and its steps.
struct window_entry {
  /// In bytes from the table's origin.
  std::uint32_t offset;
  /// The index of its first word. Each step is a vector of weights for each term, and then one of
  /// byte numbers unless the walk does not pick.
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
  /// The bytes that hold every tap, if they are in one window and no lane waits; or else 0.
  std::size_t span = 0;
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
  /// For a radial filter: each line has a part of so many bytes for each term.
  std::size_t terms;
  std::size_t term_bytes;
};

/// One output row.
struct down_job {
  const std::byte* const* lines;
  const std::uint32_t* weights;
  std::size_t taps;
  /// Of each line. There is at least a block, and there may be part of another.
  std::size_t first_sample;
  std::size_t samples;
  std::byte* out;
  /// Integers give u8 or i16, and floats f32, f16 or u16. Sums for u16 are codes with one half
  /// added, and must fit 32 bits.
  sample_form form;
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
  sample_form form = sample_form::u8;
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

/// Adds lines to the sums that are in flight down each column, and stores those that finish.
struct slide_job {
  static constexpr std::size_t most_in_flight = 8;

  const_tile lines;
  /// For each line, a weight for each sum in flight, from the oldest.
  const std::uint32_t* weights;
  /// From 1 to 32 lines, and a bit for each that finishes a row.
  std::size_t count;
  std::uint32_t finishing;
  /// Whole blocks.
  std::size_t samples;
  /// The sums in flight, which go from one job to the next.
  float* kept;
  tile out;
  /// The memory this many bytes on from each load may be prefetched.
  position distance;
  /// For bytes with straight alpha: each block of `out` is four planes, one for each channel.
  bool keeps_planes = false;
};

/// Filters rows of four channels across, a whole number of pixels to each multiply-add.
struct dot_job {
  static constexpr std::size_t rows = 4;

  /// An entry's first pixel is at byte `16 * entry.first + offset` of each row.
  const_tile in;
  position offset;
  const table_entry* entries;
  /// Each row has zeros before and after it, for all of a walk that it does not weigh.
  const std::uint32_t* weights;
  /// The most pixels under two neighbouring outputs.
  std::size_t walk;
  /// An even number.
  std::size_t outputs;
  tile out;
};

/// Halves rows of floats across. The taps are a multiple of four.
struct halve_across_job {
  /// So many bytes before each row are loaded too, and do not count.
  static constexpr std::size_t lead_in = 8 * block_samples;

  /// A row of pixels starts at the first output's first tap. A row of planes starts earlier, so
  /// that the first output's last two taps are the first pixels of its second block.
  const_tile in;
  tile out;
  /// Whole blocks.
  std::size_t samples;
  std::size_t rows;
  std::size_t channels;
  const std::uint32_t* weights;
  sample_form form = sample_form::f32;
  sum_scaling scaling = {};
  /// The memory this many bytes on from each store is prefetched.
  position distance = 0;
};

using halve_across_loop = void (*)(const halve_across_job&);
/// By a quarter of the taps, less one.
using halve_across_loops = std::array<halve_across_loop, 3>;
using across_loop = void (*)(const across_job&);
using down_loop = void (*)(const down_job&);
/// Also makes the next row, which has its own weights and lies `pitch` bytes on.
using down_twice_loop = void (*)(const down_job&, const std::uint32_t* next_weights,
                                 position pitch);
using halving_loop = void (*)(const halving_job&);
using slide_loop = void (*)(const slide_job&);
/// By half the sums in flight, less one.
using slide_loops = std::array<slide_loop, slide_job::most_in_flight / 2>;
/// By arithmetic, and then by sample_form. Those for f32 are never null.
using slide_table = std::array<std::array<slide_loops, sample_form_count>, 2>;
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
  /// Reads 16-bit codes and sums them as fused floats. Null where windows are wider than a cell.
  across_loop across_codes = nullptr;
  /// For a walk in one window: of bytes, and of one or two vectors of fused floats. Only AVX-512
  /// has them.
  counted_loops<across_loop> bytes_across_once{};
  /// By sample_form.
  std::array<std::array<across_loop, 2>, 4> floats_across_once{};
  /// For fused floats, by how many lines later the second row starts. Only AVX-512 has any.
  std::array<counted_loops<down_twice_loop>, 2> down_twice{};
  /// By half the taps, less one.
  std::array<halving_loop, 2> halve{};
  /// The mean of each two by two floats.
  halving_loop halve_floats = nullptr;
  halving_loop halve_codes = nullptr;
  /// The means of three by three bytes, and of four by four. A job's weights are their shuffle.
  std::array<halving_loop, 2> average{};
  void (*double_bytes)(const doubling_job&) = nullptr;
  slide_table slide{};
  /// Only for halving with a symmetric kernel of up to twelve taps.
  slide_table slide_pairs{};
  /// SSE4.1 and AVX-512 have none of these three.
  light_loops light{};
  void (*dots)(const dot_job&) = nullptr;
  /// For four channels, by arithmetic.
  std::array<halve_across_loops, 2> halve_cells{};
  /// They suit either arithmetic. Only AVX-512 has them.
  halve_across_loops halve_pixels_across{};
  halve_across_loops halve_planes_across{};
  /// To working pixels, and to linear and sRGB bytes with straight alpha.
  std::array<codec_step, 3> from_planes{};
  /// By channel count, less one.
  std::array<split_loop, 4> split{};
};

} // namespace phaseblit::detail
