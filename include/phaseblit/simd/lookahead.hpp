// Fetches rows into the cache a few lines at a time, so that memory works while the loops compute.
#pragma once

#include "../core/buffer.hpp"
#include "target.hpp"

#include <cstddef>
#include <cstdint>

#if !defined(__GNUC__) && !defined(__clang__)
#include <intrin.h>
#endif

namespace phaseblit::detail {

/// Addresses are integers, because a prefetch may name one outside the image.
PHASEBLIT_INLINE void prefetch(std::uintptr_t address) {
  const auto* line = reinterpret_cast<const char*>(address); // NOLINT(performance-no-int-to-ptr)
#if defined(__GNUC__) || defined(__clang__)
  __builtin_prefetch(line, 0, 2);
#elif PHASEBLIT_X86
  _mm_prefetch(line, _MM_HINT_T1);
#else
  __prefetch(line);
#endif
}

/// A cursor over the same stretch of each of a run of rows.
class lookahead {
public:
  lookahead() = default;

  /// `bytes` from `start` in row 0, and likewise in rows [first, rows).
  static lookahead over(const std::byte* start, std::size_t bytes, position stride, position first,
                        position rows) {
    lookahead made;
    made.row_end_ = reinterpret_cast<std::uintptr_t>(start) + bytes;
    made.row_bytes_ = bytes;
    made.stride_ = stride;
    made.rows_ = rows;
    made.skip(first < 0 ? 0 : first);
    return made;
  }

  /// Moves on to row `first` if it is not there yet, and lets it run about `bytes` further.
  void cover(position first, std::size_t bytes) {
    if (row_ < first) {
      skip(first - row_);
    }
    const position end = first + to_position(bytes / (row_bytes_ + cache_line)) + 1;
    limit_ = end < rows_ ? end : rows_;
  }

  PHASEBLIT_INLINE void fetch(std::size_t lines) {
    if (row_ >= limit_) {
      return;
    }
    const std::uintptr_t wanted = at_ + lines * cache_line;
    const std::uintptr_t end = wanted < row_end_ ? wanted : row_end_;
    std::uintptr_t line = at_;
    for (; line < end; line += cache_line) {
      prefetch(line);
    }
    at_ = line;
    if (line >= row_end_) {
      skip(1);
    }
  }

private:
  PHASEBLIT_INLINE void skip(position rows) {
    row_ += rows;
    row_end_ += static_cast<std::uintptr_t>(rows) * static_cast<std::uintptr_t>(stride_);
    at_ = (row_end_ - row_bytes_) & ~(cache_line - 1);
  }

  std::uintptr_t at_ = 0;
  std::uintptr_t row_end_ = 0;
  std::size_t row_bytes_ = 0;
  position stride_ = 0;
  /// The row that the cursor is in, the one at which it waits, and the end of the image.
  position row_ = 0;
  position limit_ = 0;
  position rows_ = 0;
};

} // namespace phaseblit::detail
