// Working pixels as the footprint loops take and give them: four floats each.
#pragma once

#include "../base/arena.hpp"
#include "../formats/gather.hpp"
#include "../pixels/stage.hpp"
#include "../simd/footprint_table.hpp"
#include "../weights/radial/radial_axis.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

/// A decoded patch of a source. The floats that a pixel has no channel for hold anything.
class quad_window {
public:
  quad_window(std::size_t channels, std::size_t capacity, arena& scratch)
      : channels_(channels), capacity_(capacity), memory_(scratch.take<std::byte>(capacity)),
        packed_(take_tile(scratch, staged_pixels * channels * sizeof(float),
                          channels < 4 ? band_rows : 0)) {}

  static std::size_t bytes_for(std::size_t width, std::size_t height) {
    return saturating_product(pitch_for(width), height);
  }
  [[nodiscard]] bool can_hold(const patch& area) const {
    return area.width < capacity_ && bytes_for(area.width, area.height) <= capacity_;
  }

  void load(tile_source& source, const patch& area) {
    area_ = area;
    pixels_ = {memory_, to_position(pitch_for(area.width))};
    if (channels_ == 4) {
      source.read(area, pixels_);
      return;
    }
    for (std::size_t y = 0; y < area.height; y += band_rows) {
      for (std::size_t x = 0; x < area.width; x += staged_pixels) {
        const patch part{area.x + to_position(x), area.y + to_position(y),
                         (std::min)(staged_pixels, area.width - x),
                         (std::min)(band_rows, area.height - y)};
        source.read(part, packed_);
        copy_pixels({packed_, to_position(channels_ * sizeof(float)),
                     pixels_.from(x * quad_pixel_size, y), quad_pixel_size, quad_pixel_size,
                     part.width, part.height});
      }
    }
  }

  [[nodiscard]] position pitch() const { return pixels_.pitch; }
  [[nodiscard]] const std::byte* at(position x, position y) const {
    return pixels_.row(to_size(y - area_.y)) + to_size(x - area_.x) * quad_pixel_size;
  }

private:
  static constexpr std::size_t staged_pixels = 128;

  static std::size_t pitch_for(std::size_t width) {
    return in_blocks(width, 4) * quad_pixel_size + cache_line;
  }

  std::size_t channels_;
  std::size_t capacity_;
  std::byte* memory_;
  tile packed_;
  patch area_;
  tile pixels_;
};

/// A band of quads' results, `width` pixels wide.
inline tile take_quad_tile(arena& scratch, std::size_t width) {
  return take_tile(scratch, in_blocks(width, 1) * quad_pixel_size, band_rows);
}

/// Packs the results for `area`, which start `skip` pixels along `results`, and writes them.
inline void write_quads(tile_sink& sink, const rect& area, tile results, std::size_t skip,
                        std::size_t channels) {
  const std::size_t size = channels * sizeof(float);
  for (std::size_t y = 0; y < area.height; ++y) {
    std::byte* row = results.row(y);
    for (std::size_t x = 0; (channels != 4 || skip != 0) && x < area.width; ++x) {
      std::memmove(row + x * size, row + (x + skip) * quad_pixel_size, quad_pixel_size);
    }
    // Padding is encoded too, and stale bytes there could be slow denormals.
    std::memset(row + area.width * size, 0, (in_blocks(area.width, channels) - area.width) * size);
  }
  sink.write(area, results);
}

/// Zeroes the weights of one output of a quad outside `columns` and `rows`.
inline void keep_weights(float* weights, footprint_size size, std::size_t output, tap_range columns,
                         tap_range rows) {
  if (columns.size() == size.columns && rows.size() == size.rows) {
    return;
  }
  for (std::size_t row = 0; row < size.rows; ++row) {
    for (std::size_t column = 0; column < size.columns; ++column) {
      if (!rows.holds(row) || !columns.holds(column)) {
        weights[(row * size.columns + column) * quad_outputs + output] = 0;
      }
    }
  }
}

} // namespace phaseblit::detail
