// Fits lines to sets of pixels, one set in each lane. line_table.hpp defines the terms.
// Nothing here is fused, so that every level rounds alike.

PHASEBLIT_INLINE floats load_slots(const slot_values& values, std::size_t slot) {
  return load_floats(reinterpret_cast<const std::byte*>(values.data() + slot));
}
PHASEBLIT_INLINE void store_slots(slot_values& values, std::size_t slot, floats a) {
  store_floats(reinterpret_cast<std::byte*>(values.data() + slot), a);
}
/// Rounds down what is not negative.
PHASEBLIT_INLINE floats whole_part(floats a) { return to_floats(truncate(a)); }
/// For sizes below 2^22. The sum has no bits left for a fraction.
PHASEBLIT_INLINE floats nearest_whole(floats a) {
  return opaque(opaque(a) + splat(0x1.8p23F)) - splat(0x1.8p23F);
}

template <std::size_t Channels>
struct channel_values {
  registers<floats, Channels> v;
};

template <std::size_t Channels>
PHASEBLIT_INLINE floats dot(const channel_values<Channels>& a, const channel_values<Channels>& b) {
  floats sum = a.v[0] * b.v[0];
  PHASEBLIT_UNROLL
  for (std::size_t c = 1; c < Channels; ++c) {
    sum = sum + a.v[c] * b.v[c];
  }
  return sum;
}

/// Sums over a set of points, and over the products of their channels.
template <std::size_t Channels>
struct point_sums {
  channel_values<Channels> plain;
  /// Only those on and below the diagonal are used.
  registers<channel_values<Channels>, Channels> products;

  PHASEBLIT_INLINE void clear() {
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      plain.v[c] = splat(0);
      PHASEBLIT_UNROLL
      for (std::size_t other = 0; other <= c; ++other) {
        products[c].v[other] = splat(0);
      }
    }
  }

  PHASEBLIT_INLINE void add(const channel_values<Channels>& point) {
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      plain.v[c] = plain.v[c] + point.v[c];
      PHASEBLIT_UNROLL
      for (std::size_t other = 0; other <= c; ++other) {
        products[c].v[other] = products[c].v[other] + point.v[c] * point.v[other];
      }
    }
  }

  /// The unit vector along which the points spread most, by power iteration. `share` is one over
  /// their count. It sets `spread` to the sum of their squared distances from their mean.
  PHASEBLIT_INLINE channel_values<Channels> main_axis(floats share, int iterations,
                                                      floats& spread) const {
    registers<channel_values<Channels>, Channels> matrix;
    spread = splat(0);
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      const floats mean = plain.v[c] * share;
      PHASEBLIT_UNROLL
      for (std::size_t other = 0; other <= c; ++other) {
        matrix[c].v[other] = matrix[other].v[c] = products[c].v[other] - mean * plain.v[other];
      }
      spread = spread + matrix[c].v[c];
    }
    if constexpr (Channels == 1) {
      return {{splat(1)}};
    }
    channel_values<Channels> axis = matrix[0];
    floats widest = matrix[0].v[0];
    PHASEBLIT_UNROLL
    for (std::size_t row = 1; row < Channels; ++row) {
      PHASEBLIT_UNROLL
      for (std::size_t c = 0; c < Channels; ++c) {
        axis.v[c] = select(widest < matrix[row].v[row], matrix[row].v[c], axis.v[c]);
      }
      widest = larger(widest, matrix[row].v[row]);
    }
    const floats shrink = splat(1) / larger(spread, splat(0x1p-10F)); // Keeps the powers in range.
    for (int i = 0; i < iterations; ++i) {
      const channel_values<Channels> last = axis;
      PHASEBLIT_UNROLL
      for (std::size_t c = 0; c < Channels; ++c) {
        axis.v[c] = dot(matrix[c], last) * shrink;
      }
    }
    const floats scale = splat(1) / square_root(dot(axis, axis) + splat(0x1p-40F));
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      axis.v[c] = axis.v[c] * scale;
    }
    return axis;
  }
};

template <std::size_t Channels>
struct fitted_line {
  registers<channel_values<Channels>, 2> codes;
  floats error;

