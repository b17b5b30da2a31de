// Holds one filter's result while another's is made over the same pixels.
#pragma once

#include "../image/gather.hpp"
#include "../simd/loop_table.hpp"
#include "stage.hpp"

#include <algorithm>
#include <concepts>
#include <cstddef>

namespace phaseblit::detail {

class tile_store final : public tile_sink {
public:
  tile_store(std::size_t channels, arena& scratch)
      : pixel_size_(channels * sizeof(float)),
        pixels_(take_tile(scratch, width * pixel_size_, band_rows)) {}

  /// Cuts `area` into pieces that a store can hold, in the order of bands.
  template <std::invocable<rect> Visit>
  static void for_each_piece(const rect& area, const Visit& visit) {
    for (std::size_t y = 0; y < area.height; y += band_rows) {
      for (std::size_t x = 0; x < area.width; x += width) {
        visit(rect{area.x + x, area.y + y, (std::min)(width, area.width - x),
                   (std::min)(band_rows, area.height - y)});
      }
    }
  }

  tile_store& holding(const rect& piece) {
    piece_ = piece;
    return *this;
  }

  [[nodiscard]] tile direct(std::size_t x, std::size_t y) override {
    return pixels_.from((x - piece_.x) * pixel_size_, y - piece_.y);
  }

  void write(const rect& area, tile pixels) override {
    copy_rows(pixels, direct(area.x, area.y), area.width * pixel_size_, area.height);
  }

private:
  static constexpr std::size_t width = 512;

  std::size_t pixel_size_;
  tile pixels_;
  rect piece_;
};

} // namespace phaseblit::detail
