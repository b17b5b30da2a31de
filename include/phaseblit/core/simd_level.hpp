// Instruction sets, and which of them this processor has.
#pragma once

#include "../detail/base/linkage.hpp"

#include <cstddef>
#include <string_view>

namespace phaseblit {

/// Asking for one that the processor lacks gets the best below it.
enum class simd_level {
  scalar,
  /// SSE4.1
  sse4,
  /// AVX2 with FMA and F16C
  avx2,
  /// AVX-512 with BW, DQ, VL, VBMI and VNNI: Ice Lake, Zen 4 and later
  avx512,
  /// AArch64
  neon,
  best,
  /// WebAssembly, built with -msimd128
  simd128,
};

/// The level that a plan uses under `ceiling`. As a ceiling, neon and simd128 rank with sse4.
PHASEBLIT_API simd_level available_simd_level(simd_level ceiling = simd_level::best);

/// The enumerator's name.
constexpr std::string_view name_of(simd_level level) {
  switch (level) {
  case simd_level::scalar: return "scalar";
  case simd_level::sse4: return "sse4";
  case simd_level::avx2: return "avx2";
  case simd_level::avx512: return "avx512";
  case simd_level::neon: return "neon";
  case simd_level::best: return "best";
  case simd_level::simd128: return "simd128";
  }
  return {};
}

namespace detail {

/// Orders the levels by the width of their vectors.
constexpr std::size_t rank_of(simd_level level) {
  switch (level) {
  case simd_level::scalar: return 0;
  case simd_level::sse4:
  case simd_level::neon:
  case simd_level::simd128: return 1;
  case simd_level::avx2: return 2;
  default: return 3;
  }
}

} // namespace detail

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/simd/level_impl.hpp"
#endif
