// How taps combine. Both passes take each lane's taps in order, one at a time, so that a result
// does not depend on the vector width or on where a tile starts.

template <bool Fused>
struct float_sum {
  using vector = floats;
  PHASEBLIT_INLINE static floats start(sum_scaling /*scaling*/) { return splat(0); }
  PHASEBLIT_INLINE static floats add(floats sum, ints samples, ints weight,
                                     sum_scaling /*scaling*/) {
    return Fused ? multiply_add(as_floats(samples), as_floats(weight), sum)
                 : as_floats(samples) * as_floats(weight) + sum;
  }
  PHASEBLIT_INLINE static ints finish(floats sum, sum_scaling /*scaling*/) { return as_ints(sum); }
};

struct pair_sum {
  using vector = ints;
  PHASEBLIT_INLINE static ints start(sum_scaling scaling) {
    return splat_bits(static_cast<std::uint32_t>(scaling.bias));
  }
  PHASEBLIT_INLINE static ints add(ints sum, ints samples, ints weights, sum_scaling /*scaling*/) {
    return dot_pairs(sum, samples, weights);
  }
  PHASEBLIT_INLINE static ints finish(ints sum, sum_scaling scaling) {
    return sum >> scaling.shift;
  }
};

/// NaN is passed over.
struct extreme {
  using vector = floats;
  static constexpr std::uint32_t infinity = 0x7f800000;
  PHASEBLIT_INLINE static floats start(sum_scaling /*scaling*/) {
    return opaque(as_floats(splat_bits(infinity)));
  }
  PHASEBLIT_INLINE static floats add(floats least, ints samples, ints mark, sum_scaling scaling) {
    // An unmarked tap becomes infinity. NaN would be cheaper, but -ffast-math may not pass it over.
    const ints changed = finish(as_floats(samples), scaling) ^ splat_bits(infinity);
    return smaller(as_floats((changed & mark) ^ splat_bits(infinity)), least);
  }
  PHASEBLIT_INLINE static ints finish(floats least, sum_scaling scaling) {
    return as_ints(least) ^ splat_bits(static_cast<std::uint32_t>(scaling.bias));
  }
};

PHASEBLIT_INLINE void store_words(std::byte* out, const registers<ints, 4>& sums) {
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i) {
    store(out + i * vector_bytes, sums[i]);
  }
}

/// Stores four vectors of sums, which start `at` samples along `row`. Integer sums are in the order
/// of `byte_lines`.
PHASEBLIT_INLINE void store_sums(sample_form to, std::byte* row, std::size_t at,
                                 const registers<ints, 4>& sums) {
  if (to == sample_form::f32) {
    store_words(row + 4 * at, sums);
  } else {
    const ints low = pack<std::int16_t>(sums[0], sums[1]);
    const ints high = pack<std::int16_t>(sums[2], sums[3]);
    if (to == sample_form::i16) {
      store(row + 2 * at, zip_cells<0>(low, high));
      store(row + 2 * at + vector_bytes, zip_cells<1>(low, high));
    } else {
      store(row + at, uncentre_bytes(pack<std::int8_t>(low, high)));
    }
  }
}

/// Finishes integer sums that were merged from parts.
inline void narrow_row(sample_form to, const std::byte* totals, std::byte* out, std::size_t samples,
                       sum_scaling scaling) {
  for (std::size_t at = 0; at < samples; at += 4 * lanes) {
    registers<ints, 4> sums;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      sums[i] = pair_sum::finish(
          load(totals + 4 * at + i * vector_bytes) + pair_sum::start(scaling), scaling);
    }
    store_sums(to, out, at, sums);
  }
}
