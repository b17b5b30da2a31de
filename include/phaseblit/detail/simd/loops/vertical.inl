// The vertical pass.

// Each kind of lines says how to load four vectors of samples, and what is left to do to their
// sums.

struct word_lines {
  static constexpr std::size_t sample_size = 4;
  static constexpr std::size_t rows = 1;
  /// Set where decoding is a long chain of instructions, so that a loop starts it a line ahead.
  static constexpr bool loads_early = false;
  static constexpr bool gives_planes = false;
  PHASEBLIT_INLINE static ints load_one(const std::byte* at) { return load(at); }
  PHASEBLIT_INLINE static four_vectors load_four(const std::byte* at, position /*pitch*/) {
    return {load(at), load(at + vector_bytes), load(at + 2 * vector_bytes),
            load(at + 3 * vector_bytes)};
  }
  PHASEBLIT_INLINE static ints normalise(ints sum) { return sum; }
  PHASEBLIT_INLINE static four_vectors in_order(const four_vectors& sums) { return sums; }
};

struct u16_lines : word_lines {
  static constexpr std::size_t sample_size = 2;
  PHASEBLIT_INLINE static ints load_one(const std::byte* at) {
    return as_ints(to_floats(load_widened<std::uint16_t>(at)));
  }
  PHASEBLIT_INLINE static four_vectors load_four(const std::byte* at, position /*pitch*/) {
    return {load_one(at), load_one(at + 2 * lanes), load_one(at + 4 * lanes),
            load_one(at + 6 * lanes)};
  }
  PHASEBLIT_INLINE static ints normalise(ints sum) {
    return as_ints(as_floats(sum) * splat(1.0F / 65535));
  }
};

struct f16_lines : word_lines {
  static constexpr std::size_t sample_size = 2;
  PHASEBLIT_INLINE static ints load_one(const std::byte* at) { return as_ints(load_halves(at)); }
  PHASEBLIT_INLINE static four_vectors load_four(const std::byte* at, position /*pitch*/) {
    return {load_one(at), load_one(at + 2 * lanes), load_one(at + 4 * lanes),
            load_one(at + 6 * lanes)};
  }
};

/// Two rows to a line. Samples come in the order that packing to bytes undoes.
struct byte_lines : word_lines {
  static constexpr std::size_t sample_size = 1;
  static constexpr std::size_t rows = 2;
  PHASEBLIT_INLINE static four_vectors load_four(const std::byte* at, position pitch) {
    const ints a = in_register(load(at));
    const ints b = in_register(load(at + pitch));
    const ints low = interleave<std::uint8_t, 0>(a, b);
    const ints high = interleave<std::uint8_t, 1>(a, b);
    const ints zero = splat_bits(0);
    return {interleave<std::uint8_t, 0>(low, zero), interleave<std::uint8_t, 1>(low, zero),
            interleave<std::uint8_t, 0>(high, zero), interleave<std::uint8_t, 1>(high, zero)};
  }
};

/// A few vectors of two output rows. Where both take a line it is loaded once, and that matters:
/// loads at the full rate of the first-level cache hold back the prefetches.
template <arithmetic_kind Sum, std::derived_from<word_lines> Lines, std::size_t Vectors>
class row_pair {
public:
  /// No earlier pair has loaded the lines from `fresh` on.
  PHASEBLIT_INLINE static void filter(const vertical_job& job, std::size_t upper_row,
                                      std::size_t lower_row, std::size_t fresh, std::size_t at) {
    const row_task& upper = job.tasks[upper_row];
    const row_task& lower = job.tasks[lower_row];
    sums a;
    sums b;
    start(job, a);
    start(job, b);
    const std::size_t gap = lower.first_line - upper.first_line;
    const std::size_t alone = gap < upper.taps ? gap : upper.taps;
    const std::size_t shared = upper.taps - alone;
    add<false>(job, upper.first_line, alone, fresh, at, a, upper.weights, b, nullptr);
    add<true>(job, lower.first_line, shared, fresh, at, a, upper.weights + alone, b, lower.weights);
    add<false>(job, lower.first_line + shared, lower.taps - shared, fresh, at, b,
               lower.weights + shared, a, nullptr);
    finish(job, a, job.out.row(upper_row), at);
    finish(job, b, job.out.row(lower_row), at);
  }

  PHASEBLIT_INLINE static void filter_one(const vertical_job& job, std::size_t row,
                                          std::size_t at) {
    sums a;
    start(job, a);
    add<false>(job, job.tasks[row].first_line, job.tasks[row].taps, SIZE_MAX, at, a,
               job.tasks[row].weights, a, nullptr);
    finish(job, a, job.out.row(row), at);
  }

private:
  using sums = registers<typename Sum::vector, Vectors>;

  PHASEBLIT_INLINE static void start(const vertical_job& job, sums& each) {
    PHASEBLIT_UNROLL
    for (auto& sum : each) {
      sum = Sum::start(job.scaling);
    }
  }

