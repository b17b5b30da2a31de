// Kernel values from a polynomial curve. It serves the scalar level too.

PHASEBLIT_INLINE floats load_floats(const float* from) {
  return load_floats(reinterpret_cast<const std::byte*>(from));
}
PHASEBLIT_INLINE void store_floats(float* to, floats a) {
  store_floats(reinterpret_cast<std::byte*>(to), a);
}

using four_floats = registers<floats, 4>;

/// Even and odd powers are summed apart, which keeps twice as many multiplies in flight.
template <std::size_t Vectors>
PHASEBLIT_INLINE void evaluate_powers(const curve_piece& piece, const registers<floats, Vectors>& t,
                                      registers<floats, Vectors>& even) {
  registers<floats, Vectors> square;
  registers<floats, Vectors> odd;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < Vectors; ++i) {
    square[i] = t[i] * t[i];
    odd[i] = splat(piece.coefficients[0]);
    even[i] = splat(piece.coefficients[1]);
  }
  for (std::size_t term = 2; term < piece.terms; term += 2) {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < Vectors; ++i) {
      odd[i] = multiply_add(odd[i], square[i], splat(piece.coefficients[term]));
      even[i] = multiply_add(even[i], square[i], splat(piece.coefficients[term + 1]));
    }
  }
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < Vectors; ++i) {
    even[i] = multiply_add(odd[i], t[i], even[i]);
  }
}

/// Past the piece's end, `values` are left as they are.
template <std::size_t Vectors>
PHASEBLIT_INLINE void evaluate_piece(const curve_piece& piece, const registers<floats, Vectors>& x,
                                     registers<floats, Vectors>& values) {
  registers<floats, Vectors> t;
  registers<floats, Vectors> found;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < Vectors; ++i) {
    t[i] = multiply_add(x[i], splat(piece.scale), splat(piece.offset));
  }
  evaluate_powers(piece, t, found);
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < Vectors; ++i) {
    values[i] = select(x[i] < splat(piece.end), found[i], values[i]);
  }
}

/// The commonest radial curve: one polynomial in the square, which falls to zero.
inline void evaluate_smooth(const curve_piece& piece, float* values, std::size_t count) {
  for (std::size_t at = 0; at < count; at += 4 * lanes) {
    four_floats x;
    four_floats found;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      x[i] = load_floats(values + at + i * lanes);
      found[i] = splat(0);
    }
    evaluate_piece(piece, x, found);
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      store_floats(values + at + i * lanes, found[i]);
    }
  }
}

inline bool evaluate_curve(const polynomial_curve& curve, bool squares, float* values,
                           std::size_t count) {
  if (squares && curve.of_square && !curve.is_cut) {
    evaluate_smooth(curve.pieces[0], values, count);
    return false;
  }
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
