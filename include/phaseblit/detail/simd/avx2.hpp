// The vector layer for AVX2. sse4.hpp says what each operation means.
#pragma once

#include "loops/prelude.hpp"
#include "scalar.hpp"

#if PHASEBLIT_HAS_AVX2
PHASEBLIT_BEGIN_TARGET(PHASEBLIT_AVX2_SETS)

namespace phaseblit::detail::avx2 {

inline constexpr simd_level level = simd_level::avx2;
inline constexpr std::size_t lanes = 8;
inline constexpr bool has_fma = true;

struct floats {
  __m256 v;
};
struct ints {
  __m256i v;
};
struct mask {
  __m256 v;
};

PHASEBLIT_INLINE __m128i load_128(const void* from) {
  return _mm_loadu_si128(static_cast<const __m128i*>(from));
}
PHASEBLIT_INLINE void store_128(void* to, __m128i a) {
  _mm_storeu_si128(static_cast<__m128i*>(to), a);
}

PHASEBLIT_INLINE ints load(const void* from) {
  return {_mm256_loadu_si256(static_cast<const __m256i*>(from))};
}
PHASEBLIT_INLINE ints load_cell(const void* from) {
  return {_mm256_broadcastsi128_si256(load_128(from))};
}
PHASEBLIT_INLINE ints load_triples(const std::byte* from) {
  return {_mm256_inserti128_si256(_mm256_castsi128_si256(load_128(from)), load_128(from + 12), 1)};
}
PHASEBLIT_INLINE void store(void* to, ints a) {
  _mm256_storeu_si256(static_cast<__m256i*>(to), a.v);
}
PHASEBLIT_INLINE void store_cell(std::byte* to, ints a) {
  store_128(to, _mm256_castsi256_si128(a.v));
}

PHASEBLIT_INLINE void store_triples(std::byte* to, ints a) {
  const __m256i words = _mm256_permutevar8x32_epi32(a.v, _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 0, 0));
  store_128(to, _mm256_castsi256_si128(words));
  _mm_storeu_si64(to + 16, _mm256_extracti128_si256(words, 1));
}

template <std::unsigned_integral From, std::integral To = std::int32_t>
PHASEBLIT_INLINE ints load_widened(const std::byte* from) {
  if constexpr (sizeof(To) == 2) {
    return {_mm256_cvtepu8_epi16(load_128(from))};
  } else if constexpr (sizeof(From) == 1) {
    const __m128i bytes = _mm_loadu_si64(from);
    return {_mm256_cvtepu8_epi32(bytes)};
  } else {
    const __m128i halves = load_128(from);
    return {_mm256_cvtepu16_epi32(halves)};
  }
}

PHASEBLIT_INLINE floats load_halves(const std::byte* from) {
  return {_mm256_cvtph_ps(load_128(from))};
}
PHASEBLIT_INLINE void store_halves(std::byte* to, floats a) {
  store_128(to, _mm256_cvtps_ph(a.v, _MM_FROUND_TO_NEAREST_INT));
}

PHASEBLIT_INLINE floats opaque(floats a) {
  PHASEBLIT_OPAQUE(a.v);
  return a;
}
PHASEBLIT_INLINE floats splat(float x) { return {_mm256_set1_ps(x)}; }
PHASEBLIT_INLINE floats operator+(floats a, floats b) { return {_mm256_add_ps(a.v, b.v)}; }
PHASEBLIT_INLINE floats operator-(floats a, floats b) { return {_mm256_sub_ps(a.v, b.v)}; }
PHASEBLIT_INLINE floats operator*(floats a, floats b) { return opaque({_mm256_mul_ps(a.v, b.v)}); }
PHASEBLIT_INLINE floats operator/(floats a, floats b) { return {_mm256_div_ps(a.v, b.v)}; }
PHASEBLIT_INLINE floats multiply_add(floats a, floats b, floats c) {
  return {_mm256_fmadd_ps(a.v, b.v, c.v)};
}
PHASEBLIT_INLINE floats square_root(floats a) { return {_mm256_sqrt_ps(a.v)}; }
PHASEBLIT_INLINE mask operator<(floats a, floats b) {
  return {_mm256_cmp_ps(a.v, b.v, _CMP_LT_OQ)};
}
PHASEBLIT_INLINE bool any_lane(mask m) { return _mm256_movemask_ps(m.v) != 0; }
PHASEBLIT_INLINE floats select(mask m, floats a, floats b) {
  return {_mm256_blendv_ps(b.v, a.v, m.v)};
}
PHASEBLIT_INLINE floats smaller(floats a, floats b) { return {_mm256_min_ps(a.v, b.v)}; }
PHASEBLIT_INLINE floats larger(floats a, floats b) { return {_mm256_max_ps(a.v, b.v)}; }

