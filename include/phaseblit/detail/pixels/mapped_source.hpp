// A source whose pixels are changed on their way to a filter.
#pragma once

#include "stage.hpp"

#include <concepts>
#include <cstddef>
#include <span>

namespace phaseblit::detail {

/// `Map` changes a row of working pixels in place. The row is padded to whole blocks.
template <std::invocable<std::span<float>, std::size_t> Map>
class mapped_source final : public tile_source {
public:
  mapped_source(tile_source& pixels, Map map, std::size_t channels)
      : pixels_(&pixels), map_(map), channels_(channels) {}

  void seek(position z) override { pixels_->seek(z); }
  [[nodiscard]] lookahead locate(const source_area& area) const override {
    return pixels_->locate(area);
  }

  void read(const source_area& area, tile out) override {
    pixels_->read(area, out);
    for (std::size_t y = 0; y < area.height; ++y) {
      map_({floats_in(out, y), area.width * channels_}, channels_);
    }
  }

private:
  tile_source* pixels_;
  Map map_;
  std::size_t channels_;
};

} // namespace phaseblit::detail
