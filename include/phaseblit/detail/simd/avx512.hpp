// The vector layer for AVX-512. sse4.hpp says what each operation means.
#pragma once

#include "loops/prelude.hpp"
#include "scalar.hpp"

#if PHASEBLIT_HAS_AVX512
PHASEBLIT_BEGIN_TARGET(PHASEBLIT_AVX512_SETS)

namespace phaseblit::detail::avx512 {

inline constexpr simd_level level = simd_level::avx512;
inline constexpr std::size_t lanes = 16;
inline constexpr bool has_fma = true;

struct floats {
  __m512 v;
};
struct ints {
  __m512i v;
};
struct mask {
  __mmask16 v;
};

// Many plain intrinsics pass an undefined vector, for which GCC 12 warns in the user's build. Their
// zero-masking forms with every lane selected are the same instructions.
inline constexpr __mmask16 all = 0xffff;
inline constexpr __mmask8 all_8 = 0xff;

PHASEBLIT_INLINE __m128i load_128(const void* from) {
  return _mm_loadu_si128(static_cast<const __m128i*>(from));
}
PHASEBLIT_INLINE __m256i load_256(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}

PHASEBLIT_INLINE ints load(const void* from) { return {_mm512_loadu_si512(from)}; }
PHASEBLIT_INLINE ints load_cell(const void* from) {
  return {_mm512_maskz_broadcast_i32x4(all, load_128(from))};
}
PHASEBLIT_INLINE ints load_triples(const std::byte* from) {
  const __m512i words = _mm512_set_epi32(0, 11, 10, 9, 0, 8, 7, 6, 0, 5, 4, 3, 0, 2, 1, 0);
  return {_mm512_maskz_permutexvar_epi32(all, words, load(from).v)};
}
PHASEBLIT_INLINE void store(void* to, ints a) { _mm512_storeu_si512(to, a.v); }
PHASEBLIT_INLINE void store_cell(void* to, ints a) {
  _mm_storeu_si128(static_cast<__m128i*>(to), _mm512_maskz_extracti32x4_epi32(all_8, a.v, 0));
}

PHASEBLIT_INLINE void store_triples(std::byte* to, ints a) {
  const __m512i words = _mm512_set_epi32(0, 0, 0, 0, 14, 13, 12, 10, 9, 8, 6, 5, 4, 2, 1, 0);
  _mm512_mask_storeu_epi32(to, 0xfff, _mm512_maskz_permutexvar_epi32(all, words, a.v));
}

template <std::unsigned_integral From, std::integral To = std::int32_t>
PHASEBLIT_INLINE ints load_widened(const std::byte* from) {
  if constexpr (sizeof(To) == 2) {
    return {_mm512_cvtepu8_epi16(load_256(from))};
  } else if constexpr (sizeof(From) == 1) {
    const __m128i bytes = load_128(from);
    return {_mm512_maskz_cvtepu8_epi32(all, bytes)};
  } else {
    const __m256i halves = load_256(from);
    return {_mm512_maskz_cvtepu16_epi32(all, halves)};
  }
}

PHASEBLIT_INLINE floats load_halves(const std::byte* from) {
  return {_mm512_maskz_cvtph_ps(all, load_256(from))};
}
PHASEBLIT_INLINE void store_halves(void* to, floats a) {
  _mm256_storeu_si256(static_cast<__m256i*>(to),
                      _mm512_maskz_cvtps_ph(all, a.v, _MM_FROUND_TO_NEAREST_INT));
}

PHASEBLIT_INLINE floats opaque(floats a) {
  PHASEBLIT_OPAQUE(a.v);
  return a;
}
PHASEBLIT_INLINE floats splat(float x) { return {_mm512_set1_ps(x)}; }
PHASEBLIT_INLINE floats operator+(floats a, floats b) { return {_mm512_add_ps(a.v, b.v)}; }
PHASEBLIT_INLINE floats operator-(floats a, floats b) { return {_mm512_sub_ps(a.v, b.v)}; }
PHASEBLIT_INLINE floats operator*(floats a, floats b) { return opaque({_mm512_mul_ps(a.v, b.v)}); }
PHASEBLIT_INLINE floats operator/(floats a, floats b) { return {_mm512_div_ps(a.v, b.v)}; }
PHASEBLIT_INLINE floats multiply_add(floats a, floats b, floats c) {
  return {_mm512_fmadd_ps(a.v, b.v, c.v)};
}
PHASEBLIT_INLINE floats square_root(floats a) { return {_mm512_maskz_sqrt_ps(all, a.v)}; }
PHASEBLIT_INLINE mask operator<(floats a, floats b) {
  return {_mm512_cmp_ps_mask(a.v, b.v, _CMP_LT_OQ)};
}
PHASEBLIT_INLINE bool any_lane(mask m) { return m.v != 0; }
PHASEBLIT_INLINE floats select(mask m, floats a, floats b) {
  return {_mm512_mask_blend_ps(m.v, b.v, a.v)};
}
PHASEBLIT_INLINE floats smaller(floats a, floats b) { return {_mm512_maskz_min_ps(all, a.v, b.v)}; }
PHASEBLIT_INLINE floats larger(floats a, floats b) { return {_mm512_maskz_max_ps(all, a.v, b.v)}; }

PHASEBLIT_INLINE floats as_floats(ints a) { return {_mm512_castsi512_ps(a.v)}; }
PHASEBLIT_INLINE ints as_ints(floats a) { return {_mm512_castps_si512(a.v)}; }
PHASEBLIT_INLINE floats to_floats(ints a) { return {_mm512_maskz_cvtepi32_ps(all, a.v)}; }
PHASEBLIT_INLINE ints truncate(floats a) { return {_mm512_maskz_cvttps_epi32(all, a.v)}; }

PHASEBLIT_INLINE ints splat_bits(std::uint32_t x) {
  return {_mm512_set1_epi32(static_cast<int>(x))};
}
PHASEBLIT_INLINE ints operator+(ints a, ints b) { return {_mm512_add_epi32(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator-(ints a, ints b) { return {_mm512_sub_epi32(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator&(ints a, ints b) { return {_mm512_and_si512(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator|(ints a, ints b) { return {_mm512_or_si512(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator^(ints a, ints b) { return {_mm512_xor_si512(a.v, b.v)}; }
PHASEBLIT_INLINE ints operator<<(ints a, int by) {
  return {_mm512_maskz_sllv_epi32(all, a.v, _mm512_set1_epi32(by))};
}
PHASEBLIT_INLINE ints operator>>(ints a, int by) {
  return {_mm512_maskz_srav_epi32(all, a.v, _mm512_set1_epi32(by))};
}
PHASEBLIT_INLINE ints smaller_halves(ints a, ints b) { return {_mm512_min_epi16(a.v, b.v)}; }
PHASEBLIT_INLINE ints dot_pairs(ints sum, ints a, ints b) {
#if defined(__GNUC__) && !defined(__clang__)
  // With the intrinsic, GCC copies each sum to another register and back on every tap.
  __asm__("vpdpwssd {%2, %1, %0|%0, %1, %2}" : "+v"(sum.v) : "v"(b.v), "vm"(a.v));
  return sum;
#else
  return {_mm512_dpwssd_epi32(sum.v, a.v, b.v)};
#endif
}

PHASEBLIT_INLINE ints dot_bytes(ints a, ints b) { return {_mm512_maddubs_epi16(a.v, b.v)}; }

PHASEBLIT_INLINE ints shift_rounding(ints a, int by) {
  return {_mm512_mulhrs_epi16(a.v, _mm512_set1_epi16(static_cast<short>(0x8000 >> by)))};
}

template <std::unsigned_integral Element, std::size_t Half>
PHASEBLIT_INLINE ints interleave(ints a, ints b) {
  if constexpr (sizeof(Element) == 1) {
    return {Half == 0 ? _mm512_unpacklo_epi8(a.v, b.v) : _mm512_unpackhi_epi8(a.v, b.v)};
  } else if constexpr (sizeof(Element) == 2) {
    return {Half == 0 ? _mm512_unpacklo_epi16(a.v, b.v) : _mm512_unpackhi_epi16(a.v, b.v)};
  } else if constexpr (sizeof(Element) == 4) {
    return {Half == 0 ? _mm512_maskz_unpacklo_epi32(all, a.v, b.v)
                      : _mm512_maskz_unpackhi_epi32(all, a.v, b.v)};
  } else {
    return {Half == 0 ? _mm512_maskz_unpacklo_epi64(all_8, a.v, b.v)
                      : _mm512_maskz_unpackhi_epi64(all_8, a.v, b.v)};
  }
}
PHASEBLIT_INLINE ints shuffle(ints a, ints pattern) {
  return {_mm512_shuffle_epi8(a.v, pattern.v)};
}
template <int Index>
PHASEBLIT_INLINE floats spread(floats a) {
  return {_mm512_maskz_permute_ps(all, a.v, 0x55 * Index)};
}
template <std::signed_integral Narrow>
PHASEBLIT_INLINE ints pack(ints a, ints b) {
  return {sizeof(Narrow) == 1 ? _mm512_packs_epi16(a.v, b.v) : _mm512_packs_epi32(a.v, b.v)};
}

template <std::unsigned_integral Narrow>
PHASEBLIT_INLINE ints pack(ints a, ints b) {
  return {sizeof(Narrow) == 1 ? _mm512_packus_epi16(a.v, b.v) : _mm512_packus_epi32(a.v, b.v)};
}
PHASEBLIT_INLINE ints unzip_cells(ints packed) {
  return {
      _mm512_maskz_permutexvar_epi64(all_8, _mm512_set_epi64(7, 5, 3, 1, 6, 4, 2, 0), packed.v)};
}

PHASEBLIT_INLINE ints deal_words(ints a) {
  const __m512i order = _mm512_set_epi32(15, 11, 7, 3, 14, 10, 6, 2, 13, 9, 5, 1, 12, 8, 4, 0);
  return {_mm512_maskz_permutexvar_epi32(all, order, a.v)};
}
PHASEBLIT_INLINE ints collect_words(ints a) { return deal_words(a); }

template <int Half>
PHASEBLIT_INLINE ints zip_cells(ints a, ints b) {
  return {_mm512_permutex2var_epi64(a.v,
                                    Half == 0 ? _mm512_set_epi64(11, 10, 3, 2, 9, 8, 1, 0)
                                              : _mm512_set_epi64(15, 14, 7, 6, 13, 12, 5, 4),
                                    b.v)};
}
template <int Odd>
PHASEBLIT_INLINE ints alternate_cells(ints a, ints b) {
  return {_mm512_maskz_shuffle_i32x4(all, a.v, b.v, Odd == 0 ? 0x88 : 0xdd)};
}
PHASEBLIT_INLINE void transpose_cells(ints* square) {
  const ints a = alternate_cells<0>(square[0], square[1]);
  const ints b = alternate_cells<0>(square[2], square[3]);
  const ints c = alternate_cells<1>(square[0], square[1]);
  const ints d = alternate_cells<1>(square[2], square[3]);
  square[0] = alternate_cells<0>(a, b);
  square[1] = alternate_cells<0>(c, d);
  square[2] = alternate_cells<1>(a, b);
  square[3] = alternate_cells<1>(c, d);
}

/// Vector i has the table's entries for the bytes of word i of each cell. It takes two byte
/// permutes a plane, where gathers would take a load for every entry.
PHASEBLIT_INLINE std::array<floats, 4> look_up_in_cells(const byte_table& table, ints bytes) {
  const __m512i codes = bytes.v;
  const __mmask64 high = _mm512_movepi8_mask(codes);
  std::array<ints, 4> planes;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i) {
    const std::uint8_t* plane = table.planes[i].data();
    planes[i].v = _mm512_mask_blend_epi8(
        high, _mm512_permutex2var_epi8(load(plane).v, codes, load(plane + 64).v),
        _mm512_permutex2var_epi8(load(plane + 128).v, codes, load(plane + 192).v));
  }
  const ints a = interleave<std::uint8_t, 0>(planes[0], planes[1]);
  const ints b = interleave<std::uint8_t, 0>(planes[2], planes[3]);
  const ints c = interleave<std::uint8_t, 1>(planes[0], planes[1]);
  const ints d = interleave<std::uint8_t, 1>(planes[2], planes[3]);
  return {
      as_floats(interleave<std::uint16_t, 0>(a, b)), as_floats(interleave<std::uint16_t, 1>(a, b)),
      as_floats(interleave<std::uint16_t, 0>(c, d)), as_floats(interleave<std::uint16_t, 1>(c, d))};
}

template <int Skipped = -1>
PHASEBLIT_INLINE std::array<floats, 4> look_up(const byte_table& table, const std::byte* from) {
  // The table's last entry is 1.
  constexpr std::uint32_t skipped = Skipped < 0 ? 0 : (Skipped == 0 ? 0xff : 0xff000000);
  return look_up_in_cells(table, deal_words(load(from)) | splat_bits(skipped));
}

/// For `x` below 2. Permutes pick each lane's quadratic.
PHASEBLIT_INLINE floats evaluate(const half_octave_curve& curve, floats x) {
  const floats held = larger(x, splat(half_octave_curve::least));
  const __m512i piece = _mm512_maskz_srli_epi32(all, as_ints(held).v, 22);
  floats sum = splat(0);
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 3; ++i) {
    const float* row = curve.coefficients[i].data();
    const floats picked =
        as_floats({_mm512_permutex2var_epi32(load(row).v, piece, load(row + 16).v)});
    sum = i == 0 ? picked : multiply_add(sum, held, picked);
  }
  return sum;
}

/// As in loops/cell_window.inl, but its permutes cross cells: a vector of bytes, or two of floats.
template <std::size_t SampleSize>
struct window {
  static constexpr std::size_t bytes = SampleSize == 1 ? 64 : 128;

  ints low;
  ints high;

  PHASEBLIT_INLINE static window at(const std::byte* from) {
    return {load(from), load(from + bytes - 64)};
  }

  /// Word i is word `numbers[i]` of the window.
  [[nodiscard]] PHASEBLIT_INLINE ints words(ints numbers) const {
    return {_mm512_permutex2var_epi32(low.v, numbers.v, high.v)};
  }

  [[nodiscard]] PHASEBLIT_INLINE ints pick(ints pattern) const {
    if constexpr (SampleSize == 1) {
      return {_mm512_maskz_permutexvar_epi8(
          _mm512_testn_epi8_mask(pattern.v, _mm512_set1_epi8(-128)), pattern.v, low.v)};
    } else {
      return {_mm512_maskz_permutex2var_epi32(
          _mm512_testn_epi32_mask(pattern.v, _mm512_set1_epi32(128)), low.v, (pattern >> 2).v,
          high.v)};
    }
  }
};

#include "loops/vector.inl"

#include "avx512/across_once.inl"
#include "avx512/coded_lines.inl"
#include "avx512/down_twice.inl"
#include "avx512/halve_across.inl"
#include "avx512/row_table.inl"

} // namespace phaseblit::detail::avx512

PHASEBLIT_END_TARGET
#else

namespace phaseblit::detail {
namespace avx512 = scalar;
}

#endif
