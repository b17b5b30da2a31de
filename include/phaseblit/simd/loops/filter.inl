// The two passes. Both take each lane's taps in order, one at a time, so that a result does not
// depend on the vector width or on where a tile starts.

template <bool Fused>
struct float_sum {
  using vector = floats;
  PHASEBLIT_INLINE static floats start(sum_scaling /*scaling*/) { return splat(0); }
  PHASEBLIT_INLINE static floats add(floats sum, ints samples, ints weight) {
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
  PHASEBLIT_INLINE static ints add(ints sum, ints samples, ints weights) {
    return dot_pairs(sum, samples, weights);
  }
  PHASEBLIT_INLINE static ints finish(ints sum, sum_scaling scaling) {
    return sum >> scaling.shift;
  }
};

template <class Sum>
concept arithmetic_kind = requires(sum_scaling scaling) {
  typename Sum::vector;
  Sum::start(scaling);
};

/// Stores block number `index` of a row.
template <narrowing To>
PHASEBLIT_INLINE void store_block(std::byte* row, std::size_t index,
                                  const std::array<ints, 4>& sums) {
  if constexpr (To == narrowing::words) {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      store(row + (4 * index + i) * vector_bytes, sums[i]);
    }
  } else {
    const ints low = pack<std::int16_t>(sums[0], sums[1]);
    const ints high = pack<std::int16_t>(sums[2], sums[3]);
    if constexpr (To == narrowing::halfwords) {
      store(row + 2 * index * vector_bytes, low);
      store(row + (2 * index + 1) * vector_bytes, high);
    } else {
      store(row + index * vector_bytes, uncentre_bytes(join<std::int8_t>(low, high)));
    }
  }
}

template <arithmetic_kind Sum, narrowing To, std::size_t Blocks>
PHASEBLIT_INLINE void filter_blocks(const row_task& task, std::size_t first, sum_scaling scaling) {
  std::array<typename Sum::vector, 4 * Blocks> sums;
  PHASEBLIT_UNROLL
  for (auto& sum : sums) {
    sum = Sum::start(scaling);
  }
  for (std::size_t tap = 0; tap < task.taps; ++tap) {
    const ints weight = splat_bits(task.weights[tap]);
    const std::byte* line = task.lines[tap] + first * 4 * vector_bytes;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4 * Blocks; ++i) {
      sums[i] = Sum::add(sums[i], load(line + i * vector_bytes), weight);
    }
  }
  std::byte* out = task.out;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4 * Blocks; i += 4) {
    store_block<To>(out, first + i / 4,
                    {Sum::finish(sums[i], scaling), Sum::finish(sums[i + 1], scaling),
                     Sum::finish(sums[i + 2], scaling), Sum::finish(sums[i + 3], scaling)});
  }
}

/// The vertical pass. Every row of the job takes its turn at a stretch of the lines while that is
/// in the first-level cache.
template <arithmetic_kind Sum, narrowing To>
void filter_rows(const vertical_job& shared_job) {
  const vertical_job job = shared_job;
  for (std::size_t first = 0; first < job.blocks; first += 2) {
    for (std::size_t row = 0; row < job.task_count; ++row) {
      const row_task& task = job.tasks[row];
      job.ahead->fetch(task.taps * lanes / 16 + 1);
      if (first + 1 < job.blocks) {
        filter_blocks<Sum, To, 2>(task, first, job.scaling);
      } else {
        filter_blocks<Sum, To, 1>(task, first, job.scaling);
      }
    }
  }
}

/// The horizontal pass, with enough outputs at once to hide the latency of each sum.
template <arithmetic_kind Sum, std::size_t Channels>
void filter_columns(const horizontal_job& shared_job) {
  constexpr std::size_t group = Channels <= 2 ? output_group : output_group / 2;
  constexpr std::size_t unit_bytes = Channels * vector_bytes;
  const horizontal_job job = shared_job;
  for (std::size_t first = 0; first < job.outputs; first += group) {
    std::array<const std::byte*, group> columns;
    std::array<const std::uint32_t*, group> weights;
    std::array<typename Sum::vector, group * Channels> sums;
    PHASEBLIT_UNROLL
    for (std::size_t o = 0; o < group; ++o) {
      const table_entry entry = job.entries[first + o];
      columns[o] = job.columns + (to_position(entry.first * unit_bytes) + job.offset);
      weights[o] = job.weights + entry.words;
    }
    PHASEBLIT_UNROLL
    for (auto& sum : sums) {
      sum = Sum::start(job.scaling);
    }
    job.ahead->fetch(job.taps * lanes / 16 + 1);
    for (std::size_t tap = 0; tap < job.taps; ++tap) {
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < group * Channels; ++i) {
        const std::byte* column =
            columns[i / Channels] + tap * unit_bytes + i % Channels * vector_bytes;
        sums[i] = Sum::add(sums[i], load(column), splat_bits(weights[i / Channels][tap]));
      }
    }
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < group * Channels; ++i) {
      store(job.out + first * unit_bytes + i * vector_bytes, Sum::finish(sums[i], job.scaling));
    }
  }
}

/// Kahan's compensated sum, which keeps thousands of taps within the contract.
inline void merge_floats(const std::byte* partial, std::byte* total, std::byte* carry,
                         std::size_t vectors) {
  for (std::size_t at = 0; at < vectors * vector_bytes; at += vector_bytes) {
    const floats before = load_floats(total + at);
    const floats addend = opaque(load_floats(partial + at) + load_floats(carry + at));
    const floats after = opaque(before + addend);
    store_floats(total + at, after);
    store_floats(carry + at, addend - opaque(after - before));
  }
}

inline void merge_ints(const std::byte* partial, std::byte* total, std::byte* /*carry*/,
                       std::size_t vectors) {
  for (std::size_t at = 0; at < vectors * vector_bytes; at += vector_bytes) {
    store(total + at, load(total + at) + load(partial + at));
  }
}

/// Finishes sums that were merged from parts.
template <narrowing To>
void narrow_row(const std::byte* totals, std::byte* out, std::size_t blocks, sum_scaling scaling) {
  for (std::size_t index = 0; index < blocks; ++index) {
    std::array<ints, 4> sums;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      sums[i] = pair_sum::finish(
          load(totals + (4 * index + i) * vector_bytes) + pair_sum::start(scaling), scaling);
    }
    store_block<To>(out, index, sums);
  }
}
