// Kernel values from a polynomial curve. It serves the scalar level too.

PHASEBLIT_INLINE floats load_floats(const float* from) {
  return load_floats(reinterpret_cast<const std::byte*>(from));
}
PHASEBLIT_INLINE void store_floats(float* to, floats a) {
  store_floats(reinterpret_cast<std::byte*>(to), a);
}

using four_floats = registers<floats, 4>;

/// Sets `values` where `x` is below the piece's end.
PHASEBLIT_INLINE void evaluate_piece(const curve_piece& piece, const four_floats& x,
                                     four_floats& values) {
  four_floats t;
  four_floats sum;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i) {
    t[i] = multiply_add(smaller(x[i], splat(piece.end)), splat(piece.scale), splat(piece.offset));
    sum[i] = splat(piece.coefficients[0]);
  }
  for (std::size_t term = 1; term < piece.terms; ++term) {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      sum[i] = multiply_add(sum[i], t[i], splat(piece.coefficients[term]));
    }
  }
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i) {
    values[i] = select(x[i] < splat(piece.end), sum[i], values[i]);
  }
}

inline bool evaluate_curve(const polynomial_curve& curve, bool squares, float* values,
                           std::size_t count) {
  const float end = curve.pieces[curve.count - 1].end;
  floats from_rim = splat(end);
  for (std::size_t at = 0; at < count; at += 4 * lanes) {
    four_floats x;
    four_floats found;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      const floats given = load_floats(values + at + i * lanes);
      if (squares) {
        x[i] = curve.of_square ? given : square_root(given);
      } else {
        x[i] = curve.of_square ? given * given : magnitude(given);
      }
      found[i] = splat(0);
      if (curve.is_cut) {
        found[i] = select(splat(end) < x[i], splat(0), splat(curve.rim));
        from_rim = smaller(magnitude(x[i] - splat(end)), from_rim);
      }
    }
    for (std::size_t piece = curve.count; piece-- > 0;) {
      evaluate_piece(curve.pieces[piece], x, found);
    }
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      store_floats(values + at + i * lanes, found[i]);
    }
  }
  if (!curve.is_cut) {
    return false;
  }
  std::array<float, lanes> gaps;
  store_floats(gaps.data(), from_rim);
  return *std::min_element(gaps.begin(), gaps.end()) < 4e-6F * end;
}

inline void multiply_floats(float* values, const float* by, std::size_t count) {
  for (std::size_t at = 0; at < count; at += lanes) {
    store_floats(values + at, load_floats(values + at) * load_floats(by + at));
  }
}
