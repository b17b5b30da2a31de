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

#include <array>

namespace phaseblit::detail {

// Each layer has a table of this name. A table is compiled only into files that ask for it.
// A layer that is not built is another name for the scalar one.
#define PHASEBLIT_TABLE_FOR(level, name)                                                           \
  *std::array{&scalar::name, &sse4::name, &avx2::name, &avx512::name,                              \
              &neon::name}[static_cast<std::size_t>(level)]

inline const loop_table& loops_for(simd_level ceiling) {
  const simd_level level = available_simd_level(ceiling);
  return PHASEBLIT_TABLE_FOR(level, loops);
}

inline const row_loops& row_loops_for(simd_level ceiling) {
  const simd_level level = available_simd_level(ceiling);
  return PHASEBLIT_TABLE_FOR(level, row_table);
}

inline const alpha_loops& alpha_loops_for(simd_level ceiling) {
  const simd_level level = available_simd_level(ceiling);
  return PHASEBLIT_TABLE_FOR(level, alpha_table);
}

inline const normal_loops& normal_loops_for(simd_level ceiling) {
  const simd_level level = available_simd_level(ceiling);
  return PHASEBLIT_TABLE_FOR(level, normal_table);
}

inline const footprint_loops& footprint_loops_for(simd_level ceiling) {
  const simd_level level = available_simd_level(ceiling);
  return PHASEBLIT_TABLE_FOR(level, footprint_table);
}

inline const sample_loops& sample_loops_for(simd_level ceiling) {
  const simd_level level = available_simd_level(ceiling);
  return PHASEBLIT_TABLE_FOR(level, sample_table);
}

inline const recursive_loops& recursive_loops_for(simd_level ceiling) {
  const simd_level level = available_simd_level(ceiling);
  return PHASEBLIT_TABLE_FOR(level, recursive_table);
}

inline const lobe_loops& lobe_loops_for(simd_level ceiling) {
  const simd_level level = available_simd_level(ceiling);
  return PHASEBLIT_TABLE_FOR(level, lobe_table);
}

inline const term_loops& term_loops_for(simd_level ceiling) {
  const simd_level level = available_simd_level(ceiling);
  return PHASEBLIT_TABLE_FOR(level, term_table);
}

} // namespace phaseblit::detail
