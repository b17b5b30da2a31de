// The vector layer for WebAssembly's SIMD128. sse4.hpp says what each operation means.
#pragma once

#include "loops/prelude.hpp"
#include "scalar.hpp"

#if PHASEBLIT_HAS_SIMD128

namespace phaseblit::detail::simd128 {

inline constexpr simd_level level = simd_level::simd128;
inline constexpr std::size_t lanes = 4;
inline constexpr bool has_fma = false;

struct floats {
  v128_t v;
};
struct ints {
  v128_t v;
};
struct mask {
  v128_t v;
};

PHASEBLIT_INLINE ints load(const void* from) { return {wasm_v128_load(from)}; }
PHASEBLIT_INLINE ints load_cell(const void* from) { return load(from); }
PHASEBLIT_INLINE ints load_triples(const std::byte* from) { return load(from); }
PHASEBLIT_INLINE void store(void* to, ints a) { wasm_v128_store(to, a.v); }
PHASEBLIT_INLINE void store_cell(std::byte* to, ints a) { store(to, a); }
PHASEBLIT_INLINE void store_triples(std::byte* to, ints a) {
  wasm_v128_store64_lane(to, a.v, 0);
  wasm_v128_store32_lane(to + 8, a.v, 2);
}

template <std::unsigned_integral From, std::integral To = std::int32_t>
PHASEBLIT_INLINE ints load_widened(const std::byte* from) {
  if constexpr (sizeof(To) == 2) {
    return {wasm_u16x8_load8x8(from)};
  } else if constexpr (sizeof(From) == 1) {
    return {wasm_u32x4_extend_low_u16x8(wasm_u16x8_extend_low_u8x16(wasm_v128_load32_zero(from)))};
  } else {
    return {wasm_u32x4_load16x4(from)};
  }
}

PHASEBLIT_INLINE floats opaque(floats a) {
  PHASEBLIT_OPAQUE(a.v);
  return a;
}
PHASEBLIT_INLINE floats splat(float x) { return {wasm_f32x4_splat(x)}; }
PHASEBLIT_INLINE floats operator+(floats a, floats b) { return {wasm_f32x4_add(a.v, b.v)}; }
PHASEBLIT_INLINE floats operator-(floats a, floats b) { return {wasm_f32x4_sub(a.v, b.v)}; }
PHASEBLIT_INLINE floats operator*(floats a, floats b) { return opaque({wasm_f32x4_mul(a.v, b.v)}); }
PHASEBLIT_INLINE floats operator/(floats a, floats b) { return {wasm_f32x4_div(a.v, b.v)}; }
PHASEBLIT_INLINE floats multiply_add(floats a, floats b, floats c) { return a * b + c; }
PHASEBLIT_INLINE floats square_root(floats a) { return {wasm_f32x4_sqrt(a.v)}; }
PHASEBLIT_INLINE mask operator<(floats a, floats b) { return {wasm_f32x4_lt(a.v, b.v)}; }
PHASEBLIT_INLINE bool any_lane(mask m) { return wasm_v128_any_true(m.v); }
PHASEBLIT_INLINE floats select(mask m, floats a, floats b) {
  return {wasm_v128_bitselect(a.v, b.v, m.v)};
}
// The pseudo-minimum and pseudo-maximum give their first argument if either is NaN.
PHASEBLIT_INLINE floats smaller(floats a, floats b) { return {wasm_f32x4_pmin(b.v, a.v)}; }
PHASEBLIT_INLINE floats larger(floats a, floats b) { return {wasm_f32x4_pmax(b.v, a.v)}; }

PHASEBLIT_INLINE floats as_floats(ints a) { return {a.v}; }
PHASEBLIT_INLINE ints as_ints(floats a) { return {a.v}; }
PHASEBLIT_INLINE floats to_floats(ints a) { return {wasm_f32x4_convert_i32x4(a.v)}; }
PHASEBLIT_INLINE ints truncate(floats a) { return {wasm_i32x4_trunc_sat_f32x4(a.v)}; }

PHASEBLIT_INLINE ints splat_bits(std::uint32_t x) { return {wasm_u32x4_splat(x)}; }
PHASEBLIT_INLINE ints operator+(ints a, ints b) { return {wasm_i32x4_add(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator-(ints a, ints b) { return {wasm_i32x4_sub(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator&(ints a, ints b) { return {wasm_v128_and(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator|(ints a, ints b) { return {wasm_v128_or(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator^(ints a, ints b) { return {wasm_v128_xor(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator<<(ints a, int by) {
  return {wasm_i32x4_shl(a.v, static_cast<std::uint32_t>(by))};
}
PHASEBLIT_INLINE ints operator>>(ints a, int by) {
  return {wasm_i32x4_shr(a.v, static_cast<std::uint32_t>(by))};
}
PHASEBLIT_INLINE ints smaller_bytes(ints a, ints b) { return {wasm_u8x16_min(a.v, b.v)}; }
PHASEBLIT_INLINE ints smaller_halves(ints a, ints b) { return {wasm_i16x8_min(a.v, b.v)}; }
PHASEBLIT_INLINE ints dot_pairs(ints sum, ints a, ints b) {
  return sum + ints{wasm_i32x4_dot_i16x8(a.v, b.v)};
}

PHASEBLIT_INLINE ints dot_bytes(ints a, ints b) {
  const ints even = splat_bits(0x00ff00ff);
  return {wasm_i16x8_add(wasm_i16x8_mul((a & even).v, (b & even).v),
                         wasm_i16x8_mul(wasm_u16x8_shr(a.v, 8), wasm_u16x8_shr(b.v, 8)))};
}

PHASEBLIT_INLINE ints multiply_add_halves(ints a, ints b, ints c) {
  return {wasm_i16x8_add(wasm_i16x8_q15mulr_sat(a.v, b.v), c.v)};
}

PHASEBLIT_INLINE ints shift_rounding(ints a, int by) {
  return {wasm_i16x8_q15mulr_sat(a.v, wasm_i16x8_splat(static_cast<std::int16_t>(0x8000 >> by)))};
}

template <std::unsigned_integral Element, std::size_t Half>
PHASEBLIT_INLINE ints interleave(ints a, ints b) {
  constexpr int i = Half * 8 / sizeof(Element);
  constexpr int j = i + 16 / sizeof(Element);
  if constexpr (sizeof(Element) == 1) {
    return {wasm_i8x16_shuffle(a.v, b.v, i, j, i + 1, j + 1, i + 2, j + 2, i + 3, j + 3, i + 4,
                               j + 4, i + 5, j + 5, i + 6, j + 6, i + 7, j + 7)};
  } else if constexpr (sizeof(Element) == 2) {
    return {wasm_i16x8_shuffle(a.v, b.v, i, j, i + 1, j + 1, i + 2, j + 2, i + 3, j + 3)};
  } else if constexpr (sizeof(Element) == 4) {
    return {wasm_i32x4_shuffle(a.v, b.v, i, j, i + 1, j + 1)};
  } else {
    return {wasm_i64x2_shuffle(a.v, b.v, i, j)};
  }
}
PHASEBLIT_INLINE ints shuffle(ints a, ints pattern) { return {wasm_i8x16_swizzle(a.v, pattern.v)}; }
template <int Index>
PHASEBLIT_INLINE floats spread(floats a) {
  return {wasm_i32x4_shuffle(a.v, a.v, Index, Index, Index, Index)};
}
template <std::signed_integral Narrow>
PHASEBLIT_INLINE ints pack(ints a, ints b) {
  return {sizeof(Narrow) == 1 ? wasm_i8x16_narrow_i16x8(a.v, b.v)
                              : wasm_i16x8_narrow_i32x4(a.v, b.v)};
}

template <std::unsigned_integral Narrow>
PHASEBLIT_INLINE ints pack(ints a, ints b) {
  return {sizeof(Narrow) == 1 ? wasm_u8x16_narrow_i16x8(a.v, b.v)
                              : wasm_u16x8_narrow_i32x4(a.v, b.v)};
}

template <int Skipped = -1>
PHASEBLIT_INLINE std::array<floats, 4> look_up(const byte_table& table, const std::byte* from) {
  const auto* code = reinterpret_cast<const std::uint8_t*>(from);
  const float* value = table.values.data();
  std::array<floats, 4> found;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i, code += lanes) {
    found[i] = {wasm_f32x4_make(Skipped == 0 ? 1 : value[code[0]], value[code[1]], value[code[2]],
                                Skipped == 3 ? 1 : value[code[3]])};
  }
  return found;
}

#include "loops/cell_window.inl"
#include "loops/one_cell.inl"
#include "loops/soft_halves.inl"
#include "loops/vector.inl"

#include "loops/short_light.inl"

} // namespace phaseblit::detail::simd128

#endif
