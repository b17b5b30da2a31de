// Rows of scratch.
#pragma once

#include "../core/arena.hpp"

#include <cstddef>

namespace phaseblit::detail {

class row_pool {
public:
  row_pool() = default;
  /// Rows have room for a vector more, which the transposing loads may touch. They are an odd
  /// number of cache lines apart, so that a column of them spreads over the cache's sets.
  row_pool(std::size_t rows, std::size_t row_bytes, arena& scratch)
      : pitch_(((divide_up(row_bytes, cache_line) + 2) | 1) * cache_line),
        first_(scratch.take<std::byte>(saturating_product(rows, pitch_))) {}

  std::byte* operator[](std::size_t row) const { return first_ + row * pitch_; }

private:
  std::size_t pitch_ = 0;
  std::byte* first_ = nullptr;
};

} // namespace phaseblit::detail
