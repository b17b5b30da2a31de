// The vertical pass.

// Each kind of lines says how to load two vectors of samples, and what is left to do to their sum.

struct word_lines {
  static constexpr std::size_t sample_size = 4;
  static constexpr std::size_t rows = 1;
  PHASEBLIT_INLINE static std::array<ints, 2> load_two(const std::byte* at, position /*pitch*/) {
    return {load(at), load(at + vector_bytes)};
  }
  PHASEBLIT_INLINE static ints normalise(ints sum) { return sum; }
};

struct u16_lines : word_lines {
  static constexpr std::size_t sample_size = 2;
  PHASEBLIT_INLINE static std::array<ints, 2> load_two(const std::byte* at, position /*pitch*/) {
    return {as_ints(to_floats(load_widened<std::uint16_t>(at))),
            as_ints(to_floats(load_widened<std::uint16_t>(at + 2 * lanes)))};
  }
  PHASEBLIT_INLINE static ints normalise(ints sum) {
    return as_ints(as_floats(sum) * splat(1.0F / 65535));
  }
};

struct f16_lines : word_lines {
  static constexpr std::size_t sample_size = 2;
  PHASEBLIT_INLINE static std::array<ints, 2> load_two(const std::byte* at, position /*pitch*/) {
    return {as_ints(load_halves(at)), as_ints(load_halves(at + 2 * lanes))};
  }
};

/// Two rows to a line. Samples come in the order that `pack` undoes.
struct byte_lines : word_lines {
  static constexpr std::size_t sample_size = 1;
  static constexpr std::size_t rows = 2;
  PHASEBLIT_INLINE static std::array<ints, 2> load_two(const std::byte* at, position pitch) {
    const ints a = load_widened<std::uint8_t, std::int16_t>(at);
    const ints b = load_widened<std::uint8_t, std::int16_t>(at + pitch);
    return {interleave<std::uint16_t, 0>(a, b), interleave<std::uint16_t, 1>(a, b)};
  }
};

/// A stretch of two output rows. Where both take a line it is loaded once, and that matters: loads
/// at the full rate of the first-level cache hold back the prefetches.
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
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < Vectors; ++i) {
      a[i] = b[i] = Sum::start(job.scaling);
    }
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

private:
  using sums = std::array<typename Sum::vector, Vectors>;

  template <bool Both>
  PHASEBLIT_INLINE static void add(const vertical_job& job, std::size_t first_line,
                                   std::size_t taps, std::size_t fresh, std::size_t at, sums& a,
                                   const std::uint32_t* a_weights, sums& b,
                                   const std::uint32_t* b_weights) {
    constexpr std::size_t cache_lines = divide_up(Vectors * lanes * Lines::sample_size, cache_line);
    const position pitch = job.lines.pitch;
    for (std::size_t tap = 0; tap < taps; ++tap) {
      const std::byte* line =
          job.lines.row((first_line + tap) * Lines::rows) + Lines::sample_size * at;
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
      for (std::size_t i = 0; i < Vectors; i += 2) {
        const auto [first, second] = Lines::load_two(line + i * lanes * Lines::sample_size, pitch);
        if constexpr (Both) {
          add_to_both(job, first, a[i], a_weight, b[i], b_weight);
          add_to_both(job, second, a[i + 1], a_weight, b[i + 1], b_weight);
        } else {
          a[i] = Sum::add(a[i], first, a_weight, job.scaling);
          a[i + 1] = Sum::add(a[i + 1], second, a_weight, job.scaling);
        }
      }
    }
  }

  PHASEBLIT_INLINE static void add_to_both(const vertical_job& job, ints samples,
                                           typename Sum::vector& a, ints a_weight,
                                           typename Sum::vector& b, ints b_weight) {
    samples = in_register(samples);
    a = Sum::add(a, samples, a_weight, job.scaling);
    b = Sum::add(b, samples, b_weight, job.scaling);
  }

  PHASEBLIT_INLINE static void finish(const vertical_job& job, const sums& row, std::byte* out,
                                      std::size_t at) {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < Vectors; i += 4) {
      std::array<ints, 4> four;
      PHASEBLIT_UNROLL
      for (std::size_t j = 0; j < 4; ++j) {
        four[j] = Lines::normalise(Sum::finish(row[i + j], job.scaling));
      }
      store_sums(std::same_as<Sum, pair_sum> ? job.to : narrowing::words, out, at + i * lanes,
                 four);
    }
  }
};

/// With `Wide`, it uses the 32 registers that the widest vectors come with.
template <arithmetic_kind Sum, std::derived_from<word_lines> Lines, bool Wide = true>
void filter_rows(const vertical_job& shared_job) {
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
    if constexpr (Wide && lanes == 16) {
      for (; at + 8 * lanes <= job.samples; at += 8 * lanes) {
        row_pair<Sum, Lines, 8>::filter(job, upper, lower, fresh, at);
      }
    }
    for (; at < job.samples; at += 4 * lanes) {
      row_pair<Sum, Lines, 4>::filter(job, upper, lower, fresh, at);
    }
    fresh = job.distance != 0 ? job.tasks[lower].first_line + job.tasks[lower].taps : SIZE_MAX;
  }
}
