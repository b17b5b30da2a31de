// Holds one filter's result while another's is made over the same pixels.
#pragma once

#include "../base/assertions.hpp"
#include "../formats/gather.hpp"
#include "../simd/loop_table.hpp"
#include "stage.hpp"

#include <cstddef>

namespace phaseblit::detail {

class tile_store final : public tile_sink {
public:
  /// It holds a band of so many pixels.
  static constexpr std::size_t width = 512;

  tile_store(std::size_t channels, arena& scratch)
      : pixel_size_(channels * sizeof(float)),
        pixels_(take_tile(scratch, width * pixel_size_, band_rows)) {}

  tile_store& holding(const rect& held) {
    held_ = held;
    return *this;
  }

  [[nodiscard]] tile direct(std::size_t x, std::size_t y) override {
    PHASEBLIT_ASSERT(x - held_.x < width && y - held_.y < band_rows);
    return pixels_.from((x - held_.x) * pixel_size_, y - held_.y);
  }

  void write(const rect& area, tile pixels) override {
    PHASEBLIT_ASSERT(area.x + area.width <= held_.x + width);
    PHASEBLIT_ASSERT(area.y + area.height <= held_.y + band_rows);
    copy_rows(pixels, direct(area.x, area.y), area.width * pixel_size_, area.height);
  }

private:
  std::size_t pixel_size_;
  tile pixels_;
  rect held_;
};

} // namespace phaseblit::detail
