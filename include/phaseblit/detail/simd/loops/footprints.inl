// Footprints of a quad. A vector of weights has a tap in each cell and an output in each word, so
// one shuffle spreads an output's weights over the channels of its pixels.

inline constexpr std::size_t cells = lanes / 4;
inline constexpr std::array<float, 16> cell_numbers{0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3};

PHASEBLIT_INLINE floats load_quad(const quad_floats& each) {
  return as_floats(load_cell(each.data()));
}

/// It goes down each column of vectors, which is the longer loop.
inline void place_taps(const tap_ramp& u, const tap_ramp& v, footprint_size size, float* first,
                       float* second) {
  const floats u_down = load_quad(u.down);
  const floats v_down = load_quad(v.down);
  const std::size_t pitch = size.columns * quad_outputs;
  floats i = load_floats(cell_numbers.data());
  for (std::size_t top = 0; top < pitch; top += lanes, i = i + splat(cells)) {
    const floats u_top = multiply_add(i, load_quad(u.across), load_quad(u.start));
    const floats v_top = multiply_add(i, load_quad(v.across), load_quad(v.start));
    floats j = splat(0);
    for (std::size_t at = top; at < size.weights(); at += pitch, j = j + splat(1)) {
      const floats u_tap = multiply_add(j, u_down, u_top);
      const floats v_tap = multiply_add(j, v_down, v_top);
      if (second == nullptr) [[likely]] {
        store_floats(first + at, multiply_add(u_tap, u_tap, v_tap * v_tap));
      } else {
        store_floats(first + at, u_tap);
        store_floats(second + at, v_tap);
      }
    }
  }
}

inline void cross_weights(const float* columns, const float* rows, footprint_size size,
                          float* weights) {
  for (std::size_t row = 0; row < size.rows; ++row) {
    const floats down = as_floats(load_cell(rows + row * quad_outputs));
    for (std::size_t at = 0; at < size.columns * quad_outputs; at += lanes, weights += lanes) {
      store_floats(weights, load_floats(columns + at) * down);
    }
  }
}

/// Cell i is the sum of the cells of vector i.
PHASEBLIT_INLINE floats add_cells(const floats* vectors) {
  registers<ints, cells> turned;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < cells; ++i) {
    turned[i] = as_ints(vectors[i]);
  }
  transpose_cells(turned);
  floats sum = as_floats(turned[0]);
  PHASEBLIT_UNROLL
  for (std::size_t i = 1; i < cells; ++i) {
    sum = sum + as_floats(turned[i]);
  }
  return sum;
}

/// `total` is of weights, and each of `sums` is one output's.
PHASEBLIT_INLINE void store_quad(const quad_job& job, const four_floats& sums, floats total) {
  const four_floats totals{spread(total, 0), spread(total, 1), spread(total, 2), spread(total, 3)};
  PHASEBLIT_UNROLL
  for (std::size_t o = 0; o < quad_outputs; o += cells) {
    const floats sum = add_cells(sums + o);
    const floats divisor = add_cells(totals + o);
    if (job.totals == nullptr) {
      store_floats(job.out + o * quad_pixel_size, sum / as_divisor(divisor));
    } else {
      store_floats(job.out + o * quad_pixel_size, sum);
      store_floats(job.totals + 4 * o, divisor);
    }
  }
}

/// Each row is summed on its own first, which bounds the rounding.
inline void sum_quad(const quad_job& job) {
  const float* weight = job.weights;
  const std::size_t row_bytes = job.size.columns * quad_pixel_size;
  four_floats sums{splat(0), splat(0), splat(0), splat(0)};
  floats total = splat(0);
  for (std::size_t row = 0; row < job.size.rows; ++row) {
    four_floats row_sums{splat(0), splat(0), splat(0), splat(0)};
    floats row_total = splat(0);
    position at = to_position(row) * job.pitch;
    const position end = at + to_position(row_bytes);
    do {
      const floats weights = load_floats(weight);
      row_total = row_total + weights;
      PHASEBLIT_UNROLL
      for (std::size_t o = 0; o < quad_outputs; ++o) {
        row_sums[o] =
            multiply_add(spread(weights, o), load_floats(job.corners[o] + at), row_sums[o]);
      }
      weight += lanes;
    } while ((at += to_position(vector_bytes)) < end);
    total = total + row_total;
    PHASEBLIT_UNROLL
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      sums[o] = sums[o] + row_sums[o];
    }
  }
  store_quad(job, sums, total);
}

