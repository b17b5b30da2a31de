// The two passes of a sum of separable terms.

/// A block of one output row, for `Terms` terms that share each load.
template <std::size_t Terms>
PHASEBLIT_INLINE void filter_block_of_terms(const vertical_job& job, std::size_t first_term,
                                            std::size_t row, std::size_t at) {
  const row_task* tasks = job.tasks + first_term * band_rows + row;
  registers<floats, 4 * Terms> sums;
  PHASEBLIT_UNROLL
  for (std::size_t term = 0; term < Terms; ++term) {
    sums[4 * term] = sums[4 * term + 1] = sums[4 * term + 2] = sums[4 * term + 3] = splat(0);
  }
  const std::byte* line = job.lines.row(tasks->first_line) + at;
  std::size_t tap = 0;
  do {
    registers<ints, Terms> weights;
    PHASEBLIT_UNROLL
    for (std::size_t term = 0; term < Terms; ++term) {
      weights[term] = in_register(splat_bits(tasks[term * band_rows].weights[tap]));
    }
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      const ints samples = in_register(load(line + i * vector_bytes));
      PHASEBLIT_UNROLL
      for (std::size_t term = 0; term < Terms; ++term) {
        sums[4 * term + i] = fused_sum::add(sums[4 * term + i], samples, weights[term], {});
      }
    }
    line += job.lines.pitch;
  } while (++tap < tasks->taps);
  PHASEBLIT_UNROLL
  for (std::size_t term = 0; term < Terms; ++term) {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      store_floats(job.out.row((first_term + term) * band_rows + row) + at + i * vector_bytes,
                   sums[4 * term + i]);
    }
  }
}

/// At least `Terms` terms. The last group overlaps the one before if it must. Integers gain nothing
/// from this: they are bound by their multiplies.
template <std::size_t Terms>
void filter_rows_of_terms(const vertical_job& shared_job, std::size_t terms) {
  const vertical_job job = shared_job;
  const std::size_t bytes = job.samples * sizeof(float);
  const std::size_t source_rows = divide_up(job.source_ahead.rows, job.rows);
  for (std::size_t row = 0, fetched = 0; row < job.rows; ++row) {
    job.source_ahead.fetch(row * source_rows, source_rows);
    for (; job.distance != 0 && fetched < job.tasks[row].first_line + job.tasks[row].taps;
         ++fetched) {
      for (std::size_t at = 0; at < bytes; at += cache_line) {
        prefetch(job.lines.row(fetched) + at, job.distance);
      }
    }
    for (std::size_t at = 0; at < bytes; at += 4 * vector_bytes) {
      for (std::size_t term = 0; term < terms; term += Terms) {
        filter_block_of_terms<Terms>(job, term + Terms < terms ? term : terms - Terms, row, at);
      }
    }
  }
}

/// Sixteen registers hold the sums of three terms, if no product needs one.
template <std::size_t Terms>
inline constexpr vertical_terms_loop vertical_terms_loop_for = has_32_registers ||
                                                                       (has_fma && Terms <= 3)
                                                                   ? filter_rows_of_terms<Terms>
                                                                   : nullptr;

PHASEBLIT_INLINE floats scale_by_share(floats sum, floats share) { return sum * share; }

/// Rounds by adding a float whose last bit is 1, and centres on zero for the step to bytes.
PHASEBLIT_INLINE ints scale_by_share(ints sum, floats share) {
  return as_ints(multiply_add(to_floats(sum), share, splat(0x1.8p23F - 128))) -
         as_ints(splat(0x1.8p23F));
}

/// The horizontal pass ends by dividing each output by its weight.
template <arithmetic_kind Sum, std::size_t Channels>
class term_group {
public:
  /// The vectors of each column that it makes at once.
  static constexpr std::size_t parts = lanes == 8 ? 2 : 1;
  static constexpr std::size_t width = Channels * parts;
  static constexpr std::size_t outputs =
      width <= 2 || lanes == 16 ? output_group : (width <= 4 ? 2 : 1);

