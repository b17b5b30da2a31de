// The hot loops of one instruction set, as the engines see them.
//
// Work comes in the same units at every level, and scratch is padded to them, so no loop has a
// tail.
#pragma once

#include "../../core/extent.hpp"
#include "../../core/simd_level.hpp"
#include "../../image/colour.hpp"
#include "../formats/curves.hpp"
#include "../formats/fields.hpp"
#include "../formats/pixel_copy.hpp"
#include "../formats/sample_form.hpp"
#include "../formats/tile.hpp"
#include "../weights/axis_table.hpp"
#include "../weights/fixed_point.hpp"
#include "lookahead.hpp"
#include "ringing_table.hpp"
#include "tuning.hpp"

#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// The rows that are filtered together.
inline constexpr std::size_t band_rows = 16;
/// A column is one 32-bit word from each row of a band.
inline constexpr std::size_t column_bytes = 4 * band_rows;
/// The samples of a row that are decoded or encoded together.
inline constexpr std::size_t block_samples = 64;

/// Floats are summed at most this many taps at a time, to bound their rounding.
inline constexpr std::size_t longest_float_sum = 64;

/// The fewest pixels that make whole blocks. It is a power of two.
constexpr std::size_t block_pixels(std::size_t channels) {
  return channels == 4 ? 16 : (channels == 2 ? 32 : 64);
}

/// Rounded up to whole blocks.
constexpr std::size_t in_blocks(std::size_t pixels, std::size_t channels) {
  return (pixels + block_pixels(channels) - 1) & ~(block_pixels(channels) - 1);
}

/// What weighing adds to straight alpha.
inline constexpr float transparent_weight = 0x1p-60F;
/// A working alpha below this is only that trace, and stands for 0.
inline constexpr float least_alpha = 0x1p10F * transparent_weight;

/// By channel count, less one: byte shuffles that pair the 16-bit samples of neighbouring pixels.
inline constexpr std::array<std::array<std::uint8_t, 16>, 4> pixel_pairings{
    {{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
     {0, 1, 4, 5, 2, 3, 6, 7, 8, 9, 12, 13, 10, 11, 14, 15},
     {0, 1, 6, 7, 2, 3, 8, 9, 4, 5, 10, 11, 12, 13, 14, 15},
     {0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15}}};
inline constexpr std::array<std::uint8_t, 16> byte_transposition{0, 4, 8,  12, 1, 5, 9,  13,
                                                                 2, 6, 10, 14, 3, 7, 11, 15};

/// What codec steps need to know about the pixels.
struct step_context {
  /// For each run of four samples: 1 for alpha, 0 for colour.
  std::array<float, 4> is_alpha{};
  /// A byte shuffle that copies each pixel's alpha over the pixel.
  std::array<std::uint8_t, 16> spread{};
  value_range clamp;
  pixel_fields packed;
  power_curve curve;
  /// For bytes with a rare curve.
  const byte_table* lights = nullptr;
  /// For packed 10-bit colour with any curve.
  const float* ten_bit_lights = nullptr;
  /// For `scale`: factors, and then offsets, for the samples from the start of a row. For `mix`:
  /// what red, green, blue and alpha each add to a pixel, and then what is always added.
  std::array<std::array<float, 48>, 2> affine{};
};

/// For the steps that need none.
inline constexpr step_context no_context{};

/// One stage of decoding or encoding. Unless samples grow, `in` may be `out`.
struct step_job {
  const_tile in;
  tile out;
  /// In each row: whole blocks.
  std::size_t samples;
  std::size_t rows;
  const step_context* context;
  /// Steps that load bytes, or that narrow floats, prefetch the image this many bytes further on.
  position distance = 0;
};
using codec_step = void (*)(const step_job&);

/// Encodes working pixels as bit fields.
struct field_job {
  const_tile in;
  tile out;
  /// Whole blocks wide. Its corner is a place in the dither pattern.
  rect area;
  std::size_t channels;
  /// The channel that fields are divided by.
  std::size_t divisor;
  const pixel_fields* fields;
  /// The dither pattern, or null.
  const std::uint16_t* ranks;
};

/// Interleaves each two rows of 16-bit samples into one of `count` lines.
using pair_step = void (*)(const_tile rows, tile lines, std::size_t samples, std::size_t count);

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
  /// The least or greatest float among the taps that the table marks.
  minimum,
  maximum,
};

/// Integer sums start at `bias` and end shifted right by `shift`. A maximum is a minimum with the
/// sign bit, given as `bias`, flipped on the way in and out.
struct sum_scaling {
  std::int32_t bias = 0;
  int shift = 0;
};

template <class Sum>
concept arithmetic_kind = requires(sum_scaling scaling) {
  Sum::start(scaling);
};

/// How much code a loop is worth, since each adds to the time to compile.
enum class effort { least, middling, full };

struct vertical_job {
  const_tile lines = {};
  const row_task* tasks = nullptr;
  std::size_t rows = 0;
  /// Whole blocks.
  std::size_t samples = 0;
  tile out = {};
  /// Integer sums are shifted down and saturated to i16 or u8. As f32, they are stored whole.
  sample_form to = sample_form::f32;
  sum_scaling scaling = {};
  /// When a line is first loaded, the memory this many bytes further on is prefetched. 0 is off.
  position distance = 0;
  lookahead source_ahead = {};
  lookahead sink_ahead = {};
};

/// A unit of the table is one column for each channel.
struct horizontal_job {
  /// The columns of unit u start at byte `u * channels * column_bytes + offset` of `columns`.
  const std::byte* columns;
  position offset;
  std::size_t channels;
  const table_entry* entries;
  const std::uint32_t* weights;
  std::size_t taps;
  /// A multiple of output_group.
  std::size_t outputs;
  std::byte* out;
  sum_scaling scaling;
};

