// The two passes of a sum of separable terms, when it goes across first; and the table of all its
// loops.

/// One vector of four rows from `top`, for `Terms` terms that share each pick.
template <arithmetic_kind Sum, bool Picks, std::size_t Terms>
PHASEBLIT_INLINE void filter_vector_of_terms(const across_job& job, std::size_t v, std::size_t top,
                                             std::size_t first_term) {
  constexpr std::size_t rows = 4;
  constexpr bool is_integer = std::same_as<Sum, pair_sum>;
  const std::size_t step_size = vector_bytes * (job.terms + (Picks ? 1 : 0));
  const auto* words =
      reinterpret_cast<const std::byte*>(job.words + job.entries[v].words + lanes * first_term);
  const std::byte* const end = words + job.walk.steps * step_size;
  const std::byte* in = job.in.row(top) + (to_position(job.entries[v].offset) + job.offset);
  registers<typename Sum::vector, Terms * rows> sums;
  PHASEBLIT_UNROLL
  for (auto& sum : sums) {
    sum = Sum::start(job.scaling);
  }
  do {
    PHASEBLIT_UNROLL
    for (std::size_t row = 0; row < rows; ++row) {
      PHASEBLIT_OPAQUE_POINTER(in); // Or GCC keeps a pointer for each row.
      ints samples = load_cell(in + to_position(row) * job.in.pitch);
      if constexpr (is_integer) {
        // Products need a register, so the weights are loaded at each use.
        PHASEBLIT_OPAQUE_POINTER(words);
      }
      samples = in_register(
          Picks ? shuffle(samples, load(words + vector_bytes * (job.terms - first_term)))
                : samples);
      PHASEBLIT_UNROLL
      for (std::size_t term = 0; term < Terms; ++term) {
        sums[term * rows + row] =
            Sum::add(sums[term * rows + row], samples, load(words + vector_bytes * term), {});
      }
    }
    in += job.walk.stride;
  } while ((words += step_size) != end);

  constexpr std::size_t line_rows = is_integer ? 2 : 1;
  std::byte* out = job.out.row(top / line_rows) + first_term * job.term_bytes + v * vector_bytes;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < Terms * rows; i += line_rows) {
    out += i != 0 && i % rows == 0 ? job.term_bytes : 0;
    PHASEBLIT_OPAQUE_POINTER(out);
    std::byte* line = out + to_position(i % rows / line_rows) * job.out.pitch;
    if constexpr (is_integer) {
      store(line, packed_rows::pair(sums[i], sums[i + 1], job.scaling.shift));
    } else {
      store_floats(line, sums[i]);
    }
  }
}

/// For two terms or more.
template <arithmetic_kind Sum, bool Picks>
void filter_terms_across(const across_job& shared_job) {
  const across_job job = shared_job;

  for (std::size_t v = 0; v < job.vectors; ++v) {

    for (std::size_t top = 0; top < across_rows; top += 4) {
      // Three at a time, but never one alone.
      std::size_t term = 0;
      for (; job.terms - term > 4 || job.terms - term == 3; term += 3) {
        filter_vector_of_terms<Sum, Picks, 3>(job, v, top, term);
      }
      for (; term < job.terms; term += 2) {
        filter_vector_of_terms<Sum, Picks, 2>(job, v, top, term);
      }
    }
  }
}

inline void find_shares(const shares_job& shared_job) {
  const shares_job job = shared_job;
  for (std::size_t at = 0; at < job.samples; at += 4 * lanes) {
    four_floats totals{splat(0), splat(0), splat(0), splat(0)};
    for (std::size_t term = 0; term < job.terms; ++term) {
      add_line<fused_sum>(totals, reinterpret_cast<const std::byte*>(job.across.of(term) + at),
                          as_ints(splat(*job.down.of(term))));
    }
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      store_floats(job.out + at + i * lanes, splat(1) / totals[i]);
    }
  }
}

/// It makes a narrow column of all the rows together, whose lines then stay in the first-level
/// cache.
template <arithmetic_kind Sum>
void sum_ring_terms(const down_job* rows, std::size_t count, const_tile shares) {
  constexpr std::size_t vectors = 8;
  constexpr sample_form form = std::same_as<Sum, pair_sum> ? sample_form::u8 : sample_form::f32;
  const std::size_t samples = rows->samples;
  for (std::size_t done = 0; done < samples; done += vectors * lanes) {
    // A row that is not whole vectors ends by making some samples again.
    const std::size_t at = (std::min)(done, samples - vectors * lanes);
    const std::size_t offset = 4 * (rows->first_sample + at);
    for (std::size_t y = 0; y < count; ++y) {
      const down_job& row = rows[y];
      registers<typename Sum::vector, vectors> sums;
      PHASEBLIT_UNROLL
      for (auto& sum : sums) {
        sum = Sum::start({});
      }
      std::size_t tap = 0;
      do {
        add_line<Sum>(sums, row.lines[tap] + offset, splat_bits(row.weights[tap]));
      } while (++tap < row.taps);
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < vectors; ++i) {
        sums[i] = scale_by_share(sums[i], load_floats(shares.row(y) + 4 * (at + i * lanes)));
      }
      store_form(form, row.out + at * size_of(form), sums, {}, row.distance);
    }
  }
}

/// Levels with wider windows do not compile them.
template <arithmetic_kind Sum = fused_sum, arithmetic_kind Pairs = pair_sum>
constexpr row_term_loops row_terms() {
  if constexpr (window<4>::bytes == 16) {

    return {filter_terms_across<Sum, true>,
            filter_terms_across<Sum, false>,
            filter_terms_across<Pairs, true>,
            find_shares,
            sum_ring_terms<Sum>,
            sum_ring_terms<Pairs>};
  } else {
    return {};
  }
}

inline constexpr term_loops term_table{
    {vertical_terms_loop_for<3>, vertical_terms_loop_for<4>, vertical_terms_loop_for<5>},
    {filter_terms<fused_sum, 1>, filter_terms<fused_sum, 2>, filter_terms<fused_sum, 3>,
     filter_terms<fused_sum, 4>},
    {filter_terms<pair_sum, 1>, filter_terms<pair_sum, 2>, filter_terms<pair_sum, 3>,
     filter_terms<pair_sum, 4>},
    row_terms()};
