// The hot loops of one instruction set, as the drivers see them.
//
// A word is one 32-bit lane. A block is the unit of work on a row: four words' worth of samples to
// each lane. Scratch rows are padded to whole blocks, so no loop has a tail.
#pragma once

#include "../lut/axis_table.hpp"
#include "level.hpp"
#include "lookahead.hpp"

#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

inline constexpr std::size_t max_lanes = 16;
inline constexpr std::size_t max_block = 4 * max_lanes;

/// What weighing adds to straight alpha.
inline constexpr float transparent_weight = 0x1p-60F;

/// By channel count, less one: byte shuffles that pair the 16-bit samples of neighbouring pixels.
inline constexpr std::array<std::array<std::uint8_t, 16>, 4> pixel_pairings{
    {{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
     {0, 1, 4, 5, 2, 3, 6, 7, 8, 9, 12, 13, 10, 11, 14, 15},
     {0, 1, 6, 7, 2, 3, 8, 9, 4, 5, 10, 11, 12, 13, 14, 15},
     {0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15}}};
inline constexpr std::array<std::uint8_t, 16> byte_transposition{0, 4, 8,  12, 1, 5, 9,  13,
                                                                 2, 6, 10, 14, 3, 7, 11, 15};

/// Where alpha lies in each run of four samples.
struct alpha_lanes {
  /// 1 for alpha, 0 for colour.
  std::array<float, 4> is_alpha{};
  /// A byte shuffle that copies each pixel's alpha over the pixel.
  std::array<std::uint8_t, 16> spread{};
};

/// One stage of decoding or encoding `blocks` blocks. Between floats, `in` may be `out`.
using row_step = void (*)(const std::byte* in, std::byte* out, std::size_t blocks,
                          const alpha_lanes& alpha);

/// Interleaves two rows into words of two 16-bit samples.
using pair_step = void (*)(const std::byte* upper, const std::byte* lower, std::byte* out,
                           std::size_t blocks);

/// Moves bytes within each 16 that it loads, and ors in constants.
struct byte_shuffle {
  std::array<std::uint8_t, 16> pattern{};
  std::array<std::uint8_t, 16> constants{};
  std::size_t in_step = 0;
  std::size_t out_step = 0;
};
using shuffle_step = void (*)(const std::byte* in, std::byte* out, std::size_t steps,
                              const byte_shuffle& shuffle);

/// How taps combine.
enum class arithmetic {
  /// Floats, with fused multiply-adds where the processor has them.
  fused,
  /// Floats, rounded alike on every processor.
  reproducible,
  /// Pairs of 16-bit integers, summed exactly.
  pairs,
};

/// What a pass writes. Integer sums are shifted down and saturated to the two narrow forms.
enum class narrowing { words, halfwords, bytes };

/// Integer sums start at `bias` and end shifted right by `shift`.
struct sum_scaling {
  std::int32_t bias = 0;
  int shift = 0;
};

/// One output row of the vertical pass.
struct row_task {
  const std::byte* const* lines;
  const std::uint32_t* weights;
  std::size_t taps;
  std::byte* out;
};

struct vertical_job {
  const row_task* tasks;
  std::size_t task_count;
  std::size_t blocks;
  sum_scaling scaling;
  lookahead* ahead;
};

/// The horizontal pass works on columns: vectors that hold one word from each of `lanes` rows. A
/// unit of `channels` columns takes one weight.
struct horizontal_job {
  /// The columns of unit u start at byte `u * channels * vector size + offset` of `columns`.
  const std::byte* columns;
  std::ptrdiff_t offset;
  const table_entry* entries;
  const std::uint32_t* weights;
  std::size_t taps;
  /// A multiple of output_group.
  std::size_t outputs;
  std::byte* out;
  sum_scaling scaling;
  lookahead* ahead;
};

/// Transposes between `lanes` rows, from byte `offset` of each, and `squares` runs of columns.
struct transpose_job {
  std::byte* const* rows;
  std::size_t offset;
  std::byte* columns;
  std::size_t squares;
  std::size_t channels;
  lookahead* ahead;
};

using vertical_loop = void (*)(const vertical_job&);
using horizontal_loop = void (*)(const horizontal_job&);
using transpose_loop = void (*)(const transpose_job&);
/// Adds a partial sum to a total. `carry` holds what float rounding has dropped so far.
using merge_loop = void (*)(const std::byte* partial, std::byte* total, std::byte* carry,
                            std::size_t vectors);
using narrow_loop = void (*)(const std::byte* sums, std::byte* out, std::size_t blocks,
                             sum_scaling scaling);

/// The loops of one kind of arithmetic. Those indexed by a narrowing are null where it is not one
/// that this arithmetic has.
struct filter_loops {
  std::array<vertical_loop, 3> vertical{};
  std::array<narrow_loop, 3> narrow{};
  merge_loop merge = nullptr;
  /// By channel count, less one.
  std::array<horizontal_loop, 4> horizontal{};
  std::array<transpose_loop, 4> to_columns{};
  std::array<transpose_loop, 3> to_rows{};
};

struct codec_loops {
  /// By sample_type: to and from normalised floats.
  std::array<row_step, 4> load{};
  std::array<row_step, 4> store{};
  /// As load or store with the curve applied, for no alpha weighting (0) and with it (1).
  std::array<row_step, 2> load_srgb8{};
  std::array<row_step, 2> store_srgb8{};
  row_step to_linear = nullptr;
  row_step to_srgb = nullptr;
  row_step weigh = nullptr;
  row_step unweigh = nullptr;
  /// For the integer path.
  row_step widen_bytes = nullptr;
  pair_step pair_bytes = nullptr;
  pair_step pair_halfwords = nullptr;
  shuffle_step shuffle = nullptr;
};

struct loop_table {
  simd_level level = simd_level::scalar;
  std::size_t lanes = 0;
  /// By arithmetic.
  std::array<filter_loops, 3> filters{};
  codec_loops codec;

  [[nodiscard]] constexpr std::size_t vector_bytes() const { return 4 * lanes; }
  /// In samples.
  [[nodiscard]] constexpr std::size_t block() const { return 4 * lanes; }
  /// The fewest pixels that make whole blocks.
  [[nodiscard]] constexpr std::size_t block_pixels(std::size_t channels) const {
    return channels == 3 ? block() : block() / channels;
  }
  [[nodiscard]] constexpr const filter_loops& filter(arithmetic kind) const {
    return filters[static_cast<std::size_t>(kind)];
  }
};

} // namespace phaseblit::detail
