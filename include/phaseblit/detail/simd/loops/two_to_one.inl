// Halving floats with a kernel of a few taps.

/// The tap in the first half of a symmetric kernel that has the same weight as `tap`.
constexpr std::size_t mirrored(std::size_t tap, std::size_t taps) {
  return 2 * tap < taps ? tap : taps - 1 - tap;
}

/// `slide_down` for a symmetric kernel, where each two lines finish one row and start another.
/// Its weights stay in registers, and planes stay planes.
template <arithmetic_kind Sum, std::derived_from<word_lines> Lines, std::size_t InFlight>
void slide_down_pairs(const slide_job& shared_job) {
  constexpr std::size_t sample_size = Lines::sample_size;
  constexpr std::size_t vectors =
      level == simd_level::avx512 ? 4 : (InFlight <= 4 || has_32_registers ? 2 : 1);
  const slide_job job = shared_job;
  registers<ints, InFlight> weights;
  PHASEBLIT_UNROLL
  for (std::size_t tap = 0; tap < InFlight; ++tap) {
    weights[tap] = splat_bits(job.weights[(tap % 2 + 1) * InFlight - 1 - tap / 2]);
  }
  for (std::size_t at = 0; at < job.samples; at += vectors * lanes) {
    // Sum k has taken 2k taps. In `kept`, those of a column lie together.
    registers<registers<floats, vectors>, InFlight> sums;
    float* kept = job.kept + at * InFlight;
    PHASEBLIT_UNROLL
    for (std::size_t i = vectors; i < InFlight * vectors; ++i) {
      sums[i / vectors][i % vectors] = load_floats(kept + (i - vectors) * lanes);
    }
    const std::byte* line = job.lines.data + at * sample_size;
    std::byte* out = job.out.data + 4 * at;
    std::size_t left = job.count / 2;
    do {
      if constexpr (level == simd_level::avx512) {
        prefetch_down<vectors * lanes * sample_size>(line, job.distance);
        prefetch_down<vectors * lanes * sample_size>(line + job.lines.pitch, job.distance);
      }
      const four_vectors uppers = load_first<Lines, vectors>(line);
      const four_vectors lowers = load_first<Lines, vectors>(line + job.lines.pitch);
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < vectors; ++i) {
        const ints upper = in_register(uppers.v[i]);
        const ints lower = in_register(lowers.v[i]);
        PHASEBLIT_UNROLL
        for (std::size_t done = 0; done < InFlight; ++done) {
          const std::size_t k = InFlight - 1 - done;
          const floats half =
              k == 0 ? as_floats(upper) * as_floats(weights[0])
                     : Sum::add(sums[k][i], upper, weights[mirrored(2 * k, 2 * InFlight)], {});
          const floats sum = Sum::add(half, lower, weights[mirrored(2 * k + 1, 2 * InFlight)], {});
          if (k + 1 == InFlight) {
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
    for (std::size_t i = vectors; i < InFlight * vectors; ++i) {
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
