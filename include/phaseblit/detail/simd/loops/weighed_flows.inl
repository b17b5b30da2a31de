// Flows of colour that is weighed by alpha. They serve the scalar level too.

/// What colour needs to know of the alpha of one output.
struct alpha_flows {
  floats finished;
  /// That, over the greatest alpha among its neighbours.
  floats share;
  /// The parts of it that came from the output before, from itself, and from the one after.
  registers<floats, 3> parts;
  /// Doubled, into the output before.
  floats given;
};

/// Finishes the last output that `limiter` met.
PHASEBLIT_INLINE alpha_flows meet_alpha(flow_limiter& limiter, const flow_cell& next, floats flow) {
  const flow_limiter was = limiter;
  const floats finished = limiter.meet(next, flow);
  const floats zero = splat(0);
  const floats half = splat(0.5F);
  const floats from_before = negated(smaller(was.given, zero)) * half;
  const floats from_after = larger(limiter.given, zero) * half;
  const floats kept =
      was.last.value + (smaller(limiter.given, zero) - larger(was.given, zero)) * half;
  const floats scale = finite_or_zero(splat(1) / finished);
  // With no inflow, what is kept may be nothing but rounding.
  return {finished,
          select(zero < was.last.high, finished / was.last.high, splat(1)),
          {from_before * scale, select(zero < from_before + from_after, kept * scale, splat(1)),
           from_after * scale},
          was.given};
}

using column_sums = flow_sums<column_vectors>;
template <class Value>
using for_column = registers<Value, column_vectors>;

/// Alpha that flows carries the colour of the output that it leaves. Only what is left of the
/// colour's own flow is limited, so that colour over alpha keeps within its neighbours' range.
struct colour_limiter {
  PHASEBLIT_INLINE void clear() {
    for (std::size_t i = 0; i < column_vectors; ++i) {
      limiters[i].clear();
      last.safe[i] = last.range.low[i] = last.range.high[i] = last.flow[i] = earlier[i] = own[i] =
          splat(0);
    }
  }

  /// Meets the output of `entry`, and stores the last but one before it. `alphas` are those of the
  /// output between the two, and `last_entry` is its entry. Alpha's lines are `to_alpha` bytes on.
  PHASEBLIT_INLINE void meet(const tapped_lines& in, position to_alpha, const flow_entry& entry,
                             const flow_entry& last_entry, const for_column<floats>& next_alphas,
                             const for_column<alpha_flows>& alphas, std::byte* out) {
    column_sums next;
    next.take(in, entry);
    for_column<floats> later;
    for_column<floats> mixed;
    for_column<floats> below;
    for_column<floats> above;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < column_vectors; ++i) {
      later[i] = finite_or_zero(next.cell(i).value / next_alphas[i]);
      mixed[i] = alphas[i].parts[0] * earlier[i] + alphas[i].parts[1] * own[i] +
                 alphas[i].parts[2] * later[i];
      below[i] = above[i] = splat(0);
    }
    // A neighbour widens the range in proportion to its alpha, so a hidden one does not.
    const std::byte* line = in.start_of(last_entry.neighbours);
    for (std::size_t left = last_entry.neighbours.count; left != 0;
         --left, line += in.lines.pitch) {
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < column_vectors; ++i) {
        const std::byte* at = line + i * vector_bytes;
        const floats apart = load_floats(at) - mixed[i] * load_floats(at + to_alpha);
        below[i] = smaller(apart, below[i]);
        above[i] = larger(apart, above[i]);
      }
    }
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < column_vectors; ++i) {
      const floats zero = splat(0);
      const alpha_flows& alpha = alphas[i];
      const flow_cell weighed = last.cell(i);
      // Light that has no alpha, or is not finite, stays where it is.
      const floats stays = select(zero < magnitude(own[i]), zero, weighed.value);
      const floats value = mixed[i] * alpha.finished + stays;
      flow_cell cell = cell_within(value, smaller(weighed.low, value), larger(weighed.high, value));
      cell.rise = smaller(larger(zero, above[i] * alpha.share - stays), cell.rise);
      cell.fall = smaller(larger(zero, stays - below[i] * alpha.share), cell.fall);
      const floats carried = alpha.given * select(zero < alpha.given, own[i], earlier[i]);
      store_floats(out + i * vector_bytes, limiters[i].meet(cell, last.flow_of(i) - carried));
      earlier[i] = own[i];
      own[i] = later[i];
      last.safe[i] = next.safe[i];
      last.flow[i] = next.flow[i];
    }
    last.range.set(next.range);
  }

  for_column<flow_limiter> limiters;
  /// Of the last output that it met.
  column_sums last;
  /// The safe filter's colour over its alpha, at that output and the one before.
  for_column<floats> own;
  for_column<floats> earlier;
};

