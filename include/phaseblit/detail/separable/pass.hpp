// One pass of a separable blit, as planned.
#pragma once

#include "../base/bits.hpp"
#include "../weights/axis_table.hpp"
#include "../weights/fixed_point.hpp"
#include "separable_job.hpp"

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace phaseblit::detail {

struct pass {
  const loop_table* loops = nullptr;
  arithmetic kind = arithmetic::fused;
  std::size_t channels = 1;
  axis_table table = {};
  sum_scaling scaling = {};
  sample_form output = sample_form::f32;
  /// Of integer weights.
  int fraction_bits = 0;
  /// The pixels across each tile that it reads.
  std::size_t tile_width = 0;
  /// A radial filter is a sum of terms. The vertical pass makes a band for each, one below the
  /// other, and the horizontal pass sums them with this loop.
  std::size_t terms = 1;
  terms_loop sum_terms = nullptr;
  term_totals across = {};
  term_totals down = {};
  /// If it is not null, it makes the bands faster than the usual loop does one by one.
  vertical_terms_loop make_terms = nullptr;

  void prepare(const filter_job& job) {
    loops = job.loops;
    kind = job.float_kind;
    channels = job.channels;
    scaling.bias = kind == arithmetic::maximum ? INT32_MIN : 0;
  }

  /// Weights get `bits` fraction bits, and sums are rounded to `shift` fewer. With `centres`, they
  /// are of unsigned bytes, and are moved to be centred on zero.
  void use_integers(int bits, int shift, bool centres, sample_form to) {
    kind = arithmetic::pairs;
    scaling = {(shift > 0 ? std::int32_t{1} << (shift - 1) : 0) -
                   (centres ? std::int32_t{128} << bits : 0),
               shift};
    output = to;
    fraction_bits = bits;
  }

  PHASEBLIT_COLD status take_weights(const axis_weights& weights, const allocator& memory) {
    return is_integer() ? table.take_pairs(weights, fixed_one(fraction_bits), memory)
                        : table.take_floats(weights, kind >= arithmetic::minimum, memory);
  }

  /// A part of a long sum is not rounded.
  [[nodiscard]] sum_scaling partial_scaling() const {
    return is_integer() ? sum_scaling{} : scaling;
  }

  /// Joins a part of a long sum to its total, or starts the total with it.
  PHASEBLIT_NOINLINE void merge(bool is_first, const std::byte* partial, std::byte* total,
                                std::byte* carry, std::size_t bytes) const {
    if (is_first) {
      std::memcpy(total, partial, bytes);
      std::memset(carry, 0, bytes);
    } else {
      filter().merge(partial, total, carry, bytes, scaling);
    }
  }

  [[nodiscard]] const filter_loops& filter() const { return loops->filter(kind); }
  [[nodiscard]] std::size_t term_words() const { return table.words.size() / terms; }
  [[nodiscard]] bool is_integer() const { return kind == arithmetic::pairs; }
  [[nodiscard]] bool has_long_sums() const {
    return !is_integer() && table.taps > longest_float_sum;
  }

  [[nodiscard]] std::size_t input_pixel_size() const { return channels * (is_integer() ? 2 : 4); }
  [[nodiscard]] std::size_t output_pixel_size() const { return channels * size_of(output); }
  /// Of a tile for the first-level cache, which holds so many bytes for each sample across.
  [[nodiscard]] std::size_t width_for(std::size_t sample_bytes) const {
    const std::size_t least = 2 * block_pixels(channels);
    return least * std::clamp<std::size_t>(
                       loops->tuned().column_tile_bytes / (least * channels * sample_bytes), 1, 4);
  }
  [[nodiscard]] std::size_t padded(std::size_t pixels) const { return in_blocks(pixels, channels); }
};

/// Takes the integer path if it is allowed and can meet the contract. It makes no table.
PHASEBLIT_COLD inline void choose_arithmetic(const separable_job& job, pass_order order, pass& x,
                                             pass& y) {
  x.prepare(job);
  y.prepare(job);
  const sample_form results = job.integer_results();
  const int final_bits = results == sample_form::i16 ? kept_fraction_bits : 0;
  if (!job.allows_integers() || order == pass_order::neither ||
      (final_bits != 0 && 128 * measure(job.across).gain * measure(job.down).gain > 500)) {
    return;
  }
  const bool x_first =
      order == pass_order::horizontal_first || order == pass_order::horizontal_only;
  const fixed_point bits = choose_fixed_point(
      x_first ? job.across : job.down, x_first ? job.down : job.across,
      job.integer_tolerance - (final_bits != 0 ? std::ldexp(0.5, -final_bits) : 0));
  if (bits.first != 0) {
    const bool alone = order == pass_order::vertical_only || order == pass_order::horizontal_only;
    (x_first ? x : y)
        .use_integers(bits.first, bits.first - (alone ? final_bits : bits.between), true,
                      alone ? results : sample_form::i16);
    (x_first ? y : x)
        .use_integers(bits.second, bits.second + bits.between - final_bits, false, results);
  }
}

/// What a last pass over floats stores, if it can encode its sums.
PHASEBLIT_COLD inline sample_form float_results(const separable_job& job) {
  if (job.takes.has(sample_form::f16)) {
    return sample_form::f16;
  }
  // Codes must fit 32 bits before they are saturated.
  return job.takes.has(sample_form::u16) && job.is_finite &&
                 measure(job.across).gain * measure(job.down).gain < 16384
             ? sample_form::u16
             : sample_form::f32;
}

/// Makes a pass scale and round to 16-bit codes as it sums.
inline sum_scaling scale_to_codes(std::span<std::uint32_t> weights) {
  for (std::uint32_t& word : weights) {
    word = bits_as<std::uint32_t>(bits_as<float>(word) * 65535);
  }
  return {bits_as<std::int32_t>(0.5F)};
}

} // namespace phaseblit::detail
