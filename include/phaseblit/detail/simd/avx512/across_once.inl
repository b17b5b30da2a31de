// The row engine's first pass, for enlargements and short kernels.

/// It blends rather than shuffles, since the picks keep the processor's shuffle units busy. It need
/// not saturate, because `choose_fixed_point` has proved that the results fit 16 bits.
struct blended_rows : packed_rows {
  PHASEBLIT_INLINE static ints pair(ints upper, ints lower, int shift) {
    return {_mm512_mask_blend_epi16(0xaaaaaaaa, (upper >> shift).v,
                                    (lower << (most_once_shift - shift)).v)};
  }
};

/// `filter_across` where one window of so many vectors has every tap, so that no lane waits.
/// `Lines` converts 16-bit samples as it loads the window.
template <arithmetic_kind Sum, std::size_t Vectors, std::size_t Steps = 0,
          std::derived_from<word_lines> Lines = word_lines>
void filter_across_once(const across_job& shared_job) {
  constexpr std::size_t unrolled = Steps != 0 ? Steps : 1;
  // From the number of a sample's first byte to the number of the sample.
  constexpr int shift = Lines::sample_size == 4 ? 2 : 1;
  const across_job job = shared_job;
  const sum_scaling scaling = job.scaling;
  const position pitch = job.in.pitch;
  across_lookahead ahead{job};
  for (std::size_t v = 0; v < job.vectors; ++v) {
    ahead.step(job, v);
    const std::byte* from = job.in.data + (job.entries[v].offset + job.offset);
    const auto* words = reinterpret_cast<const std::byte*>(job.words + job.entries[v].words);
    const std::byte* const end = words + job.walk.steps * 2 * vector_bytes;
    registers<registers<ints, Vectors>, across_rows> windows;
    registers<typename Sum::vector, across_rows> sums;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < across_rows * Vectors; ++i) {
      from += i != 0 && i % Vectors == 0 ? pitch : 0;
      PHASEBLIT_OPAQUE_POINTER(from);
      windows[i / Vectors][i % Vectors] =
          in_register(Lines::load_one(from + i % Vectors * lanes * Lines::sample_size));
      sums[i / Vectors] = Sum::start(scaling);
    }
    do {
      PHASEBLIT_UNROLL
      for (std::size_t step = 0; step < unrolled; ++step, words += 2 * vector_bytes) {
        const ints weights = in_register(load(words));
        const ints bytes = in_register(load(words + vector_bytes));
        PHASEBLIT_UNROLL
        for (std::size_t row = 0; row < across_rows; ++row) {
          ints picked;
          if constexpr (std::same_as<Sum, pair_sum>) {
            picked.v =
                _mm512_maskz_permutexvar_epi8(0x5555555555555555, bytes.v, windows[row][0].v);
          } else if constexpr (Vectors == 1) {
            picked.v = _mm512_maskz_permutexvar_epi32(all, (bytes >> shift).v, windows[row][0].v);
          } else {
            picked = window<4>{windows[row][0], windows[row][1]}.words(bytes >> shift);
          }
          sums[row] = Sum::add(sums[row], picked, weights, scaling);
        }
      }
    } while (Steps == 0 && words != end);
    store_across<Sum, blended_rows>(job, v, sums, scaling);
  }
}