PHASEBLIT_INLINE floats as_floats(ints a) { return {_mm256_castsi256_ps(a.v)}; }
PHASEBLIT_INLINE ints as_ints(floats a) { return {_mm256_castps_si256(a.v)}; }
PHASEBLIT_INLINE floats to_floats(ints a) { return {_mm256_cvtepi32_ps(a.v)}; }
PHASEBLIT_INLINE ints truncate(floats a) { return {_mm256_cvttps_epi32(a.v)}; }

PHASEBLIT_INLINE ints splat_bits(std::uint32_t x) {
  return {_mm256_set1_epi32(static_cast<int>(x))};
}
PHASEBLIT_INLINE ints operator+(ints a, ints b) { return {_mm256_add_epi32(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator-(ints a, ints b) { return {_mm256_sub_epi32(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator&(ints a, ints b) { return {_mm256_and_si256(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator|(ints a, ints b) { return {_mm256_or_si256(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator^(ints a, ints b) { return {_mm256_xor_si256(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator<<(ints a, int by) { return {_mm256_slli_epi32(a.v, by)}; }
PHASEBLIT_INLINE ints operator>>(ints a, int by) {
  return {_mm256_srav_epi32(a.v, _mm256_set1_epi32(by))};
}
PHASEBLIT_INLINE ints smaller_bytes(ints a, ints b) { return {_mm256_min_epu8(a.v, b.v)}; }
PHASEBLIT_INLINE ints smaller_halves(ints a, ints b) { return {_mm256_min_epi16(a.v, b.v)}; }
PHASEBLIT_INLINE ints dot_pairs(ints sum, ints a, ints b) {
#if defined(__GNUC__) && !defined(__clang__)
  // With the intrinsic, GCC copies each sum to another register on every tap.
  __asm__("vpaddd {%1, %0, %0|%0, %0, %1}" : "+x"(sum.v) : "x"(_mm256_madd_epi16(a.v, b.v)));
  return sum;
#else
  return sum + ints{_mm256_madd_epi16(a.v, b.v)};
#endif
}

PHASEBLIT_INLINE ints dot_bytes(ints a, ints b) { return {_mm256_maddubs_epi16(a.v, b.v)}; }

PHASEBLIT_INLINE ints multiply_add_halves(ints a, ints b, ints c) {
  return {_mm256_add_epi16(_mm256_mulhrs_epi16(a.v, b.v), c.v)};
}

PHASEBLIT_INLINE ints shift_rounding(ints a, int by) {
  return {_mm256_mulhrs_epi16(a.v, _mm256_set1_epi16(static_cast<short>(0x8000 >> by)))};
}

template <std::unsigned_integral Element, std::size_t Half>
PHASEBLIT_INLINE ints interleave(ints a, ints b) {
  if constexpr (sizeof(Element) == 1) {
    return {Half == 0 ? _mm256_unpacklo_epi8(a.v, b.v) : _mm256_unpackhi_epi8(a.v, b.v)};
  } else if constexpr (sizeof(Element) == 2) {
    return {Half == 0 ? _mm256_unpacklo_epi16(a.v, b.v) : _mm256_unpackhi_epi16(a.v, b.v)};
  } else if constexpr (sizeof(Element) == 4) {
    return {Half == 0 ? _mm256_unpacklo_epi32(a.v, b.v) : _mm256_unpackhi_epi32(a.v, b.v)};
  } else {
    return {Half == 0 ? _mm256_unpacklo_epi64(a.v, b.v) : _mm256_unpackhi_epi64(a.v, b.v)};
  }
}
PHASEBLIT_INLINE ints shuffle(ints a, ints pattern) {
  return {_mm256_shuffle_epi8(a.v, pattern.v)};
}
template <int Index>
PHASEBLIT_INLINE floats spread(floats a) {
  return {_mm256_permute_ps(a.v, 0x55 * Index)};
}
template <std::signed_integral Narrow>
PHASEBLIT_INLINE ints pack(ints a, ints b) {
  return {sizeof(Narrow) == 1 ? _mm256_packs_epi16(a.v, b.v) : _mm256_packs_epi32(a.v, b.v)};
}

template <std::unsigned_integral Narrow>
PHASEBLIT_INLINE ints pack(ints a, ints b) {
  return {sizeof(Narrow) == 1 ? _mm256_packus_epi16(a.v, b.v) : _mm256_packus_epi32(a.v, b.v)};
}
PHASEBLIT_INLINE ints unzip_cells(ints packed) {
  return {_mm256_permute4x64_epi64(packed.v, 0xd8)};
}
PHASEBLIT_INLINE ints deal_words(ints a) {
  return {_mm256_permutevar8x32_epi32(a.v, _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7))};
}
PHASEBLIT_INLINE ints collect_words(ints a) {
  return {_mm256_permutevar8x32_epi32(a.v, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7))};
}
template <int Odd>
PHASEBLIT_INLINE ints alternate_cells(ints a, ints b) {
  return {_mm256_permute2x128_si256(a.v, b.v, Odd == 0 ? 0x20 : 0x31)};
}
PHASEBLIT_INLINE ints with_first_cell(ints a, ints first) {
  return {_mm256_blend_epi32(a.v, first.v, 0x0f)};
}
template <int Half>
PHASEBLIT_INLINE ints zip_cells(ints a, ints b) {
  return alternate_cells<Half>(a, b);
}
PHASEBLIT_INLINE void transpose_cells(ints* square) {
  const ints even = alternate_cells<0>(square[0], square[1]);
  square[1] = alternate_cells<1>(square[0], square[1]);
  square[0] = even;
}

/// Broadcasts and blends, because gathers are slow on AMD's processors and on Intel's patched ones.
template <int Skipped = -1>
PHASEBLIT_INLINE std::array<floats, 4> look_up(const byte_table& table, const std::byte* from) {
  const float* value = table.values.data();
  std::array<floats, 4> found;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i) {
    std::array<floats, 2> cells;
    PHASEBLIT_UNROLL
    for (std::size_t cell = 0; cell < 2; ++cell) {
      std::uint32_t word = 0;
      std::memcpy(&word, from + i * lanes + 4 * cell, sizeof word);
      std::size_t four = word;
      PHASEBLIT_OPAQUE_POINTER(four); // Loads are what limits this, so the bytes are shifted out.
      const __m256 two = _mm256_blend_ps(splat(value[four >> 8 & 0xff]).v,
                                         splat(value[four >> 16 & 0xff]).v, 0x44);
      const __m256 three =
          Skipped == 0 ? two : _mm256_blend_ps(two, splat(value[four & 0xff]).v, 0x11);
      cells[cell] = {Skipped == 3 ? three
                                  : _mm256_blend_ps(three, splat(value[four >> 24]).v, 0x88)};
    }
    found[i] = {_mm256_blend_ps(cells[0].v, cells[1].v, 0xf0)};
    if constexpr (Skipped >= 0) {
      found[i] = {_mm256_blend_ps(found[i].v, splat(1).v, Skipped == 0 ? 0x11 : 0x88)};
    }
  }
  return found;
}

#include "loops/cell_window.inl"
#include "loops/vector.inl"

#include "loops/short_light.inl"

} // namespace phaseblit::detail::avx2

PHASEBLIT_END_TARGET
#else

namespace phaseblit::detail {
namespace avx2 = scalar;
}

#endif
