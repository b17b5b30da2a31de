// A progressive JPEG's coefficients take as much memory as its pixels, or twice as much. libjpeg
// would keep them all to the end. These are freed from the top as the pixels are made.
#pragma once

#include "files/picture.hpp"

#include <cstdio>
#include <memory>

#include <jpeglib.h>

/// The blocks of one component, all zero at first.
class coefficient_plane {
public:
  coefficient_plane(std::size_t blocks_across, std::size_t rows) : rows_(rows) {
    const std::size_t band_bytes = band_rows * blocks_across * sizeof(JBLOCK);
    JBLOCKROW band = nullptr;
    for (std::size_t y = 0; y < rows; ++y) {
      if (y % band_rows == 0) {
        std::size_t room = band_bytes + vector_bytes;
        void* start = bands_.emplace_back(zero_bytes(room)).get();
        band = static_cast<JBLOCKROW>(std::align(vector_bytes, band_bytes, start, room));
      }
      rows_[y] = band + y % band_rows * blocks_across;
    }
  }

  /// libjpeg writes every scan first, and then reads the rows once, from the top.
  JBLOCKARRAY rows_from(std::size_t first, bool is_writing) {
    for (; !is_writing && (freed_ + 1) * band_rows <= first; ++freed_) {
      bands_[freed_].reset();
    }
    return &rows_[first];
  }

private:
  /// Enough that the allocator gives a large image's bands back to the system.
  static constexpr std::size_t band_rows = 16;
  static constexpr std::size_t vector_bytes = 32;

  std::vector<owned_bytes> bands_;
  std::vector<JBLOCKROW> rows_;
  std::size_t freed_ = 0;
};
