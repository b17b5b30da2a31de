// Where a DDS file's levels and rows lie. Each layer or face has its whole chain in one place.
#pragma once

#include "dds_headers.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

/// The unit that a row is made of: one pixel, or a block of them.
struct dds_texel {
  std::size_t bytes = 0;
  std::size_t width = 1;
  std::size_t height = 1;
  /// Half as many rows again follow each slice, as in NV12.
  bool has_chroma_rows = false;
};

struct dds_layout {
  extent size;
  slice_kind slices;
  dds_texel texel;
  /// It may pass the count that the size allows, where a writer repeated the last level.
  std::size_t stored_levels;
  /// Level 0's rows are at least this long.
  std::size_t top_pitch = 0;
  std::size_t row_alignment = 1;

  dds_layout(const dds_headers& headers, const dds_texel& unit)
      : size(headers.size), slices(headers.slices), texel(unit),
        stored_levels((std::max)(headers.first.levels, 1U)) {
    stored_levels = levels();
  }

  [[nodiscard]] std::size_t levels() const {
    return (std::min)(stored_levels, mip_count(size, {.slices = slices}));
  }
  [[nodiscard]] std::size_t chains() const { return slices == slice_kind::volume ? 1 : size.depth; }
  [[nodiscard]] extent level_size(std::size_t level) const {
    return mip_extent(size, level, {.slices = slices});
  }
  [[nodiscard]] std::size_t pitch(std::size_t level) const {
    const std::size_t bytes = divide_up(level_size(level).width, texel.width) * texel.bytes;
    return (std::max)(round_up(bytes, row_alignment), level == 0 ? top_pitch : 0);
  }
  [[nodiscard]] std::size_t slice_bytes(std::size_t level) const {
    const std::size_t rows = divide_up(level_size(level).height, texel.height);
    return saturating_product(pitch(level),
                              rows + (texel.has_chroma_rows ? divide_up(rows, 2) : 0));
  }
  /// Of a volume's level, or of one layer's or face's.
  [[nodiscard]] std::size_t level_bytes(std::size_t level) const {
    return saturating_product(slice_bytes(level), level_size(level).depth / chains());
  }
  [[nodiscard]] std::size_t chain_bytes() const {
    std::size_t sum = 0;
    for (std::size_t i = 0; i < stored_levels; ++i) {
      sum = saturating_sum(sum, level_bytes(i));
    }
    return sum;
  }
  [[nodiscard]] std::size_t slice_stride(std::size_t level) const {
    return slices == slice_kind::volume ? slice_bytes(level) : chain_bytes();
  }
  [[nodiscard]] std::size_t total_bytes() const {
    return saturating_product(chain_bytes(), chains());
  }

  /// Headers often give a pitch that the rows do not have. So this takes the padding that explains
  /// the `available` bytes exactly; failing that, a stated pitch that fits; and otherwise none.
  [[nodiscard]] dds_layout padded_to_fit(const dds_header& header, std::size_t available) const {
    if (total_bytes() >= available) {
      return *this;
    }
    dds_layout stated = *this;
    stated.top_pitch = header.pitch_or_linear_size;
    dds_layout repeated = *this;
    repeated.stored_levels = std::clamp<std::size_t>(header.levels, stored_levels, 32);
    for (const dds_layout& guess : {stated, repeated}) {
      if (guess.total_bytes() == available) {
        return guess;
      }
    }
    for (dds_layout aligned = *this; aligned.row_alignment < 4096;) {
      aligned.row_alignment *= 2;
      // Direct3D 9 pads rows to four bytes without saying so.
      if ((aligned.pitch(0) == stated.top_pitch || aligned.row_alignment == 4) &&
          aligned.total_bytes() == available) {
        return aligned;
      }
    }
    const bool is_stated = (header.flags & dds_header::has_pitch) != 0;
    return is_stated && stated.total_bytes() <= available ? stated : *this;
  }
};

} // namespace phaseblit::detail
