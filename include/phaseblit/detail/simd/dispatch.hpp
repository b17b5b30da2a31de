// Picks the loops for a level. A plan does this once.
#pragma once

#include "../../core/simd_level.hpp"
#include "loop_table.hpp"
#include "scalar.hpp"
#include "target.hpp"

#include "avx2.hpp"
#include "avx512.hpp"
#include "neon.hpp"
#include "simd128.hpp"
#include "sse4.hpp"

#include <array>

namespace phaseblit::detail {

// No processor has more than one of the layers whose vector is a single cell.
#if PHASEBLIT_HAS_SSE4
namespace one_cell = sse4;
#elif PHASEBLIT_HAS_NEON
namespace one_cell = neon;
#elif PHASEBLIT_HAS_SIMD128
namespace one_cell = simd128;
#else
namespace one_cell = scalar;
#endif

// Each layer has a table of this name. A table is compiled only into files that ask for it.
// A layer that is not built is another name for the scalar one.
#if PHASEBLIT_IS_COMPACT
#define PHASEBLIT_TABLE_FOR(ceiling, name) (static_cast<void>(ceiling), one_cell::name)
#else
#define PHASEBLIT_TABLE_FOR(ceiling, name)                                                         \
  *std::array{&scalar::name, &one_cell::name, &avx2::name,                                         \
              &avx512::name}[rank_of(available_simd_level(ceiling))]
#endif

PHASEBLIT_COLD inline const loop_table& loops_for(simd_level most) {
  return PHASEBLIT_TABLE_FOR(most, loops);
}
inline const row_loops& row_loops_for(simd_level most) {
  // The scalar level has none, and leaves all to the column engine.
  return PHASEBLIT_IS_COMPACT ? scalar::row_table : PHASEBLIT_TABLE_FOR(most, row_table);
}
inline const alpha_loops& alpha_loops_for(simd_level most) {
  return PHASEBLIT_TABLE_FOR(most, alpha_table);
}
inline const box_loops& box_loops_for(simd_level most) {
  return PHASEBLIT_TABLE_FOR(most, box_table);
}
inline const normal_loops& normal_loops_for(simd_level most) {
  return PHASEBLIT_TABLE_FOR(most, normal_table);
}
inline const footprint_loops& footprint_loops_for(simd_level most) {
  return PHASEBLIT_TABLE_FOR(most, footprint_table);
}
inline const sample_loops& sample_loops_for(simd_level most) {
  return PHASEBLIT_TABLE_FOR(most, sample_table);
}
inline const recursive_loops& recursive_loops_for(simd_level most) {
  return PHASEBLIT_TABLE_FOR(most, recursive_table);
}
inline const flow_loops& flow_loops_for(simd_level most) {
  return PHASEBLIT_TABLE_FOR(most, flow_table);
}
inline const lobe_loops& lobe_loops_for(simd_level most) {
  return PHASEBLIT_TABLE_FOR(most, lobe_table);
}
inline const term_loops& term_loops_for(simd_level most) {
  return PHASEBLIT_TABLE_FOR(most, term_table);
}

} // namespace phaseblit::detail
