// Picks the loops for a level. A plan does this once.
#pragma once

#include "level.hpp"
#include "loop_table.hpp"
#include "scalar.hpp"
#include "target.hpp"

#include "avx2.hpp"
#include "avx512.hpp"
#include "neon.hpp"
#include "sse4.hpp"

namespace phaseblit::detail {

inline const loop_table& loops_for(simd_level ceiling) {
  switch (available_simd_level(ceiling)) {
#if PHASEBLIT_X86
  case simd_level::sse4: return sse4::loops;
  case simd_level::avx2: return avx2::loops;
  case simd_level::avx512: return avx512::loops;
#elif PHASEBLIT_ARM
  case simd_level::neon: return neon::loops;
#endif
  default: return scalar::loops;
  }
}

} // namespace phaseblit::detail
