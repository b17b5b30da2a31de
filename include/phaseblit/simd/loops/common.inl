// Small compositions of the vector layer that several loops use.

inline constexpr std::size_t vector_bytes = 4 * lanes;

PHASEBLIT_INLINE floats load_floats(const std::byte* from) { return as_floats(load(from)); }
PHASEBLIT_INLINE void store_floats(std::byte* to, floats a) { store(to, as_ints(a)); }
PHASEBLIT_INLINE floats magnitude(floats a) {
  return as_floats(as_ints(a) & splat_bits(0x7fffffff));
}

/// Keeps the optimiser from loading a vector again for each use.
PHASEBLIT_INLINE ints in_register(ints a) { return as_ints(opaque(as_floats(a))); }

/// NaN becomes `low`.
PHASEBLIT_INLINE floats saturate(floats a, float low, float high) {
  return smaller(larger(a, splat(low)), splat(high));
}

/// NaN stays NaN.
PHASEBLIT_INLINE floats limit(floats a, floats low, floats high) {
  return smaller(high, larger(low, a));
}

/// `pack`, with every element of `a` before those of `b`.
template <std::signed_integral Narrow>
PHASEBLIT_INLINE ints join(ints a, ints b) {
  return unzip_cells(pack<Narrow>(a, b));
}

/// Signed bytes that are centred on zero, as unsigned ones.
PHASEBLIT_INLINE ints uncentre_bytes(ints a) { return a ^ splat_bits(0x80808080); }

/// In each cell, swaps word i of vector j with word j of vector i.
PHASEBLIT_INLINE std::array<ints, 4> transpose_in_cells(const std::array<ints, 4>& v) {
  const ints a = interleave<std::uint32_t, 0>(v[0], v[1]);
  const ints b = interleave<std::uint32_t, 0>(v[2], v[3]);
  const ints c = interleave<std::uint32_t, 1>(v[0], v[1]);
  const ints d = interleave<std::uint32_t, 1>(v[2], v[3]);
  return {interleave<std::uint64_t, 0>(a, b), interleave<std::uint64_t, 1>(a, b),
          interleave<std::uint64_t, 0>(c, d), interleave<std::uint64_t, 1>(c, d)};
}