/// Adds `Rows` vectors of a column of taps. The polynomial's argument is `t` at the first. It grows
/// by `step`, which grows by `bend`.
template <std::size_t Rows>
PHASEBLIT_INLINE void add_smooth_taps(const quad_job& job, const curve_piece& piece, position at,
                                      floats t, floats step, floats bend, four_floats& sums,
                                      floats& total) {
  registers<floats, Rows> ts;
  registers<floats, Rows> weights;
  PHASEBLIT_UNROLL
  for (std::size_t j = 0; j < Rows; ++j, t = t + step, step = step + bend) {
    ts[j] = t;
  }
  evaluate_powers(piece, ts, weights);
  PHASEBLIT_UNROLL
  for (std::size_t j = 0; j < Rows; ++j) {
    weights[j] = select(ts[j] < splat(1), weights[j], splat(0));
  }
  PHASEBLIT_UNROLL
  for (std::size_t j = 0; j < Rows; ++j, at += job.pitch) {
    total = total + weights[j];
    PHASEBLIT_UNROLL
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      sums[o] = multiply_add(spread(weights[j], o), load_floats(job.corners[o] + at), sums[o]);
    }
  }
}

/// Weights are used as they are made, so that the loads overlap with the polynomial.
template <std::size_t MostRows = 4>
void sum_smooth_quad(const quad_job& job, const smooth_taps& taps) {
  four_floats sums{splat(0), splat(0), splat(0), splat(0)};
  floats total = splat(0);
  const curve_piece& piece = *taps.piece;
  const floats u_down = load_quad(taps.u->down);
  const floats v_down = load_quad(taps.v->down);
  const floats u_slope = u_down * splat(2 * piece.scale);
  const floats v_slope = v_down * splat(2 * piece.scale);
  const floats bend = multiply_add(u_down, u_slope, v_down * v_slope);
  const floats half_bend = bend * splat(0.5F);
  floats i = load_floats(cell_numbers.data());
  for (std::size_t left = 0; left < job.size.columns; left += cells, i = i + splat(cells)) {
    const floats u_top = multiply_add(i, load_quad(taps.u->across), load_quad(taps.u->start));
    const floats v_top = multiply_add(i, load_quad(taps.v->across), load_quad(taps.v->start));
    floats j = splat(0);
    for (std::size_t row = 0; row < job.size.rows;) {
      const position at = to_position(row) * job.pitch + to_position(left * quad_pixel_size);
      const floats u = multiply_add(j, u_down, u_top);
      const floats v = multiply_add(j, v_down, v_top);
      const floats t =
          multiply_add(multiply_add(u, u, v * v), splat(piece.scale), splat(piece.offset));
      const floats step = multiply_add(u, u_slope, multiply_add(v, v_slope, half_bend));
      if ((job.size.rows - row) % (MostRows - 1) != 0) {
        add_smooth_taps<MostRows>(job, piece, at, t, step, bend, sums, total);
        row += MostRows;
        j = j + splat(MostRows);
      } else {
        add_smooth_taps<MostRows - 1>(job, piece, at, t, step, bend, sums, total);
        row += MostRows - 1;
        j = j + splat(MostRows - 1);
      }
    }
  }
  store_quad(job, sums, total);
}

/// Only AVX-512 has the registers for it.
template <simd_level Level = level>
constexpr auto smooth_quad_loop() -> decltype(footprint_loops::sum_smooth) {
  if constexpr (Level == simd_level::avx512) {
    return sum_smooth_quad<>;
  } else {
    return nullptr;
  }
}

/// No key is NaN.
inline void range_of_quad(const quad_range_job& job) {
  four_vectors low;
  four_vectors high;
  PHASEBLIT_UNROLL
  for (std::size_t o = 0; o < quad_outputs; ++o) {
    low.v[o] = as_ints(endless_float());
    high.v[o] = as_ints(negated(endless_float()));
  }
  for (std::size_t row = 0; row < job.size.rows; ++row) {
    for (std::size_t at = 0; at < job.size.columns * quad_pixel_size; at += vector_bytes) {
      const range_tiles keys = job.in.from(at, row);
      PHASEBLIT_UNROLL
      for (std::size_t o = 0; o < quad_outputs; ++o) {
        low.v[o] =
            as_ints(smaller(as_floats(low.v[o]), load_floats(keys.low.data + job.corners[o])));
        high.v[o] =
            as_ints(larger(as_floats(high.v[o]), load_floats(keys.high.data + job.corners[o])));
      }
    }
  }
  PHASEBLIT_UNROLL
  for (std::size_t o = 0; o < quad_outputs; o += cells) {
    transpose_cells(low.v + o);
    transpose_cells(high.v + o);
    floats least = as_floats(low.v[o]);
    floats greatest = as_floats(high.v[o]);
    PHASEBLIT_UNROLL
    for (std::size_t i = 1; i < cells; ++i) {
      least = smaller(least, as_floats(low.v[o + i]));
      greatest = larger(greatest, as_floats(high.v[o + i]));
    }
    store_floats(job.out.low.data + o * quad_pixel_size, least);
    store_floats(job.out.high.data + o * quad_pixel_size, greatest);
  }
}

inline constexpr footprint_loops footprint_table{
    cells,    place_taps,         evaluate_curve, multiply_floats, cross_weights,
    sum_quad, smooth_quad_loop(), splat_loop<>(), range_of_quad};
