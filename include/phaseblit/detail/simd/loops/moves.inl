// Moves between lanes that several loops use.

inline constexpr bool has_32_registers = level == simd_level::avx512 || level == simd_level::neon;

/// Keeps the optimiser from loading a vector again for each use.
PHASEBLIT_INLINE ints in_register(ints a) { return as_ints(opaque(as_floats(a))); }

/// `pack`, with every element of `a` before those of `b`.
template <std::integral Narrow>
PHASEBLIT_INLINE ints join(ints a, ints b) {
  return unzip_cells(pack<Narrow>(a, b));
}

/// Signed bytes that are centred on zero, as unsigned ones.
PHASEBLIT_INLINE ints uncentre_bytes(ints a) { return a ^ splat_bits(0x80808080); }

/// Word `index` of each cell, over the whole cell.
PHASEBLIT_INLINE floats spread(floats a, std::size_t index) {
  return index < 2 ? (index == 0 ? spread<0>(a) : spread<1>(a))
                   : (index == 2 ? spread<2>(a) : spread<3>(a));
}

/// In each cell, swaps word i of vector j with word j of vector i.
PHASEBLIT_INLINE four_vectors transpose_in_cells(ints v0, ints v1, ints v2, ints v3) {
  const ints a = interleave<std::uint32_t, 0>(v0, v1);
  const ints b = interleave<std::uint32_t, 0>(v2, v3);
  const ints c = interleave<std::uint32_t, 1>(v0, v1);
  const ints d = interleave<std::uint32_t, 1>(v2, v3);
  return {interleave<std::uint64_t, 0>(a, b), interleave<std::uint64_t, 1>(a, b),
          interleave<std::uint64_t, 0>(c, d), interleave<std::uint64_t, 1>(c, d)};
}
