// Halving floats with a symmetric kernel, whose weights stay in registers.

/// Integers are not normalised, since it is cheaper to scale their weights.
template <sample_type Sample>
PHASEBLIT_INLINE ints load_stored(const std::byte* from) {
  if constexpr (Sample == sample_type::u16) {
    return u16_lines::load_one(from);
  } else if constexpr (Sample == sample_type::f16) {
    return as_ints(load_halves(from));
  } else {
    return in_register(load(from));
  }
}

/// Walks down a few columns with a sum in flight for each output row that a line reaches. Each two
/// lines finish one row and start another, so every sample is loaded and converted once.
template <arithmetic_kind Sum, sample_type Sample, std::size_t Taps>
void slide_down(const slide_job& shared_job) {
  constexpr std::size_t in_flight = Taps / 2;
  constexpr std::size_t sample_size = Sample == sample_type::f32 ? 4 : 2;
  constexpr bool has_32_registers = level == simd_level::avx512 || level == simd_level::neon;
  constexpr std::size_t vectors = Taps <= 8 || has_32_registers ? 2 : 1;
  const slide_job job = shared_job;
  registers<ints, in_flight> weights;
  PHASEBLIT_UNROLL
  for (std::size_t tap = 0; tap < in_flight; ++tap) {
    weights[tap] = splat_bits(job.weights[tap]);
  }
  for (std::size_t at = 0; at < job.samples; at += vectors * lanes) {

    // Sum k has taken 2k taps. In `kept`, those of a column lie together.
    registers<registers<floats, vectors>, in_flight> sums;
    float* kept = job.kept + at * (in_flight - 1);
    PHASEBLIT_UNROLL
    for (std::size_t i = vectors; i < in_flight * vectors; ++i) {
      sums[i / vectors][i % vectors] = load_floats(kept + (i - vectors) * lanes);
    }
    const std::byte* line = job.lines.data + at * sample_size;
    std::byte* out = job.out.data + 4 * at;
    std::size_t left = job.rows;
    do {
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < vectors; ++i) {
        const ints upper = load_stored<Sample>(line + i * lanes * sample_size);
        const ints lower = load_stored<Sample>(line + job.lines.pitch + i * lanes * sample_size);
        PHASEBLIT_UNROLL
        for (std::size_t done = 0; done < in_flight; ++done) {
          const std::size_t k = in_flight - 1 - done;
          const floats half = k == 0
                                  ? as_floats(upper) * as_floats(weights[0])
                                  : Sum::add(sums[k][i], upper, weights[mirrored(2 * k, Taps)], {});
          const floats sum = Sum::add(half, lower, weights[mirrored(2 * k + 1, Taps)], {});
          if (k + 1 == in_flight) {
            store_floats(out + i * vector_bytes, sum);
          } else {
            sums[k + 1][i] = sum;
          }
        }
      }
      line += 2 * job.lines.pitch;
      out += job.out.pitch;
    } while (--left != 0);
    PHASEBLIT_UNROLL
    for (std::size_t i = vectors; i < in_flight * vectors; ++i) {
      store_floats(kept + (i - vectors) * lanes, sums[i / vectors][i % vectors]);
    }
  }
}

/// With even and odd pixels apart, each tap along a row is a plain load.
template <std::size_t Channels>
void split_pixels(const std::byte* in, std::byte* evens, std::byte* odds, std::size_t samples) {
  constexpr std::size_t step = Channels == 3 ? 3 * lanes : vector_bytes;
  for (std::size_t at = 0; at < 4 * samples; at += step, in += 2 * step) {
    const pixel_pairs pixels = load_pixel_pairs<Channels>(in);
    store_pixels<Channels>(evens + at, pixels.evens);
    store_pixels<Channels>(odds + at, pixels.odds);
  }
}
