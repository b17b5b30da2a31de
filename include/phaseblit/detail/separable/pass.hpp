// One pass of a separable blit, as planned.
#pragma once

#include "../simd/loop_table.hpp"
#include "../weights/axis_table.hpp"

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

struct pass {
  const loop_table* loops = nullptr;
  arithmetic kind = arithmetic::fused;
  std::size_t channels = 1;
  axis_table table = {};
  sum_scaling scaling = {};
  narrowing output = narrowing::words;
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

  status use_floats(const axis_weights& weights, const allocator& memory) {
    scaling.bias = kind == arithmetic::maximum ? INT32_MIN : 0;
    return assign(
        table, make_float_table(weights, kind == arithmetic::minimum || kind == arithmetic::maximum,
                                memory));
  }

  /// Weights get `bits` fraction bits, and sums are rounded to `shift` fewer. With `centres`, they
  /// are of unsigned bytes, and are moved to be centred on zero.
  status use_integers(const axis_weights& weights, int bits, int shift, bool centres, narrowing to,
                      const allocator& memory) {
    kind = arithmetic::pairs;
    scaling = {(shift > 0 ? std::int32_t{1} << (shift - 1) : 0) -
                   (centres ? std::int32_t{128} << bits : 0),
               shift};
    output = to;
    fraction_bits = bits;
    return assign(table, make_pair_table(weights, bits, memory));
  }

  /// A part of a long sum is not rounded.
  [[nodiscard]] sum_scaling partial_scaling() const {
    return is_integer() ? sum_scaling{} : scaling;
  }

  /// Joins a part of a long sum to its total, or starts the total with it.
  void merge(bool is_first, const std::byte* partial, std::byte* total, std::byte* carry,
             std::size_t bytes) const {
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
  [[nodiscard]] std::size_t output_index() const { return static_cast<std::size_t>(output); }
  [[nodiscard]] std::size_t input_pixel_size() const { return channels * (is_integer() ? 2 : 4); }
  [[nodiscard]] std::size_t output_pixel_size() const { return channels * 4 >> output_index(); }
  [[nodiscard]] std::size_t padded(std::size_t pixels) const { return in_blocks(pixels, channels); }
};

} // namespace phaseblit::detail
