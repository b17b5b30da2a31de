// Asks the processor what it can do.
#pragma once

#include "../../core/simd_level.hpp"
#include "../base/bits.hpp"
#include "target.hpp"

#include <array>
#include <cstdint>

#if PHASEBLIT_X86 && defined(_MSC_VER) && !defined(__clang__)
#include <intrin.h>
#endif

namespace phaseblit {
namespace detail {

inline constexpr simd_level one_cell_level =
    PHASEBLIT_X86 ? simd_level::sse4 : (PHASEBLIT_ARM ? simd_level::neon : simd_level::simd128);

#if PHASEBLIT_X86

/// eax, ebx, ecx and edx.
inline std::array<std::uint32_t, 4> cpuid(int leaf) {
  std::array<int, 4> r{};
#if defined(_MSC_VER) && !defined(__clang__)
  __cpuidex(r.data(), leaf, 0);
#else
  __asm__ volatile("cpuid" : "=a"(r[0]), "=b"(r[1]), "=c"(r[2]), "=d"(r[3]) : "a"(leaf), "c"(0));
#endif
  return bits_as<std::array<std::uint32_t, 4>>(r);
}

/// Which registers the operating system saves.
inline std::uint32_t saved_state() {
#if defined(_MSC_VER) && !defined(__clang__)
  return static_cast<std::uint32_t>(_xgetbv(0));
#else
  std::uint32_t low = 0;
  std::uint32_t high = 0;
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
#endif
}

inline simd_level detect_simd_level() {
  constexpr std::uint32_t ssse3_sse41 = 1U << 9 | 1U << 19;
  constexpr std::uint32_t fma_osxsave_avx_f16c = 1U << 12 | 1U << 27 | 1U << 28 | 1U << 29;
  constexpr std::uint32_t avx2 = 1U << 5;
  constexpr std::uint32_t avx512_f_dq_bw_vl = 1U << 16 | 1U << 17 | 1U << 30 | 1U << 31;
  constexpr std::uint32_t avx512_vbmi_vnni = 1U << 1 | 1U << 11;
  constexpr std::uint32_t ymm_state = 0x06;
  constexpr std::uint32_t zmm_state = 0xe6;
  const auto has = [](std::uint32_t bits, std::uint32_t wanted) {
    return (bits & wanted) == wanted;
  };

  const std::uint32_t basic = cpuid(1)[2];
  if (!has(basic, ssse3_sse41)) {
    return simd_level::scalar;
  }
  if (cpuid(0)[0] < 7 || !has(basic, fma_osxsave_avx_f16c) || !has(saved_state(), ymm_state)) {
    return simd_level::sse4;
  }
  const auto extended = cpuid(7);
  if (!has(extended[1], avx2)) {
    return simd_level::sse4;
  }
  return has(extended[1], avx512_f_dq_bw_vl) && has(extended[2], avx512_vbmi_vnni) &&
                 has(saved_state(), zmm_state)
             ? simd_level::avx512
             : simd_level::avx2;
}

#else

inline simd_level detect_simd_level() {
  return PHASEBLIT_ARM || PHASEBLIT_HAS_SIMD128 ? one_cell_level : simd_level::scalar;
}

#endif

} // namespace detail

PHASEBLIT_API simd_level available_simd_level(simd_level ceiling) {
  static const simd_level highest = detail::detect_simd_level();
  constexpr std::array by_rank{simd_level::scalar, detail::one_cell_level, simd_level::avx2,
                               simd_level::avx512};
  constexpr std::array is_built{1, PHASEBLIT_HAS_SSE4 + PHASEBLIT_HAS_NEON + PHASEBLIT_HAS_SIMD128,
                                PHASEBLIT_HAS_AVX2, PHASEBLIT_HAS_AVX512};
  std::size_t rank = detail::rank_of(ceiling);
  while (rank > detail::rank_of(highest) || is_built[rank] == 0) {
    --rank;
  }
  return by_rank[rank];
}

} // namespace phaseblit
