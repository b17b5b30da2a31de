// The samples of a jittered frame round one tile of the result, and their ranges.
#pragma once

#include "../footprint/quad_window.hpp"
#include "resolving.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

/// Whether a sum of its channels is. It tests bits, since -ffast-math assumes that all floats are.
inline bool is_finite(const working_pixel& pixel) {
  return is_finite((pixel[0] + pixel[1]) + (pixel[2] + pixel[3]));
}

/// Where the result's pixels lie among the frame's, along one axis.
struct frame_axis {
  std::size_t size = 0;
  double upscale = 1;
  double jitter = 0;

  /// Counted so that sample i is at i.
  [[nodiscard]] double place_of(std::size_t output) const {
    return centre_of(output) / upscale - 0.5 - jitter;
  }

  /// The samples within `reach` of an output. There may be none.
  [[nodiscard]] source_span within(std::size_t output, double reach) const {
    const auto inside = [&](double index) {
      return static_cast<position>(std::clamp(index, 0.0, to_double(size)));
    };
    return {inside(place_of(output) - reach + (1 - 1e-9)), inside(place_of(output) + reach + 1)};
  }
};

struct sample_layout {
  frame_axis x;
  frame_axis y;
  /// No filter reaches further, in the frame's pixels. It is at least `range_reach`.
  double reach = 0;
  std::size_t channels = 0;
  bool may_be_missing = false;
  channel_map to_rgba;
  const ringing_loops* ranges = nullptr;

  /// The nine nearest samples are within this.
  static constexpr double range_reach = 1.5;

  /// The most columns or rows of one footprint, with its padding.
  [[nodiscard]] std::size_t most_taps() const {
    return round_up(static_cast<std::size_t>(2 * reach) + 2, 4);
  }
};

/// A sample that is not finite is missing. It has no part in a range, and then reads as zero.
class frame_window {
public:
  frame_window(const sample_layout& layout, arena& scratch)
      : layout_(&layout), widest_(in_blocks(resolved_tile_width + 2 * layout.most_taps(), 4)),
        tallest_(band_rows + 2 * layout.most_taps()),
        pixels_(layout.channels, quad_window::bytes_for(widest_, tallest_), scratch,
                &layout.to_rgba),
        is_missing_(scratch.take<bool>(widest_ * tallest_)),
        columns_(take_ranges(scratch, widest_)),
        ranges_(take_ranges(scratch, resolved_tile_width)) {}

  /// `area` is of the result.
  void load(tile_source& source, const rect& area) {
    const auto span_of = [&](const frame_axis& axis, std::size_t first, std::size_t count) {
      return source_span{axis.within(first, layout_->reach).first,
                         axis.within(first + count - 1, 0).first +
                             to_position(layout_->most_taps())};
    };
    const source_span columns = span_of(layout_->x, area.x, area.width);
    const source_span rows = span_of(layout_->y, area.y, area.height);
    area_ = {columns.first, rows.first, in_blocks(to_size(columns.end - columns.first), 4),
             to_size(rows.end - rows.first)};
    pixels_.load(source, area_);
    has_missing_ = layout_->may_be_missing && has_any_large();
    fill_missing(0xff);
    find_ranges(area);
    fill_missing(0);
  }

  [[nodiscard]] const quad_window& pixels() const { return pixels_; }
  /// It may be set where none is.
  [[nodiscard]] bool has_missing() const { return has_missing_; }
  [[nodiscard]] bool is_missing(position x, position y) const {
    return is_missing_[to_size(y - area_.y) * widest_ + to_size(x - area_.x)];
  }

  /// Of the nine samples nearest to each output of the tile. Where all are missing, the least is
  /// above the greatest.
  [[nodiscard]] const range_tiles& ranges() const { return ranges_; }

private:
  static range_tiles take_ranges(arena& scratch, std::size_t pixels) {
    const std::size_t bytes = pixels * quad_pixel_size + cache_line;
    return {take_tile(scratch, bytes, band_rows), take_tile(scratch, bytes, band_rows)};
  }

  /// Whether any channel is 2^125 or more in size, which a missing sample's must be.
  [[nodiscard]] bool has_any_large() const {
    constexpr std::uint64_t both = 0x100000001;
    std::uint64_t carried = 0;
    for (std::size_t y = 0; y < area_.height; ++y) {
      const std::byte* row = pixels_.at(area_.x, area_.y + to_position(y));
      for (std::size_t x = 0; x < area_.width; ++x) {
        std::array<std::uint64_t, 2> bits;
        std::memcpy(bits.data(), row + x * quad_pixel_size, quad_pixel_size);
        carried |= ((bits[0] & 0x7fffffff * both) + 0x02000000 * both) |
                   ((bits[1] & 0x7fffffff * both) + 0x02000000 * both);
      }
    }
    return (carried & 0x80000000 * both) != 0;
  }

  /// Sets every byte of each missing sample.
  void fill_missing(int byte) const {
    for (std::size_t y = 0; has_missing_ && y < area_.height; ++y) {
      for (std::size_t x = 0; x < area_.width; ++x) {
        std::byte* place = pixels_.at(area_.x + to_position(x), area_.y + to_position(y));
        working_pixel sample;
        std::memcpy(sample.data(), place, sizeof sample);
        is_missing_[y * widest_ + x] = !is_finite(sample);
        if (!is_finite(sample)) {
          std::memset(place, byte, sizeof sample);
        }
      }
    }
  }

  void find_ranges(const rect& area) const {
    for (std::size_t y = 0; y < area.height; ++y) {
      const source_span rows = layout_->y.within(area.y + y, sample_layout::range_reach);
      const const_tile top{pixels_.at(area_.x, rows.first), pixels_.pitch()};
      layout_->ranges->down(
          {top, top, to_size(rows.end - rows.first), 4 * area_.width, columns_.from(0, y), false});
    }
    std::array<source_span, resolved_tile_width> spans;
    for (std::size_t x = 0; x < area.width; ++x) {
      spans[x] = layout_->x.within(area.x + x, sample_layout::range_reach);
    }
    layout_->ranges->across({columns_, area_.x, spans.data(), area.width, area.height,
                             quad_pixel_size, ranges_, false});
  }

  const sample_layout* layout_;
  std::size_t widest_;
  std::size_t tallest_;
  quad_window pixels_;
  bool* is_missing_;
  range_tiles columns_;
  range_tiles ranges_;
  source_area area_;
  bool has_missing_ = false;
};

} // namespace phaseblit::detail