  /// Makes the vectors from byte `part` of each column, for the outputs from `first`.
  PHASEBLIT_INLINE static void filter(const horizontal_job& job, const term_job& terms,
                                      std::size_t first, std::size_t part) {
    sums totals;
    clear(totals);
    for (std::size_t term = 0; term < terms.count; ++term) {
      const position offset = job.offset + to_position(part + term * terms.column_step);
      const std::uint32_t* weights = job.weights + term * terms.word_step;
      if constexpr (std::same_as<Sum, pair_sum>) {
        add(job, first, offset, weights, job.taps, totals);
        PHASEBLIT_UNROLL
        for (auto& total : totals) {
          total = in_register(total); // Or GCC keeps a copy of each sum for the outer loop.
        }
      } else {
        for (std::size_t tap = 0; tap < job.taps; tap += longest_float_sum) {
          sums partial;
          clear(partial);
          add(job, first, offset + to_position(tap * unit_bytes), weights + tap,
              job.taps - tap < longest_float_sum ? job.taps - tap : longest_float_sum, partial);
          PHASEBLIT_UNROLL
          for (std::size_t i = 0; i < outputs * width; ++i) {
            totals[i] = totals[i] + partial[i];
          }
        }
      }
    }
    finish(job, terms, first, part, totals);
  }

private:
  static constexpr std::size_t unit_bytes = Channels * column_bytes;
  using sums = registers<typename Sum::vector, outputs * width>;

  static constexpr std::size_t offset_of(std::size_t vector) {
    return vector / parts * column_bytes + vector % parts * vector_bytes;
  }

  PHASEBLIT_INLINE static void clear(sums& each) {
    PHASEBLIT_UNROLL
    for (auto& sum : each) {
      sum = Sum::start({});
    }
  }

  PHASEBLIT_INLINE static void add(const horizontal_job& job, std::size_t first, position offset,
                                   const std::uint32_t* weights, std::size_t taps, sums& each) {
    registers<const std::byte*, outputs> columns;
    registers<const std::uint32_t*, outputs> own;
    PHASEBLIT_UNROLL
    for (std::size_t o = 0; o < outputs; ++o) {
      const table_entry entry = job.entries[first + o];
      columns[o] = job.columns + (to_position(entry.first * unit_bytes) + offset);
      own[o] = weights + entry.words;
    }
    std::size_t tap = 0;
    do {
      PHASEBLIT_UNROLL
      for (std::size_t o = 0; o < outputs; ++o) {
        const ints weight = splat_bits(own[o][tap]);
        PHASEBLIT_UNROLL
        for (std::size_t i = 0; i < width; ++i) {
          each[o * width + i] =
              Sum::add(each[o * width + i], load(columns[o] + offset_of(i)), weight, {});
        }
        columns[o] += unit_bytes;
      }
    } while (++tap < taps);
  }

  PHASEBLIT_INLINE static void finish(const horizontal_job& job, const term_job& terms,
                                      std::size_t first, std::size_t part, const sums& each) {
    PHASEBLIT_UNROLL
    for (std::size_t o = 0; o < outputs; ++o) {
      registers<floats, parts> weights;
      PHASEBLIT_UNROLL
      for (auto& weight : weights) {
        weight = splat(0);
      }
      for (std::size_t term = 0; term < terms.count; ++term) {
        PHASEBLIT_UNROLL
        for (std::size_t p = 0; p < parts; ++p) {
          weights[p] = multiply_add(load_floats(terms.down.of(term) + part / 4 + p * lanes),
                                    splat(terms.across.of(term)[first + o]), weights[p]);
        }
      }
      PHASEBLIT_UNROLL
      for (auto& weight : weights) {
        weight = splat(1) / weight;
      }
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < width; ++i) {
        store(job.out + (first + o) * unit_bytes + offset_of(i) + part,
              Sum::finish(scale_by_share(each[o * width + i], weights[i % parts]), {}));
      }
    }
  }
};

template <arithmetic_kind Sum, std::size_t Channels>
void filter_terms(const horizontal_job& shared_job, const term_job& shared_terms) {
  using group = term_group<Sum, Channels>;
  const horizontal_job job = shared_job;
  const term_job terms = shared_terms;
  for (std::size_t first = 0; first < job.outputs; first += group::outputs) {
    for (std::size_t part = 0; part < column_bytes; part += group::parts * vector_bytes) {
      group::filter(job, terms, first, part);
    }
  }
}
