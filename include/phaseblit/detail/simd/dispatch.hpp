// Picks the loops for a level. A plan does this once.
#pragma once

#include "../../core/simd_level.hpp"
#include "loop_table.hpp"
#include "scalar.hpp"
#include "target.hpp"

#include "avx2.hpp"
#include "avx512.hpp"
#include "neon.hpp"
#include "sse4.hpp"

namespace phaseblit::detail {

// Each layer has a table of this name. A table is compiled only into files that ask for it.
#if PHASEBLIT_X86
#define PHASEBLIT_TABLE_FOR(level, name)                                                           \
  ((level) == simd_level::avx512 ? avx512::name                                                    \
   : (level) == simd_level::avx2 ? avx2::name                                                      \
   : (level) == simd_level::sse4 ? sse4::name                                                      \
                                 : scalar::name)
#elif PHASEBLIT_ARM
#define PHASEBLIT_TABLE_FOR(level, name) ((level) == simd_level::neon ? neon::name : scalar::name)
#else
#define PHASEBLIT_TABLE_FOR(level, name) (static_cast<void>(level), scalar::name)
#endif

inline const loop_table& loops_for(simd_level ceiling) {
  const simd_level level = available_simd_level(ceiling);
  return PHASEBLIT_TABLE_FOR(level, loops);
}

inline const alpha_loops& alpha_loops_for(simd_level ceiling) {
  const simd_level level = available_simd_level(ceiling);
  return PHASEBLIT_TABLE_FOR(level, alpha_table);
}

inline const footprint_loops& footprint_loops_for(simd_level ceiling) {
  const simd_level level = available_simd_level(ceiling);
  return PHASEBLIT_TABLE_FOR(level, footprint_table);
}

inline const term_loops& term_loops_for(simd_level ceiling) {
  const simd_level level = available_simd_level(ceiling);
  return PHASEBLIT_TABLE_FOR(level, term_table);
}

#undef PHASEBLIT_TABLE_FOR

} // namespace phaseblit::detail