  PHASEBLIT_INLINE void keep_if_better(const fitted_line& other) {
    const mask is_better = other.error < error;
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      codes[0].v[c] = select(is_better, other.codes[0].v[c], codes[0].v[c]);
      codes[1].v[c] = select(is_better, other.codes[1].v[c], codes[1].v[c]);
    }
    error = smaller(other.error, error);
  }
};

/// Works on one vector of a batch's slots.
template <std::size_t Channels>
struct line_solver {
  using values = channel_values<Channels>;
  using line = fitted_line<Channels>;
  static constexpr float no_line = 0x1p100F;

  line_batch* batch;
  const line_grid* grid;
  /// Between codes of one parity, and how many of those there are to a unit of each channel's
  /// values.
  float stride;
  registers<float, Channels> per_value;
  std::size_t slot;
  /// The most points that any of the vector's slots has.
  std::size_t length;
  floats count;
  values mean;
  /// From the mean, or 0 for a point that the slot lacks.
  registers<values, 16> offsets;
  /// Where each point lies along the main axis, from 0 to 1.
  registers<floats, 16> along;
  registers<floats, 16> indices;
  /// 1 for the points that a slot has, and 0 for the rest.
  registers<floats, 16> weights;

  [[nodiscard]] PHASEBLIT_INLINE values point_at(std::size_t i) const {
    values point;
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      point.v[c] = load_slots(batch->points[i][c], slot);
    }
    return point;
  }

  [[nodiscard]] PHASEBLIT_INLINE floats value_of(floats code, std::size_t c) const {
    return whole_part(code * splat(grid->scale[c]) + splat(grid->offset)) * splat(grid->unit);
  }

  /// How many of the grid's parts come from the second endpoint.
  [[nodiscard]] PHASEBLIT_INLINE static floats blend_of(floats index, float parts_per_step) {
    return nearest_whole(index * splat(parts_per_step));
  }

  PHASEBLIT_NOINLINE void find_axis() {
    length = 0;
    for (std::size_t i = slot; i < slot + lanes && i < batch->used_slots; ++i) {
      length = (std::max)(length, static_cast<std::size_t>(batch->counts[i]));
    }
    count = larger(load_slots(batch->counts, slot), splat(1));
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      mean.v[c] = splat(0);
    }
    for (std::size_t i = 0; i < length; ++i) {
      weights[i] = saturate(count - splat(static_cast<float>(i)), 0, 1);
      PHASEBLIT_UNROLL
      for (std::size_t c = 0; c < Channels; ++c) {
        mean.v[c] = mean.v[c] + load_slots(batch->points[i][c], slot) * weights[i];
      }
    }
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      mean.v[c] = mean.v[c] / count;
    }
    point_sums<Channels> sums;
    sums.clear();
    for (std::size_t i = 0; i < length; ++i) {
      offsets[i] = point_at(i);
      PHASEBLIT_UNROLL
      for (std::size_t c = 0; c < Channels; ++c) {
        offsets[i].v[c] = (offsets[i].v[c] - mean.v[c]) * weights[i];
      }
      sums.add(offsets[i]);
    }
    floats spread;
    const values axis = sums.main_axis(splat(1) / count, 3, spread);
    floats low = splat(0);
    floats high = splat(0);
    for (std::size_t i = 0; i < length; ++i) {
      along[i] = dot(offsets[i], axis);
      low = smaller(low, along[i]);
      high = larger(high, along[i]);
    }
    const floats scale = splat(1) / larger(high - low, splat(0x1p-10F));
    for (std::size_t i = 0; i < length; ++i) {
      along[i] = (along[i] - low) * scale;
    }
  }

  /// The two outermost points get the indices `first` and `last`, before those are rounded.
  PHASEBLIT_INLINE void guess_indices(float first, float last) {
    for (std::size_t i = 0; i < length; ++i) {
      indices[i] =
          nearest_whole(saturate(along[i] * splat(last - first) + splat(first), 0, grid->steps));
    }
  }

  /// The code of channel `c` whose value is next below `value`, after `rounding` steps are added.
  [[nodiscard]] PHASEBLIT_INLINE floats code_near(floats value, float rounding, std::size_t c,
                                                  float parity) const {
    const floats steps = (value - splat(grid->offset * grid->unit)) * splat(per_value[c]) +
                         splat(rounding - parity / 2);
    return whole_part(saturate(steps, 0, grid->top[c] * (stride == 1 ? 1 : 0.5F))) * splat(stride) +
           splat(parity);
  }

  /// The best codes for the indices, by least squares. The line's error is left to `measure`.
  [[nodiscard]] PHASEBLIT_NOINLINE line fit_codes() const {
    const float parts_per_step = grid->parts / grid->steps;
    const float part = 1 / grid->parts;
    floats sum = splat(0);
    floats squares = splat(0);
    values moments;
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      moments.v[c] = splat(0);
    }
    for (std::size_t i = 0; i < length; ++i) {
      const floats blend = blend_of(indices[i], parts_per_step) * weights[i];
      sum = sum + blend;
      squares = squares + blend * blend;
      PHASEBLIT_UNROLL
      for (std::size_t c = 0; c < Channels; ++c) {
        moments.v[c] = moments.v[c] + blend * offsets[i].v[c];
      }
    }
    sum = sum * splat(part);
    squares = squares * splat(part * part);
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      moments.v[c] = moments.v[c] * splat(part);
    }
    // The error is count * (the miss of the mean)^2 + spread * (the miss of the span)^2, plus a
    // constant. The small addition keeps the endpoints together where all the indices are equal.
    const floats middle = sum / count;
    const floats spread = larger(squares - sum * middle, splat(0)) + splat(0x1p-9F);
    const floats pull = splat(1) / (sum * middle + spread);
    values span;
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      span.v[c] = moments.v[c] / spread;
    }
    line best{{mean, mean}, splat(no_line)};
    for (unsigned bits = 0; bits < 4; ++bits) {
      if (!allows_parities(grid->parity, bits)) {
        continue;
      }
      line both{{mean, mean}, splat(0)};
      PHASEBLIT_UNROLL
      for (std::size_t c = 0; c < Channels; ++c) {
        fitted_line<1> channel{{{{middle}}, {{middle}}}, splat(no_line)};
        // The first endpoint is rounded down and then up, and the second makes up for it.
        PHASEBLIT_UNROLL
        for (int up = 0; up < 2; ++up) {
          const floats first = code_near(mean.v[c] - span.v[c] * middle, static_cast<float>(up), c,
                                         static_cast<float>(bits & 1));
          const floats start = value_of(first, c);
          const floats rest = mean.v[c] - start;
          const floats second = code_near(start + (sum * rest + moments.v[c]) * pull, 0.5F, c,
                                          static_cast<float>(bits >> 1));
          const floats reach = value_of(second, c) - start;
          const floats off_mean = reach * middle - rest;
          const floats off_span = reach - span.v[c];
          channel.keep_if_better({{{{first}}, {{second}}},
                                  count * off_mean * off_mean + spread * off_span * off_span});
        }
        both.codes[0].v[c] = channel.codes[0].v[0];
        both.codes[1].v[c] = channel.codes[1].v[0];
        both.error = both.error + channel.error;
      }
      best.keep_if_better(both);
    }
    return best;
  }

  /// Gives each point its index on the line, and the line its error. Rounding can make the nearer
  /// of the two indices beside a point the worse one, so with `TriesBoth` both are tried.
  template <bool TriesBoth>
  PHASEBLIT_NOINLINE void measure(line& fit) {
    const float steps = grid->steps;
    const float parts_per_step = grid->parts / steps;
    const float part = 1 / grid->parts;
    values start;
    values span;
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      start.v[c] = value_of(fit.codes[0].v[c], c);
      span.v[c] = value_of(fit.codes[1].v[c], c) - start.v[c];
    }
    const floats per_length = splat(steps) / larger(dot(span, span), splat(1));
    values direction;
    values origin;
    values per_part;
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      direction.v[c] = span.v[c] * per_length;
      origin.v[c] = start.v[c] + splat(0x1p-7F); // Decoders round halves up.
      per_part.v[c] = span.v[c] * splat(part);
    }
    const floats first_place = dot(start, direction) + splat(TriesBoth ? 0.5F : 0);
    floats total = splat(0);
    for (std::size_t i = 0; i < length; ++i) {
      const values point = point_at(i);
      floats index = nearest_whole(
          saturate(dot(point, direction) - first_place, 0, TriesBoth ? steps - 1 : steps));
      floats error = miss(point, origin, per_part, blend_of(index, parts_per_step));
      if constexpr (TriesBoth) {
        const floats next = index + splat(1);
        const floats other = miss(point, origin, per_part, blend_of(next, parts_per_step));
        index = select(other < error, next, index);
        error = smaller(other, error);
      }
      indices[i] = index;
      total = total + error * weights[i];
    }
    fit.error = total;
  }

  [[nodiscard]] PHASEBLIT_INLINE floats miss(const values& point, const values& origin,
                                             const values& per_part, floats blend) const {
    values offset;
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      floats decoded = nearest_whole(origin.v[c] + per_part.v[c] * blend);
      if (Channels == 3 && grid->may_round_down) {
        decoded = (decoded + whole_part(decoded * splat(1 / grid->unit)) * splat(grid->unit)) *
                  splat(0.5F);
      }
      offset.v[c] = point.v[c] - decoded;
    }
    return dot(offset, offset);
  }

  /// Adds `by` to the codes of some endpoints and channels, given as sets of bits. A line that
  /// leaves the grid is not kept.
  PHASEBLIT_NOINLINE void try_move(line& best, unsigned ends, unsigned channels, float by) {
    line moved = best;
    floats outside = splat(0);
    for (std::size_t end = 0; end < 2; ++end) {
      PHASEBLIT_UNROLL
      for (std::size_t c = 0; c < Channels; ++c) {
        if ((ends >> end & channels >> c & 1) != 0) {
          const floats code = best.codes[end].v[c] + splat(by);
          moved.codes[end].v[c] = saturate(code, 0, grid->top[c]);
          outside = outside + magnitude(code - moved.codes[end].v[c]);
        }
      }
    }
    measure<true>(moved);
    moved.error = select(splat(0) < outside, splat(no_line), moved.error);
    best.keep_if_better(moved);
  }

  PHASEBLIT_INLINE void sweep(line& best) {
    constexpr unsigned every_channel = (1U << Channels) - 1;
    const parity_rule parity = grid->parity;
    for (unsigned ends = 1; ends <= 3; ++ends) {
      const bool may_flip =
          parity == parity_rule::each_end || (parity == parity_rule::both_ends && ends == 3);
      for (int sign = -1; sign <= 1; sign += 2) {
        try_move(best, ends, every_channel, static_cast<float>(sign) * (may_flip ? 1 : stride));
        for (std::size_t c = 0; c < Channels && Channels > 1 && ends < 3; ++c) {
          try_move(best, ends, 1U << c, static_cast<float>(sign) * stride);
        }
      }
    }
  }

  PHASEBLIT_INLINE void solve(const line_effort& effort) {
    find_axis();
    line best{{mean, mean}, splat(no_line)};
    for (int start = 0; start < effort.starts; ++start) {
      const std::array<float, 2> ends = outermost_indices(start, grid->steps);
      guess_indices(ends[0], ends[1]);
      for (int round = 0; round < effort.rounds; ++round) {
        line fit = fit_codes();
        if (effort.sweeps > 0) {
          measure<true>(fit);
        } else {
          measure<false>(fit);
        }
        best.keep_if_better(fit);
      }
    }
    for (int i = 0; i < effort.sweeps; ++i) {
      sweep(best);
    }
    if (effort.starts * effort.rounds + effort.sweeps > 1) {
      measure<true>(best);
    }
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      store_slots(batch->codes[0][c], slot, best.codes[0].v[c]);
      store_slots(batch->codes[1][c], slot, best.codes[1].v[c]);
    }
    for (std::size_t i = 0; i < length; ++i) {
      store_slots(batch->indices[i], slot, indices[i]);
    }
    store_slots(batch->errors, slot, best.error);
  }
};

template <std::size_t Channels>
void fit_lines(line_batch& batch, const line_grid& grid, const line_effort& effort) {
  line_solver<Channels> solver;
  solver.batch = &batch;
  solver.grid = &grid;
  solver.stride = grid.parity == parity_rule::none ? 1 : 2;
  PHASEBLIT_UNROLL
  for (std::size_t c = 0; c < Channels; ++c) {
    solver.per_value[c] = 1 / (solver.stride * grid.scale[c] * grid.unit);
  }
  for (solver.slot = 0; solver.slot < batch.used_slots; solver.slot += lanes) {
    solver.solve(effort);
  }
}
