// The two passes. Both take each lane's taps in order, one at a time, so that a result does not
// depend on the vector width or on where a tile starts.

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
  PHASEBLIT_INLINE static floats start(sum_scaling /*scaling*/) {
    return as_floats(splat_bits(0x7f800000));
  }
  PHASEBLIT_INLINE static floats add(floats least, ints samples, ints mark, sum_scaling scaling) {
    // An unmarked tap becomes all ones, which is a NaN.
    return smaller(as_floats(finish(as_floats(samples), scaling) | (mark ^ splat_bits(~0U))),
                   least);
  }
  PHASEBLIT_INLINE static ints finish(floats least, sum_scaling scaling) {
    return as_ints(least) ^ splat_bits(static_cast<std::uint32_t>(scaling.bias));
  }
};

template <class Sum>
concept arithmetic_kind = requires(sum_scaling scaling) {
  typename Sum::vector;
  Sum::start(scaling);
};

/// Stores four vectors of sums, which start `at` samples along `row`.
template <narrowing To>
PHASEBLIT_INLINE void store_sums(std::byte* row, std::size_t at, const std::array<ints, 4>& sums) {
  if constexpr (To == narrowing::words) {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      store(row + 4 * at + i * vector_bytes, sums[i]);
    }
  } else {
    const ints low = pack<std::int16_t>(sums[0], sums[1]);
    const ints high = pack<std::int16_t>(sums[2], sums[3]);
    if constexpr (To == narrowing::halfwords) {
      store(row + 2 * at, low);
      store(row + 2 * at + vector_bytes, high);
    } else {
      store(row + at, uncentre_bytes(join<std::int8_t>(low, high)));
    }
  }
}

template <arithmetic_kind Sum, narrowing To, std::size_t Vectors>
PHASEBLIT_INLINE void filter_rows_by(const vertical_job& job) {
  const std::size_t rows_ahead = divide_up(job.ahead.rows, job.rows);
  for (std::size_t row = 0; row < job.rows; ++row) {
    const row_task task = job.tasks[row];
    std::byte* out = job.out.row(row);
    job.ahead.fetch(row * rows_ahead, rows_ahead);
    for (std::size_t at = 0; at < job.samples; at += Vectors * lanes) {
      std::array<typename Sum::vector, Vectors> sums;
      PHASEBLIT_UNROLL
      for (auto& sum : sums) {
        sum = Sum::start(job.scaling);
      }
      const std::byte* line = job.lines.row(task.first_line) + 4 * at;
      std::size_t tap = 0;
      do {
        const ints weight = splat_bits(task.weights[tap]);
        PHASEBLIT_UNROLL
        for (std::size_t i = 0; i < Vectors; ++i) {
          sums[i] = Sum::add(sums[i], load(line + i * vector_bytes), weight, job.scaling);
        }
        line += job.lines.pitch;
      } while (++tap < task.taps);
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < Vectors; i += 4) {
        store_sums<To>(out, at + i * lanes,
                       {Sum::finish(sums[i], job.scaling), Sum::finish(sums[i + 1], job.scaling),
                        Sum::finish(sums[i + 2], job.scaling),
                        Sum::finish(sums[i + 3], job.scaling)});
      }
    }
  }
}

/// The vertical pass, with enough sums at once to hide the latency of each.
template <arithmetic_kind Sum, narrowing To>
void filter_rows(const vertical_job& shared_job) {
  const vertical_job job = shared_job;
  if constexpr (8 * lanes > block_samples) {
    if (job.samples % (8 * lanes) != 0) {
      filter_rows_by<Sum, To, 12>(job);
      return;
    }
  }
  filter_rows_by<Sum, To, 8>(job);
}

/// The horizontal pass. A unit's vectors share a weight, and several outputs go at once where that
/// is too few sums. The loop for one channel also takes any number, one at a time.
template <arithmetic_kind Sum, std::size_t Channels>
void filter_columns(const horizontal_job& shared_job) {
  const std::size_t unit_bytes = (Channels == 1 ? shared_job.channels : Channels) * column_bytes;
  constexpr std::size_t unit_vectors = Channels * column_bytes / vector_bytes;
  constexpr std::size_t width = unit_vectors > 12 ? unit_vectors / 2 : unit_vectors;
  constexpr std::size_t group = width <= 2 ? output_group : (width <= 4 ? 2 : 1);
  const horizontal_job job = shared_job;
  for (std::size_t part = 0; part < unit_bytes; part += width * vector_bytes) {
    for (std::size_t first = 0; first < job.outputs; first += group) {
      std::array<const std::byte*, group> columns;
      std::array<const std::uint32_t*, group> weights;
      std::array<typename Sum::vector, group * width> sums;
      PHASEBLIT_UNROLL
      for (std::size_t o = 0; o < group; ++o) {
        const table_entry entry = job.entries[first + o];
        columns[o] = job.columns + (to_position(entry.first * unit_bytes + part) + job.offset);
        weights[o] = job.weights + entry.words;
      }
      PHASEBLIT_UNROLL
      for (auto& sum : sums) {
        sum = Sum::start(job.scaling);
      }
      std::size_t tap = 0;
      do {
        PHASEBLIT_UNROLL
        for (std::size_t o = 0; o < group; ++o) {
          const ints weight = splat_bits(weights[o][tap]);
          PHASEBLIT_UNROLL
          for (std::size_t i = 0; i < width; ++i) {
            sums[o * width + i] = Sum::add(sums[o * width + i], load(columns[o] + i * vector_bytes),
                                           weight, job.scaling);
          }
          columns[o] += unit_bytes;
        }
      } while (++tap < job.taps);
      std::byte* out = job.out + first * unit_bytes + part;
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < group * width; ++i) {
        store(out + i / width * unit_bytes + i % width * vector_bytes,
              Sum::finish(sums[i], job.scaling));
      }
    }
  }
}

/// Kahan's compensated sum, which keeps thousands of taps within the contract.
inline void merge_floats(const std::byte* partial, std::byte* total, std::byte* carry,
                         std::size_t bytes, sum_scaling /*scaling*/) {
  for (std::size_t at = 0; at < bytes; at += vector_bytes) {
    const floats before = load_floats(total + at);
    const floats addend = opaque(load_floats(partial + at) + load_floats(carry + at));
    const floats after = opaque(before + addend);
    store_floats(total + at, after);
    store_floats(carry + at, addend - opaque(after - before));
  }
}

inline void merge_ints(const std::byte* partial, std::byte* total, std::byte* /*carry*/,
                       std::size_t bytes, sum_scaling /*scaling*/) {
  for (std::size_t at = 0; at < bytes; at += vector_bytes) {
    store(total + at, load(total + at) + load(partial + at));
  }
}

inline void merge_extremes(const std::byte* partial, std::byte* total, std::byte* /*carry*/,
                           std::size_t bytes, sum_scaling scaling) {
  for (std::size_t at = 0; at < bytes; at += vector_bytes) {
    const floats least = as_floats(extreme::finish(load_floats(total + at), scaling));
    store(total + at,
          extreme::finish(extreme::add(least, load(partial + at), splat_bits(~0U), scaling),
                          scaling));
  }
}

/// Finishes integer sums that were merged from parts.
template <narrowing To>
void narrow_row(const std::byte* totals, std::byte* out, std::size_t samples, sum_scaling scaling) {
  for (std::size_t at = 0; at < samples; at += 4 * lanes) {
    std::array<ints, 4> sums;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      sums[i] = pair_sum::finish(
          load(totals + 4 * at + i * vector_bytes) + pair_sum::start(scaling), scaling);
    }
    store_sums<To>(out, at, sums);
  }
}
