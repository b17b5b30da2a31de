// Adds the loops for YCbCr to each vector layer. Only blits of frames include this.
#pragma once

#include "dispatch.hpp"
#include "video_table.hpp"

// NOLINTBEGIN(readability-duplicate-include)
namespace phaseblit::detail::scalar {
#include "loops/plain_ycbcr.inl"
} // namespace phaseblit::detail::scalar

#if PHASEBLIT_HAS_SSE4
PHASEBLIT_BEGIN_TARGET(PHASEBLIT_SSE4_SETS)
namespace phaseblit::detail::sse4 {
#include "loops/ycbcr.inl"
} // namespace phaseblit::detail::sse4
PHASEBLIT_END_TARGET
#endif

#if PHASEBLIT_HAS_AVX2
PHASEBLIT_BEGIN_TARGET(PHASEBLIT_AVX2_SETS)
namespace phaseblit::detail::avx2 {
#include "loops/ycbcr.inl"
} // namespace phaseblit::detail::avx2
PHASEBLIT_END_TARGET
#endif

#if PHASEBLIT_HAS_AVX512
PHASEBLIT_BEGIN_TARGET(PHASEBLIT_AVX512_SETS)
namespace phaseblit::detail::avx512 {
#include "loops/ycbcr.inl"
} // namespace phaseblit::detail::avx512
PHASEBLIT_END_TARGET
#endif

#if PHASEBLIT_HAS_NEON
namespace phaseblit::detail::neon {
#include "loops/ycbcr.inl"
} // namespace phaseblit::detail::neon
#endif

#if PHASEBLIT_HAS_SIMD128
namespace phaseblit::detail::simd128 {
#include "loops/ycbcr.inl"
} // namespace phaseblit::detail::simd128
#endif
// NOLINTEND(readability-duplicate-include)

namespace phaseblit::detail {

inline const video_loops& video_loops_for(simd_level ceiling) {
  return PHASEBLIT_TABLE_FOR(ceiling, video_table);
}

} // namespace phaseblit::detail
