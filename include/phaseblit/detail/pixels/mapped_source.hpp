// A source whose pixels are changed on their way to a filter.
#pragma once

#include "stage.hpp"

#include <cstddef>
#include <span>

namespace phaseblit::detail {

/// Where the channels of a working pixel lie.
struct pixel_layout {
  std::size_t channels = 1;
  /// The index of alpha, if colour is weighed by it.
  std::size_t alpha = 0;
};

class mapped_source final : public tile_source {
public:
  /// Changes a row of working pixels in place.
  using row_map = void (*)(std::span<float> samples, pixel_layout layout);

  mapped_source(tile_source& pixels, row_map map, pixel_layout layout)
      : pixels_(&pixels), map_(map), layout_(layout) {}

  void seek(position z) override { pixels_->seek(z); }
  [[nodiscard]] lookahead locate(const source_area& area) const override {
    return pixels_->locate(area);
  }

  void read(const source_area& area, tile out) override {
    pixels_->read(area, out);
    for (std::size_t y = 0; y < area.height; ++y) {
      map_({floats_in(out, y), area.width * layout_.channels}, layout_);
    }
  }

private:
  tile_source* pixels_;
  row_map map_;
  pixel_layout layout_;
};

} // namespace phaseblit::detail