/// The total weight of each term of a sum along one axis, for each output from some first one.
struct term_totals {
  const float* values = nullptr;
  std::size_t term_step = 0;

  [[nodiscard]] const float* of(std::size_t term) const { return values + term * term_step; }
  [[nodiscard]] term_totals from(std::size_t output) const { return {values + output, term_step}; }
};

/// What a horizontal job needs to sum several separable terms. Each has columns and weights of its
/// own.
struct term_job {
  std::size_t count;
  std::size_t column_step;
  std::size_t word_step;
  term_totals across;
  term_totals down;
};

/// `words` words of each row of a band become columns. Words come in sixteens.
struct to_columns_job {
  const_tile rows;
  std::byte* columns;
  std::size_t words;
  std::size_t channels;
  lookahead ahead;
};

struct to_rows_job {
  const std::byte* columns;
  tile rows;
  std::size_t words;
  lookahead ahead;
};

using vertical_loop = void (*)(const vertical_job&);
using horizontal_loop = void (*)(const horizontal_job&);
/// Each term has a band of tasks, and of output rows.
using vertical_terms_loop = void (*)(const vertical_job&, std::size_t terms);
using terms_loop = void (*)(const horizontal_job&, const term_job&);
using to_columns_loop = void (*)(const to_columns_job&);
using to_rows_loop = void (*)(const to_rows_job&);
/// Joins a partial result to a total. `carry` holds what float rounding has dropped so far.
using merge_loop = void (*)(const std::byte* partial, std::byte* total, std::byte* carry,
                            std::size_t bytes, sum_scaling scaling);
using narrow_loop = void (*)(sample_form to, const std::byte* sums, std::byte* out,
                             std::size_t samples, sum_scaling scaling);

/// The loops of one kind of arithmetic. Those that it has no use for are null.
struct filter_loops {
  vertical_loop vertical = nullptr;
  /// By sample_form: over rows as an image stores them.
  std::array<vertical_loop, 3> vertical_from_stored{};
  narrow_loop narrow = nullptr;
  merge_loop merge = nullptr;
  /// By channel count, less one.
  std::array<horizontal_loop, 4> horizontal{};
  std::array<to_columns_loop, 4> to_columns{};
  to_rows_loop to_rows = nullptr;
  /// For integers, which `to_rows` leaves as i16.
  to_rows_loop to_byte_rows = nullptr;
};

struct codec_loops {
  /// By sample_type: to and from normalised floats, which need no step to be stored as f32.
  std::array<codec_step, 6> load{};
  std::array<codec_step, 4> store{};
  /// As load and store, with the curve.
  codec_step load_srgb8 = nullptr;
  codec_step store_srgb8 = nullptr;
  /// For four bytes, linear and sRGB, with the weighing by alpha too.
  codec_step load_straight_rgba8 = nullptr;
  codec_step load_straight_srgba8 = nullptr;
  /// The reverse, for four channels with alpha last. The scalar level has neither.
  codec_step store_straight_rgba8 = nullptr;
  codec_step store_straight_srgba8 = nullptr;
  /// The same with no division. It may be null.
  codec_step store_srgba8 = nullptr;
  codec_step load_fields = nullptr;
  void (*store_fields)(const field_job&) = nullptr;
  /// Bytes, by the context's table.
  codec_step load_curved8 = nullptr;
  /// By transfer_curve.
  std::array<codec_step, 6> to_light{};
  std::array<codec_step, 6> to_curve{};
  codec_step weigh = nullptr;
  codec_step unweigh = nullptr;
  codec_step drop_trace = nullptr;
  codec_step clamp = nullptr;
  /// A colour map that leaves each channel to itself; and any, for pixels of red, green, blue and
  /// alpha.
  codec_step scale = nullptr;
  codec_step mix = nullptr;
  /// For the integer path.
  codec_step widen_bytes = nullptr;
  /// From results that have `kept_fraction_bits`, to floats.
  codec_step load_fixed = nullptr;

  pair_step pair_halfwords = nullptr;
  shuffle_step shuffle = nullptr;
  /// The scalar level has none.
  plane_mover move_planes = nullptr;
};

/// Anti-ringing's ranges for four bytes with straight alpha last. The scalar level has none.
struct byte_range_loops {
  /// Its `to_keys` takes stored bytes.
  ringing_loops keys;
  void (*to_bytes)(const_tile keys, const range_tiles& ends, std::size_t samples,
                   std::size_t rows) = nullptr;
  /// From linear and from sRGB bytes, to the bounds that `limit` takes.
  std::array<codec_step, 2> decode{};
};

/// Ors together `(bits & kept) - least` over the bits of floats. So a high bit is set if any of
/// them lies below `least`, or far above it.
struct survey_job {
  const_tile pixels;
  /// In each row: whole blocks.
  std::size_t samples;
  std::size_t rows;
  std::uint32_t kept;
  std::uint32_t least;
};

struct loop_table {
  simd_level level = simd_level::scalar;
  /// By arithmetic.
  std::array<filter_loops, 5> filters{};
  codec_loops codec;
  ringing_loops ringing;
  byte_range_loops byte_ranges;
  /// It gives a word for each place in a run of four samples.
  std::array<std::uint32_t, 4> (*survey)(const survey_job&) = nullptr;

  [[nodiscard]] constexpr const tuning& tuned() const { return tuning_for(level); }
  [[nodiscard]] constexpr const filter_loops& filter(arithmetic kind) const {
    return filters[index_of(kind)];
  }
};

} // namespace phaseblit::detail
