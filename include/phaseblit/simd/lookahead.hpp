// Fetches a tile into the cache a few rows at a time, so that memory works while the loops compute.
#pragma once

#include "../core/buffer.hpp"
#include "../image/tile.hpp"
#include "target.hpp"

#include <cstddef>

#if !defined(__GNUC__) && !defined(__clang__)
#include <intrin.h>
#endif

namespace phaseblit::detail {

PHASEBLIT_INLINE void prefetch(const std::byte* line) {
#if defined(__GNUC__) || defined(__clang__)
  __builtin_prefetch(line, 0, 2);
#elif PHASEBLIT_X86
  _mm_prefetch(reinterpret_cast<const char*>(line), _MM_HINT_T1);
#else
  __prefetch(line);
#endif
}

struct lookahead {
  const_tile memory;
  std::size_t row_bytes = 0;
  std::size_t rows = 0;

  /// Fetches `count` rows from `first`, or those of them that there are.
  PHASEBLIT_INLINE void fetch(std::size_t first, std::size_t count) const {
    for (std::size_t y = first; y < first + count && y < rows; ++y) {
      const std::byte* row = memory.row(y);
      for (std::size_t at = 0; at < row_bytes; at += cache_line) {
        prefetch(row + at);
      }
    }
  }
};

} // namespace phaseblit::detail
