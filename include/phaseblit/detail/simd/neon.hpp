// The vector layer for AArch64. sse4.hpp says what each operation means.
#pragma once

#include "loops/prelude.hpp"
#include "scalar.hpp"

#if PHASEBLIT_HAS_NEON

namespace phaseblit::detail::neon {

inline constexpr simd_level level = simd_level::neon;
inline constexpr std::size_t lanes = 4;
inline constexpr bool has_fma = true;

struct floats {
  float32x4_t v;
};
struct ints {
  uint32x4_t v;
};
struct mask {
  uint32x4_t v;
};

PHASEBLIT_INLINE uint8x16_t as_u8(ints a) { return vreinterpretq_u8_u32(a.v); }
PHASEBLIT_INLINE uint16x8_t as_u16(ints a) { return vreinterpretq_u16_u32(a.v); }
PHASEBLIT_INLINE int16x8_t as_s16(ints a) { return vreinterpretq_s16_u32(a.v); }
PHASEBLIT_INLINE int32x4_t as_s32(ints a) { return vreinterpretq_s32_u32(a.v); }
PHASEBLIT_INLINE uint64x2_t as_u64(ints a) { return vreinterpretq_u64_u32(a.v); }
PHASEBLIT_INLINE uint8x8_t load_64(const void* from) {
  return vld1_u8(static_cast<const std::uint8_t*>(from));
}

PHASEBLIT_INLINE ints load(const void* from) {
  return {vreinterpretq_u32_u8(vld1q_u8(static_cast<const std::uint8_t*>(from)))};
}
PHASEBLIT_INLINE ints load_cell(const void* from) { return load(from); }
PHASEBLIT_INLINE ints load_triples(const std::byte* from) { return load(from); }
PHASEBLIT_INLINE void store(void* to, ints a) {
  vst1q_u8(static_cast<std::uint8_t*>(to), as_u8(a));
}
PHASEBLIT_INLINE void store_cell(std::byte* to, ints a) { store(to, a); }
PHASEBLIT_INLINE void store_triples(std::byte* to, ints a) { std::memcpy(to, &a, 12); }

template <std::unsigned_integral From, std::integral To = std::int32_t>
PHASEBLIT_INLINE ints load_widened(const std::byte* from) {
  if constexpr (sizeof(To) == 2) {
    return {vreinterpretq_u32_u16(vmovl_u8(load_64(from)))};
  } else if constexpr (sizeof(From) == 1) {
    std::uint32_t word = 0;
    std::memcpy(&word, from, sizeof word);
    return {vmovl_u16(vget_low_u16(vmovl_u8(vcreate_u8(word))))};
  } else {
    return {vmovl_u16(vreinterpret_u16_u8(load_64(from)))};
  }
}

PHASEBLIT_INLINE floats load_halves(const std::byte* from) {
  return {vcvt_f32_f16(vreinterpret_f16_u8(load_64(from)))};
}
PHASEBLIT_INLINE void store_halves(void* to, floats a) {
  vst1_u8(static_cast<std::uint8_t*>(to), vreinterpret_u8_f16(vcvt_f16_f32(a.v)));
}

PHASEBLIT_INLINE floats opaque(floats a) {
  PHASEBLIT_OPAQUE(a.v);
  return a;
}
PHASEBLIT_INLINE floats splat(float x) { return {vdupq_n_f32(x)}; }
PHASEBLIT_INLINE floats operator+(floats a, floats b) { return {vaddq_f32(a.v, b.v)}; }
PHASEBLIT_INLINE floats operator-(floats a, floats b) { return {vsubq_f32(a.v, b.v)}; }
PHASEBLIT_INLINE floats operator*(floats a, floats b) { return opaque({vmulq_f32(a.v, b.v)}); }
PHASEBLIT_INLINE floats operator/(floats a, floats b) { return {vdivq_f32(a.v, b.v)}; }
PHASEBLIT_INLINE floats multiply_add(floats a, floats b, floats c) {
  return {vfmaq_f32(c.v, a.v, b.v)};
}
PHASEBLIT_INLINE floats square_root(floats a) { return {vsqrtq_f32(a.v)}; }
PHASEBLIT_INLINE mask operator<(floats a, floats b) { return {vcltq_f32(a.v, b.v)}; }
PHASEBLIT_INLINE bool any_lane(mask m) { return vmaxvq_u32(m.v) != 0; }
PHASEBLIT_INLINE floats select(mask m, floats a, floats b) { return {vbslq_f32(m.v, a.v, b.v)}; }
// NEON's own minimum and maximum treat NaN differently from the other layers.
PHASEBLIT_INLINE floats smaller(floats a, floats b) { return select(a < b, a, b); }
PHASEBLIT_INLINE floats larger(floats a, floats b) { return select(b < a, a, b); }

PHASEBLIT_INLINE floats as_floats(ints a) { return {vreinterpretq_f32_u32(a.v)}; }
PHASEBLIT_INLINE ints as_ints(floats a) { return {vreinterpretq_u32_f32(a.v)}; }
PHASEBLIT_INLINE floats to_floats(ints a) { return {vcvtq_f32_s32(as_s32(a))}; }
PHASEBLIT_INLINE ints truncate(floats a) { return {vreinterpretq_u32_s32(vcvtq_s32_f32(a.v))}; }

PHASEBLIT_INLINE ints splat_bits(std::uint32_t x) { return {vdupq_n_u32(x)}; }
PHASEBLIT_INLINE ints operator+(ints a, ints b) { return {vaddq_u32(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator-(ints a, ints b) { return {vsubq_u32(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator&(ints a, ints b) { return {vandq_u32(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator|(ints a, ints b) { return {vorrq_u32(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator^(ints a, ints b) { return {veorq_u32(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator<<(ints a, int by) { return {vshlq_u32(a.v, vdupq_n_s32(by))}; }
PHASEBLIT_INLINE ints operator>>(ints a, int by) {
  return {vreinterpretq_u32_s32(vshlq_s32(as_s32(a), vdupq_n_s32(-by)))};
}
PHASEBLIT_INLINE ints smaller_bytes(ints a, ints b) {
  return {vreinterpretq_u32_u8(vminq_u8(as_u8(a), as_u8(b)))};
}
PHASEBLIT_INLINE ints smaller_halves(ints a, ints b) {
  return {vreinterpretq_u32_s16(vminq_s16(as_s16(a), as_s16(b)))};
}
PHASEBLIT_INLINE ints dot_pairs(ints sum, ints a, ints b) {
  const int32x4_t low = vmull_s16(vget_low_s16(as_s16(a)), vget_low_s16(as_s16(b)));
  return sum + ints{vreinterpretq_u32_s32(vpaddq_s32(low, vmull_high_s16(as_s16(a), as_s16(b))))};
}

PHASEBLIT_INLINE ints dot_bytes(ints a, ints b) {
  const uint16x8_t low = vmull_u8(vget_low_u8(as_u8(a)), vget_low_u8(as_u8(b)));
  return {vreinterpretq_u32_u16(vpaddq_u16(low, vmull_high_u8(as_u8(a), as_u8(b))))};
}

PHASEBLIT_INLINE ints multiply_add_halves(ints a, ints b, ints c) {
  return {vreinterpretq_u32_s16(vaddq_s16(vqrdmulhq_s16(as_s16(a), as_s16(b)), as_s16(c)))};
}

PHASEBLIT_INLINE ints shift_rounding(ints a, int by) {
  return {
      vreinterpretq_u32_s16(vrshlq_s16(as_s16(a), vdupq_n_s16(static_cast<std::int16_t>(-by))))};
}

template <std::unsigned_integral Element, std::size_t Half>
PHASEBLIT_INLINE ints interleave(ints a, ints b) {
  if constexpr (sizeof(Element) == 1) {
    return {vreinterpretq_u32_u8(Half == 0 ? vzip1q_u8(as_u8(a), as_u8(b))
                                           : vzip2q_u8(as_u8(a), as_u8(b)))};
  } else if constexpr (sizeof(Element) == 2) {
    return {vreinterpretq_u32_u16(Half == 0 ? vzip1q_u16(as_u16(a), as_u16(b))
                                            : vzip2q_u16(as_u16(a), as_u16(b)))};
  } else if constexpr (sizeof(Element) == 4) {
    return {Half == 0 ? vzip1q_u32(a.v, b.v) : vzip2q_u32(a.v, b.v)};
  } else {
    return {vreinterpretq_u32_u64(Half == 0 ? vzip1q_u64(as_u64(a), as_u64(b))
                                            : vzip2q_u64(as_u64(a), as_u64(b)))};
  }
}
PHASEBLIT_INLINE ints shuffle(ints a, ints pattern) {
  return {vreinterpretq_u32_u8(vqtbl1q_u8(as_u8(a), as_u8(pattern)))};
}
template <int Index>
PHASEBLIT_INLINE floats spread(floats a) {
  return {vdupq_laneq_f32(a.v, Index)};
}
template <std::signed_integral Narrow>
PHASEBLIT_INLINE ints pack(ints a, ints b) {
  if constexpr (sizeof(Narrow) == 1) {
    return {vreinterpretq_u32_s8(vqmovn_high_s16(vqmovn_s16(as_s16(a)), as_s16(b)))};
  } else {
    return {vreinterpretq_u32_s16(vqmovn_high_s32(vqmovn_s32(as_s32(a)), as_s32(b)))};
  }
}

template <std::unsigned_integral Narrow>
PHASEBLIT_INLINE ints pack(ints a, ints b) {
  if constexpr (sizeof(Narrow) == 1) {
    return {vreinterpretq_u32_u8(vqmovun_high_s16(vqmovun_s16(as_s16(a)), as_s16(b)))};
  } else {
    return {vreinterpretq_u32_u16(vqmovun_high_s32(vqmovun_s32(as_s32(a)), as_s32(b)))};
  }
}

template <int Skipped = -1>
PHASEBLIT_INLINE std::array<floats, 4> look_up(const byte_table& table, const std::byte* from) {
  const auto* code = reinterpret_cast<const std::uint8_t*>(from);
  const float* value = table.values.data();
  std::array<floats, 4> found;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i, code += lanes) {
    const float32x4_t one = Skipped == 0 ? vdupq_n_f32(1) : vld1q_dup_f32(value + code[0]);
    const float32x4_t two = vld1q_lane_f32(value + code[1], one, 1);
    const float32x4_t three = vld1q_lane_f32(value + code[2], two, 2);
    found[i] = {Skipped == 3 ? vsetq_lane_f32(1, three, 3)
                             : vld1q_lane_f32(value + code[3], three, 3)};
  }
  return found;
}

#include "loops/cell_window.inl"
#include "loops/one_cell.inl"
#include "loops/vector.inl"

#include "loops/short_light.inl"

} // namespace phaseblit::detail::neon

#endif
