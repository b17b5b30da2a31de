// The loops of single samples, which weigh in registers.

/// The vectors that hold a weight for each tap of four columns of a slab.
inline constexpr std::size_t slab_vectors = 4 / cells;

/// Cell 0 is the sum of the cells.
PHASEBLIT_INLINE floats add_own_cells(floats a) {
  PHASEBLIT_UNROLL
  for (std::size_t left = cells; left > 1; left /= 2) {
    a = as_floats(alternate_cells<0>(as_ints(a), as_ints(a))) +
        as_floats(alternate_cells<1>(as_ints(a), as_ints(a)));
  }
  return a;
}

/// The weights of the next four columns of a slab. `column` moves on past them.
template <bool Radial>
PHASEBLIT_INLINE void weigh_columns(const slab_job& job, const registers<floats, 2>& starts,
                                    floats& column, registers<floats, slab_vectors>& weights) {
  constexpr std::size_t count = (Radial ? 1 : 2) * slab_vectors;
  const polynomial_curve& curve = *job.curve;
  registers<floats, count> x;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < slab_vectors; ++i, column = column + splat(cells)) {
    const floats u = multiply_add(column, splat(job.across[0]), starts[0]);
    const floats v = multiply_add(column, splat(job.across[1]), starts[1]);
    if constexpr (Radial) {
      const floats square = multiply_add(u, u, v * v);
      x[i] = curve.of_square ? square : square_root(square);
    } else {
      x[i] = curve.of_square ? u * u : magnitude(u);
      x[slab_vectors + i] = curve.of_square ? v * v : magnitude(v);
    }
  }
  registers<floats, count> values;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = select(splat(curve.pieces[curve.count - 1].end) < x[i], splat(0),
                       splat(curve.is_cut ? curve.rim : 0));
  }
  std::size_t piece = curve.count;
  do {
    evaluate_piece(curve.pieces[--piece], x, values);
  } while (piece != 0);
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < slab_vectors; ++i) {
    weights[i] = Radial ? values[i] : values[i] * values[count - slab_vectors + i];
  }
}

template <bool Radial>
slab_sums sum_slab(const slab_job& job) {
  const floats row = load_quad({0, 1, 2, 3});
  const registers<floats, 2> starts{multiply_add(row, splat(job.down[0]), splat(job.first[0])),
                                    multiply_add(row, splat(job.down[1]), splat(job.first[1]))};
  const std::size_t pitch = job.columns * quad_pixel_size;
  floats column = load_floats(cell_numbers.data()) + to_floats(load_cell(job.starts.data()));
  four_floats sums{splat(0), splat(0), splat(0), splat(0)};
  floats total = splat(0);
  for (const std::byte* pixels = job.pixels; pixels != job.pixels + pitch;) {
    registers<floats, slab_vectors> weights;
    weigh_columns<Radial>(job, starts, column, weights);
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < slab_vectors; ++i, pixels += vector_bytes) {
      total = total + weights[i];
      PHASEBLIT_UNROLL
      for (std::size_t y = 0; y < 4; ++y) {
        sums[y] = multiply_add(spread(weights[i], y), load_floats(pixels + y * pitch), sums[y]);
      }
    }
  }
  slab_sums made;
  store_cell(reinterpret_cast<std::byte*>(made.colour.data()),
             as_ints(add_own_cells((sums[0] + sums[1]) + (sums[2] + sums[3]))));
  store_cell(reinterpret_cast<std::byte*>(made.weights.data()), as_ints(add_own_cells(total)));
  return made;
}

inline void sum_patches(const phase_polynomials& weights, const patch_sample* samples,
                        std::size_t count, position pitch) {
  // Each cell takes the weight of its own column.
  static constexpr auto own_columns = std::to_array<std::uint32_t>(
      {0x03020100, 0x03020100, 0x03020100, 0x03020100, 0x07060504, 0x07060504, 0x07060504,
       0x07060504, 0x0b0a0908, 0x0b0a0908, 0x0b0a0908, 0x0b0a0908, 0x0f0e0d0c, 0x0f0e0d0c,
       0x0f0e0d0c, 0x0f0e0d0c});
  const std::size_t terms = weights.count;
  for (const patch_sample* sample = samples; sample != samples + count; ++sample) {
    const floats phase_x = splat(sample->phase_x);
    const floats phase_y = splat(sample->phase_y);
    floats across = load_quad(weights.terms[0]);
    floats down = across;
    for (std::size_t term = 1; term < terms; ++term) {
      across = multiply_add(across, phase_x, load_quad(weights.terms[term]));
      down = multiply_add(down, phase_y, load_quad(weights.terms[term]));
    }
    floats sum = splat(0);
    PHASEBLIT_UNROLL
    for (std::size_t first = 0; first < 4; first += cells) {
      const std::byte* top = sample->corner + first * quad_pixel_size;
      floats column = load_floats(top) * spread(down, 0);
      PHASEBLIT_UNROLL
      for (std::size_t row = 1; row < 4; ++row) {
        column =
            multiply_add(load_floats(top + to_position(row) * pitch), spread(down, row), column);
      }
      const ints own = shuffle(as_ints(across),
                               load(reinterpret_cast<const std::byte*>(&own_columns[4 * first])));
      sum = multiply_add(column, as_floats(own), sum);
    }
    store_cell(sample->out, as_ints(add_own_cells(sum)));
  }
}

inline constexpr sample_loops sample_table{{sum_slab<false>, sum_slab<true>}, sum_patches};