/// `at` is within the first column of a pixel.
PHASEBLIT_INLINE void limit_weighed_at(std::size_t at, const flow_job& job,
                                       const alpha_place& place) {
  for_column<flow_limiter> of_alpha;
  for_column<alpha_flows> alphas;
  registers<colour_limiter, 4> of_colour;
  for (std::size_t i = 0; i < column_vectors; ++i) {
    of_alpha[i].clear();
    alphas[i].finished = splat(0);
  }
  for (colour_limiter& channel : of_colour) {
    channel.clear();
  }
  const std::size_t alpha_at = at + place.alpha * column_bytes;
  for (position o = -2; o < to_position(job.outputs) + 2; ++o) {
    // The first four results are of no output, and are overwritten.
    std::byte* out = job.out.row(o > 2 ? to_size(o - 2) : 0);
    column_sums sums;
    sums.take(job.in.from(alpha_at), job.entries[o]);
    for_column<floats> safe;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < column_vectors; ++i) {
      store_floats(out + alpha_at + i * vector_bytes, alphas[i].finished);
      const flow_cell next = sums.cell(i);
      safe[i] = next.value;
      alphas[i] = meet_alpha(of_alpha[i], next, sums.flow_of(i));
    }
    for (std::size_t c = 0; c < place.channels; ++c) {
      if (const std::size_t colour_at = at + c * column_bytes; c != place.alpha) {
        of_colour[c].meet(job.in.from(colour_at), to_position(alpha_at) - to_position(colour_at),
                          job.entries[o], job.entries[o > -2 ? o - 1 : o], safe, alphas,
                          out + colour_at);
      }
    }
  }
}

inline void limit_weighed_flows(const flow_job& shared_job, const alpha_place& place) {
  const flow_job job = shared_job;
  for (std::size_t pixel = 0; pixel < job.bytes; pixel += place.channels * column_bytes) {
    for (std::size_t at = 0; at < column_bytes; at += column_vectors * vector_bytes) {
      limit_weighed_at(pixel + at, job, place);
    }
  }
}

inline bool has_one_alpha(const_tile lines, std::size_t count, std::size_t bytes,
                          const alpha_place& place) {
  const std::size_t start = place.is_by_columns ? place.alpha * column_bytes : 0;
  const std::size_t step = (place.is_by_columns ? place.channels : 1) * column_bytes;
  std::uint32_t first = 0;
  std::memcpy(&first, lines.data + start + 4 * place.alpha, sizeof first);
  constexpr std::size_t vectors = column_bytes / vector_bytes;
  registers<ints, vectors> changed;
  PHASEBLIT_UNROLL
  for (ints& bits : changed) {
    bits = splat_bits(0);
  }
  for (std::size_t y = 0; y < count; ++y) {
    for (std::size_t at = start; at < bytes; at += step) {
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < vectors; ++i) {
        changed[i] = changed[i] | (load(lines.row(y) + at + i * vector_bytes) ^ splat_bits(first));
      }
    }
  }
  std::array<std::uint32_t, band_rows> words;
  std::memcpy(words.data(), &changed, sizeof words);
  std::uint32_t any = 0;
  for (std::size_t i = place.is_by_columns ? 0 : place.alpha; i < words.size();
       i += place.is_by_columns ? 1 : place.channels) {
    any |= words[i];
  }
  return any == 0;
}

inline constexpr flow_loops flow_table{sum_lines, limit_flows, limit_weighed_flows, has_one_alpha};
