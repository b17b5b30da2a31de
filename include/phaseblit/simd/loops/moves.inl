// Moves between lanes that several loops use.

/// Keeps the optimiser from loading a vector again for each use.
PHASEBLIT_INLINE ints in_register(ints a) { return as_ints(opaque(as_floats(a))); }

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
