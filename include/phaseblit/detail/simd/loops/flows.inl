// The loops of ringless filters. They serve the scalar level too. Only exact products are fused, so
// every level gives the same bits.

/// So many vectors lie in one column, and are worked on together.
inline constexpr std::size_t column_vectors = lanes < 4 ? 4 : band_rows / lanes;

template <std::size_t Width>
PHASEBLIT_INLINE void sum_taps(const tapped_lines& in, const tap_run& run,
                               registers<floats, Width>& totals) {
  registers<floats, Width> sums;
  PHASEBLIT_UNROLL
  for (floats& sum : sums) {
    sum = splat(0);
  }
  const std::byte* line = in.start_of(run);
  const float* weight = in.weights + run.weights;
  for (const float* end = weight + run.count; weight != end; ++weight, line += in.lines.pitch) {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < Width; ++i) {
      sums[i] = load_floats(line + i * vector_bytes) * splat(*weight) + sums[i];
    }
  }
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < Width; ++i) {
    totals[i] = sums[i];
  }
}

inline void sum_lines(const line_sum_job& shared_job) {
  const line_sum_job job = shared_job;
  for (std::size_t o = 0; o < job.outputs; ++o) {

    for (std::size_t at = 0; at < job.bytes; at += column_vectors * vector_bytes) {

      registers<floats, column_vectors> sums;
      sum_taps(job.in.from(at), job.runs[o], sums);
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < column_vectors; ++i) {
        store_floats(job.out.row(o) + at + i * vector_bytes, sums[i]);
      }
    }
  }
}

PHASEBLIT_INLINE floats finite_or_zero(floats a) {
  return as_floats(as_ints(a) & ((as_ints(magnitude(a)) - splat_bits(0x7f800000)) >> 31));
}

/// An output before any light has flowed.
struct flow_cell {
  floats value;
  floats low;
  floats high;
  /// How far it may rise, and how far it may fall.
  floats rise;
  floats fall;
};

PHASEBLIT_INLINE flow_cell cell_within(floats value, floats low, floats high) {
  return {value, low, high, high - value, value - low};
}

template <std::size_t Width>
struct sample_ranges {
  PHASEBLIT_INLINE void take(const tapped_lines& in, const tap_run& run) {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < Width; ++i) {
      low[i] = endless_float();
      high[i] = negated(low[i]);
    }
    const std::byte* line = in.start_of(run);
    for (std::size_t left = run.count; left != 0; --left, line += in.lines.pitch) {
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < Width; ++i) {
        const floats value = load_floats(line + i * vector_bytes);
        low[i] = smaller(value, low[i]);
        high[i] = larger(value, high[i]);
      }
    }
  }

  /// An assignment would go through memory, in parts smaller than a vector.
  PHASEBLIT_INLINE void set(const sample_ranges& other) {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < Width; ++i) {
      low[i] = other.low[i];
      high[i] = other.high[i];
    }
  }

  registers<floats, Width> low;
  registers<floats, Width> high;
};

/// What the source says of one output.
template <std::size_t Width>
struct flow_sums {
  PHASEBLIT_INLINE void take_sums(const tapped_lines& in, const flow_entry& entry) {
    sum_taps(in, entry.flow, flow);
    sum_taps(in, entry.safe, safe);
  }

  PHASEBLIT_INLINE void take(const tapped_lines& in, const flow_entry& entry) {
    take_sums(in, entry);
    sample_ranges<Width> found;
    found.take(in, entry.neighbours);
    range.set(found);
  }

  /// The weights are rounded, so a flat image would be a little out of its own range.
  [[nodiscard]] PHASEBLIT_INLINE flow_cell cell(std::size_t i) const {
    return cell_within(limit(safe[i], range.low[i], range.high[i]), range.low[i], range.high[i]);
  }

  /// A NaN stops the flows that it reaches, so it spoils only the safe filter's outputs.
  [[nodiscard]] PHASEBLIT_INLINE floats flow_of(std::size_t i) const {
    return finite_or_zero(flow[i]);
  }

  registers<floats, Width> safe;
  registers<floats, Width> flow;
  sample_ranges<Width> range;
};

/// Takes outputs in order, and finishes each when it meets the next. Flows are doubled, and are cut
/// to an output's whole room. So each of its two flows can use only half of that.
struct flow_limiter {
  PHASEBLIT_INLINE void clear() {
    given = splat(0);
    last = cell_within(given, given, given);
  }

  /// `flow` is from `next` into the last output, which it returns.
  PHASEBLIT_INLINE floats meet(const flow_cell& next, floats flow) {
    const floats taken =
        limit(flow, negated(smaller(last.fall, next.rise)), smaller(last.rise, next.fall));
    // Beside a sun, rounding alone could take a dim sky below zero.
    const floats finished =
        limit(multiply_add(taken - given, splat(0.5F), last.value), last.low, last.high);
    last = next;
    given = taken;
    return finished;
  }

  flow_cell last;
  /// From the last output into the one before it.
  floats given;
};

/// The outputs whose sums are made before any is limited. In one loop, registers would spill.
inline constexpr position flow_batch = band_rows + 2;

template <std::size_t Width>
PHASEBLIT_INLINE void take_batch(const tapped_lines& in, const flow_entry* entries, position count,
                                 flow_sums<Width>* sums, spread_lookahead& ahead) {
  for (position o = 0; o < count; ++o) {
    ahead.step();
    sums[o].take_sums(in, entries[o]);
  }
  // In an enlargement, several outputs have the same neighbours.
  for (position o = 0; o < count;) {
    const tap_run run = entries[o].neighbours;
    sample_ranges<Width> found;
    found.take(in, run);
    do {
      sums[o++].range.set(found);
    } while (o < count && entries[o].neighbours.first == run.first &&
             entries[o].neighbours.count == run.count);
  }
}

/// It returns where it stopped, which is short of the end if `Width` vectors would pass that.
template <std::size_t Width>
PHASEBLIT_INLINE std::size_t limit_flows_from(std::size_t at, const flow_job& job,
                                              spread_lookahead& ahead) {
  const position end = to_position(job.outputs) + 1;
  for (; at + Width * vector_bytes <= job.bytes; at += Width * vector_bytes) {
    registers<flow_limiter, Width> limiters;
    PHASEBLIT_UNROLL
    for (flow_limiter& limiter : limiters) {
      limiter.clear();
    }
    for (position first = -1; first < end; first += flow_batch) {
      const position count = (std::min)(flow_batch, end - first);
      registers<flow_sums<Width>, flow_batch> sums;
      take_batch<Width>(job.in.from(at), job.entries + first, count, sums, ahead);
      for (std::size_t i = 0; i < Width; ++i) {
        flow_limiter limiter = limiters[i];
        // The first two results are of no output, and are overwritten.
        std::byte* out = job.out.row(first > 0 ? to_size(first - 1) : 0) + at + i * vector_bytes;
        for (position o = 0; o < count; ++o) {
          store_floats(out, limiter.meet(sums[o].cell(i), sums[o].flow_of(i)));
          out += first + o > 0 ? job.out.pitch : 0;
        }
        limiters[i] = limiter;
      }
    }
  }
  return at;
}

inline void limit_flows(const flow_job& shared_job) {
  const flow_job job = shared_job;
  spread_lookahead ahead{job.ahead, divide_up(job.bytes, 4 * vector_bytes) * job.outputs};
  const std::size_t done = limit_flows_from<4>(0, job, ahead);
  if constexpr (column_vectors < 4) {
    limit_flows_from<column_vectors>(done, job, ahead);
  }
}
