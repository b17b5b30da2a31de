// The vector layer for SSE4.1. It also says what each operation means: a vector is made of
// 16-byte cells, and this one is a single cell. Nothing needs alignment. The moves between cells
// are described in loops/one_cell.inl.
#pragma once

#include "loops/prelude.hpp"
#include "scalar.hpp"

#if PHASEBLIT_HAS_SSE4
PHASEBLIT_BEGIN_TARGET(PHASEBLIT_SSE4_SETS)

namespace phaseblit::detail::sse4 {

inline constexpr simd_level level = simd_level::sse4;
inline constexpr std::size_t lanes = 4;
inline constexpr bool has_fma = false;

struct floats {
  __m128 v;
};
struct ints {
  __m128i v;
};
struct mask {
  __m128 v;
};

/// The same 16 bytes in every cell.
PHASEBLIT_INLINE ints load_cell(const void* from) {
  return {_mm_loadu_si128(static_cast<const __m128i*>(from))};
}
PHASEBLIT_INLINE ints load(const std::byte* from) { return load_cell(from); }
/// 12 bytes to each cell. It may read a whole vector.
PHASEBLIT_INLINE ints load_triples(const std::byte* from) { return load_cell(from); }
PHASEBLIT_INLINE void store(void* to, ints a) { _mm_storeu_si128(static_cast<__m128i*>(to), a.v); }
PHASEBLIT_INLINE void store_cell(std::byte* to, ints a) { store(to, a); }
/// The first 12 bytes of each cell, and nothing past them.
PHASEBLIT_INLINE void store_triples(std::byte* to, ints a) { std::memcpy(to, &a, 12); }

/// As many values of type From as fit a vector when widened to To.
template <std::unsigned_integral From, std::integral To = std::int32_t>
PHASEBLIT_INLINE ints load_widened(const std::byte* from) {
  if constexpr (sizeof(To) == 2) {
    return {_mm_cvtepu8_epi16(_mm_loadu_si64(from))};
  } else if constexpr (sizeof(From) == 1) {
    std::int32_t word = 0;
    std::memcpy(&word, from, sizeof word);
    const __m128i bytes = _mm_cvtsi32_si128(word);
    return {_mm_cvtepu8_epi32(bytes)};
  } else {
    const __m128i halves = _mm_loadu_si64(from);
    return {_mm_cvtepu16_epi32(halves)};
  }
}

/// Keeps the optimiser from simplifying across this value. A product is opaque, so it is never
/// fused.
PHASEBLIT_INLINE floats opaque(floats a) {
  PHASEBLIT_OPAQUE(a.v);
  return a;
}
PHASEBLIT_INLINE floats splat(float x) { return {_mm_set1_ps(x)}; }
PHASEBLIT_INLINE floats operator+(floats a, floats b) { return {_mm_add_ps(a.v, b.v)}; }
PHASEBLIT_INLINE floats operator-(floats a, floats b) { return {_mm_sub_ps(a.v, b.v)}; }
PHASEBLIT_INLINE floats operator*(floats a, floats b) { return opaque({_mm_mul_ps(a.v, b.v)}); }
PHASEBLIT_INLINE floats operator/(floats a, floats b) { return {_mm_div_ps(a.v, b.v)}; }
/// a * b + c, fused where `has_fma`.
PHASEBLIT_INLINE floats multiply_add(floats a, floats b, floats c) { return a * b + c; }
PHASEBLIT_INLINE floats square_root(floats a) { return {_mm_sqrt_ps(a.v)}; }
PHASEBLIT_INLINE mask operator<(floats a, floats b) { return {_mm_cmplt_ps(a.v, b.v)}; }
PHASEBLIT_INLINE bool any_lane(mask m) { return _mm_movemask_ps(m.v) != 0; }
PHASEBLIT_INLINE floats select(mask m, floats a, floats b) {
  return {_mm_blendv_ps(b.v, a.v, m.v)};
}
/// Both give `b` if either is NaN.
PHASEBLIT_INLINE floats smaller(floats a, floats b) { return {_mm_min_ps(a.v, b.v)}; }
PHASEBLIT_INLINE floats larger(floats a, floats b) { return {_mm_max_ps(a.v, b.v)}; }

PHASEBLIT_INLINE floats as_floats(ints a) { return {_mm_castsi128_ps(a.v)}; }
PHASEBLIT_INLINE ints as_ints(floats a) { return {_mm_castps_si128(a.v)}; }
PHASEBLIT_INLINE floats to_floats(ints a) { return {_mm_cvtepi32_ps(a.v)}; }
/// Toward zero. NaN, and values below the range, give a result that is not positive.
PHASEBLIT_INLINE ints truncate(floats a) { return {_mm_cvttps_epi32(a.v)}; }

PHASEBLIT_INLINE ints splat_bits(std::uint32_t x) { return {_mm_set1_epi32(static_cast<int>(x))}; }
PHASEBLIT_INLINE ints operator+(ints a, ints b) { return {_mm_add_epi32(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator-(ints a, ints b) { return {_mm_sub_epi32(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator&(ints a, ints b) { return {_mm_and_si128(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator|(ints a, ints b) { return {_mm_or_si128(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator^(ints a, ints b) { return {_mm_xor_si128(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator<<(ints a, int by) { return {_mm_slli_epi32(a.v, by)}; }
/// Keeps the sign.
PHASEBLIT_INLINE ints operator>>(ints a, int by) { return {_mm_srai_epi32(a.v, by)}; }
/// Of each unsigned byte.
PHASEBLIT_INLINE ints smaller_bytes(ints a, ints b) { return {_mm_min_epu8(a.v, b.v)}; }
/// Of each signed 16 bits.
PHASEBLIT_INLINE ints smaller_halves(ints a, ints b) { return {_mm_min_epi16(a.v, b.v)}; }
/// Adds to each word of `sum` the dot product of the two signed halves of `a` and of `b`.
PHASEBLIT_INLINE ints dot_pairs(ints sum, ints a, ints b) {
  return sum + ints{_mm_madd_epi16(a.v, b.v)};
}

/// Each 16 bits are the dot product of two bytes of `a` and two of `b`, which are below 128. It
/// must fit 15 bits.
PHASEBLIT_INLINE ints dot_bytes(ints a, ints b) { return {_mm_maddubs_epi16(a.v, b.v)}; }

/// In each signed 16 bits: a * b / 2^15 with halves rounded up, plus c. Nothing may overflow.
PHASEBLIT_INLINE ints multiply_add_halves(ints a, ints b, ints c) {
  return {_mm_add_epi16(_mm_mulhrs_epi16(a.v, b.v), c.v)};
}

/// Divides each 16 bits by 2^by, which is at least 2, and rounds halves up.
PHASEBLIT_INLINE ints shift_rounding(ints a, int by) {
  return {_mm_mulhrs_epi16(a.v, _mm_set1_epi16(static_cast<short>(0x8000 >> by)))};
}

/// In each cell, alternates the elements of the low (Half = 0) or high halves of `a` and `b`.
template <std::unsigned_integral Element, std::size_t Half>
PHASEBLIT_INLINE ints interleave(ints a, ints b) {
  if constexpr (sizeof(Element) == 1) {
    return {Half == 0 ? _mm_unpacklo_epi8(a.v, b.v) : _mm_unpackhi_epi8(a.v, b.v)};
  } else if constexpr (sizeof(Element) == 2) {
    return {Half == 0 ? _mm_unpacklo_epi16(a.v, b.v) : _mm_unpackhi_epi16(a.v, b.v)};
  } else if constexpr (sizeof(Element) == 4) {
    return {Half == 0 ? _mm_unpacklo_epi32(a.v, b.v) : _mm_unpackhi_epi32(a.v, b.v)};
  } else {
    return {Half == 0 ? _mm_unpacklo_epi64(a.v, b.v) : _mm_unpackhi_epi64(a.v, b.v)};
  }
}
/// Byte i is byte pattern[i] of its cell, or 0 where that is 0x80.
PHASEBLIT_INLINE ints shuffle(ints a, ints pattern) { return {_mm_shuffle_epi8(a.v, pattern.v)}; }
/// Word `Index` of each cell, over the whole cell.
template <int Index>
PHASEBLIT_INLINE floats spread(floats a) {
  return {_mm_shuffle_ps(a.v, a.v, 0x55 * Index)};
}
/// In each cell, the signed elements of `a` and then of `b`, saturated to half their width.
template <std::signed_integral Narrow>
PHASEBLIT_INLINE ints pack(ints a, ints b) {
  return {sizeof(Narrow) == 1 ? _mm_packs_epi16(a.v, b.v) : _mm_packs_epi32(a.v, b.v)};
}

/// The same, saturated to an unsigned type.
template <std::unsigned_integral Narrow>
PHASEBLIT_INLINE ints pack(ints a, ints b) {
  return {sizeof(Narrow) == 1 ? _mm_packus_epi16(a.v, b.v) : _mm_packus_epi32(a.v, b.v)};
}

/// The table's entries for four vectors' worth of bytes. Word `Skipped` of each cell is 1
/// instead.
template <int Skipped = -1>
PHASEBLIT_INLINE std::array<floats, 4> look_up(const byte_table& table, const std::byte* from) {
  const auto* code = reinterpret_cast<const std::uint8_t*>(from);
  const float* value = table.values.data();
  std::array<floats, 4> found;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i, code += lanes) {
    found[i] = {_mm_setr_ps(Skipped == 0 ? 1 : value[code[0]], value[code[1]], value[code[2]],
                            Skipped == 3 ? 1 : value[code[3]])};
  }
  return found;
}

#include "loops/cell_window.inl"
#include "loops/one_cell.inl"
#include "loops/soft_halves.inl"
#include "loops/vector.inl"

inline constexpr row_loops row_table = common_row_table;

} // namespace phaseblit::detail::sse4

PHASEBLIT_END_TARGET
#endif
