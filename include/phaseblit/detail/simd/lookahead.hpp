// Fetches a tile into the cache a few rows at a time, so that memory works while the loops compute.
#pragma once

#include "../base/buffer.hpp"
#include "../formats/tile.hpp"
#include "target.hpp"

#include <bit>
#include <cstddef>
#include <cstdint>

#if !defined(__GNUC__) && !defined(__clang__)
#include <intrin.h>
#endif

namespace phaseblit::detail {

/// The sum is of integers, because it may name an address outside the image.
template <int Level = 1>
PHASEBLIT_INLINE void prefetch(const std::byte* base, position offset) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  const auto* line = reinterpret_cast<const char*>(reinterpret_cast<std::uintptr_t>(base) +
                                                   static_cast<std::uintptr_t>(offset));
#if defined(__GNUC__) || defined(__clang__)
  __builtin_prefetch(line, 0, Level == 1 ? 3 : 2);
#elif defined(_M_ARM) || defined(_M_ARM64) || defined(_M_ARM64EC)
  __prefetch(line);
#else
  _mm_prefetch(line, _MM_HINT_T0);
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
        prefetch(row, to_position(at));
      }
    }
  }
};

/// Spreads a lookahead of at most a band over the turns of a loop.
class paced_lookahead {
public:
  PHASEBLIT_INLINE paced_lookahead(const lookahead& ahead, std::size_t turns)
      : ahead_(&ahead), rows_(turns < 16 ? 16 >> (std::bit_width(turns) - 1) : 1) {}
  PHASEBLIT_INLINE void step() {
    ahead_->fetch(next_, rows_);
    next_ += rows_;
  }

private:
  const lookahead* ahead_;
  std::size_t rows_;
  std::size_t next_ = 0;
};

/// Spreads a lookahead of any height over the turns of a long loop, a few cache lines at a time.
class spread_lookahead {
public:
  PHASEBLIT_INLINE spread_lookahead(const lookahead& ahead, std::size_t turns)
      : ahead_(ahead),
        each_(divide_up(divide_up(ahead.row_bytes, cache_line) * ahead.rows, turns)) {}

  PHASEBLIT_INLINE void step() {
    for (std::size_t i = 0; i < each_ && ahead_.rows != 0; ++i) {
      prefetch<2>(ahead_.memory.data, to_position(done_));
      done_ += cache_line;
      if (done_ >= ahead_.row_bytes) {
        done_ = 0;
        ahead_.memory = --ahead_.rows != 0 ? ahead_.memory.from(0, 1) : ahead_.memory;
      }
    }
  }

private:
  lookahead ahead_;
  std::size_t each_;
  /// In bytes, along the first row that is left.
  std::size_t done_ = 0;
};

} // namespace phaseblit::detail