  template <bool Both>
  PHASEBLIT_INLINE static void add(const vertical_job& job, std::size_t first_line,
                                   std::size_t taps, std::size_t fresh, std::size_t at, sums& a,
                                   const std::uint32_t* a_weights, sums& b,
                                   const std::uint32_t* b_weights) {
    constexpr std::size_t cache_lines = divide_up(Vectors * lanes * Lines::sample_size, cache_line);
    const position pitch = job.lines.pitch;
    const std::byte* line = job.lines.data;
    position next =
        to_position(first_line * Lines::rows) * pitch + to_position(Lines::sample_size * at);
    for (std::size_t tap = 0; tap < taps; ++tap, next = to_position(Lines::rows) * pitch) {
      line += next;
      PHASEBLIT_OPAQUE_POINTER(line); // Or GCC keeps an offset in a register for each vector.
      if (first_line + tap >= fresh) {
        PHASEBLIT_UNROLL
        for (std::size_t i = 0; i < cache_lines * Lines::rows; ++i) {
          prefetch(line, job.distance + to_position(i / cache_lines) * pitch +
                             to_position(i % cache_lines * cache_line));
        }
      }
      const ints a_weight = splat_bits(a_weights[tap]);
      const ints b_weight = Both ? splat_bits(b_weights[tap]) : a_weight;
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < Vectors; i += 4) {
        const four_vectors four = Lines::load_four(line + i * lanes * Lines::sample_size, pitch);
        PHASEBLIT_UNROLL
        for (std::size_t j = 0; j < 4; ++j) {
          const ints samples = Both ? in_register(four.v[j]) : four.v[j];
          a[i + j] = Sum::add(a[i + j], samples, a_weight, job.scaling);
          if constexpr (Both) {
            b[i + j] = Sum::add(b[i + j], samples, b_weight, job.scaling);
          }
        }
      }
    }
  }

  PHASEBLIT_INLINE static void finish(const vertical_job& job, const sums& row, std::byte* out,
                                      std::size_t at) {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < Vectors; i += 4) {
      registers<ints, 4> four;
      PHASEBLIT_UNROLL
      for (std::size_t j = 0; j < 4; ++j) {
        four[j] = Lines::normalise(Sum::finish(row[i + j], job.scaling));
      }
      if constexpr (std::same_as<Sum, pair_sum>) {
        store_sums(job.to, out, at + i * lanes, four);
      } else {
        store_words(out + 4 * (at + i * lanes), four);
      }
    }
  }
};

/// Rows go in pairs as far as `Effort` allows, and at its full use the 32 registers that the widest
/// vectors come with. What is left over goes a row at a time.
template <arithmetic_kind Sum, std::derived_from<word_lines> Lines, effort Effort = effort::full>
void filter_rows(const vertical_job& shared_job) {
  constexpr std::size_t vectors = Effort == effort::full && lanes == 16 ? 8 : 4;
  const vertical_job job = shared_job;
  const std::size_t pairs = divide_up(job.rows, 2);
  const std::size_t source_rows = divide_up(job.source_ahead.rows, pairs);
  std::size_t fresh = job.distance != 0 ? 0 : SIZE_MAX;
  for (std::size_t pair = 0; pair < pairs; ++pair) {
    // An odd row out is its own partner.
    const std::size_t upper = 2 * pair;
    const std::size_t lower = upper + 1 < job.rows ? upper + 1 : upper;
    job.source_ahead.fetch(pair * source_rows, source_rows);
    job.sink_ahead.fetch(upper, 2);
    std::size_t at = 0;
    if constexpr (Effort != effort::least) {
      for (; at + vectors * lanes <= job.samples; at += vectors * lanes) {
        row_pair<Sum, Lines, vectors>::filter(job, upper, lower, fresh, at);
      }
    }
    if constexpr (Effort == effort::least || vectors * lanes > block_samples) {
      for (; at < job.samples; at += 4 * lanes) {
        for (std::size_t row = upper; row <= lower; ++row) {
          row_pair<Sum, Lines, 4>::filter_one(job, row, at);
        }
      }
    }
    fresh = job.distance != 0 ? job.tasks[lower].first_line + job.tasks[lower].taps : SIZE_MAX;
  }
}

PHASEBLIT_INLINE void store_interleaved(std::byte* out, ints a, ints b) {
  store(out, interleave<std::uint16_t, 0>(a, b));
  store(out + vector_bytes, interleave<std::uint16_t, 1>(a, b));
}

/// Samples come out in the order of `byte_lines`.
inline void pair_halfwords(const_tile rows, tile lines, std::size_t samples, std::size_t count) {
  for (std::size_t y = 0; y < count; ++y) {
    const std::byte* upper = rows.row(2 * y);
    std::byte* out = lines.row(y);
    for (std::size_t at = 0; at < 2 * samples; at += 2 * vector_bytes) {
      const std::byte* lower = upper + rows.pitch;
      const registers<ints, 2> a{load(upper + at), load(upper + at + vector_bytes)};
      const registers<ints, 2> b{load(lower + at), load(lower + at + vector_bytes)};
      store_interleaved(out + 2 * at, alternate_cells<0>(a[0], a[1]),
                        alternate_cells<0>(b[0], b[1]));
      store_interleaved(out + 2 * at + 2 * vector_bytes, alternate_cells<1>(a[0], a[1]),
                        alternate_cells<1>(b[0], b[1]));
    }
  }
}
