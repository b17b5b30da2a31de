// Holds the colour of a warp's partly transparent outputs within that of their footprints.
#pragma once

#include "../footprint/footprint_filter.hpp"
#include "../footprint/quad_window.hpp"

#include <array>
#include <cstddef>
#include <cstring>
#include <utility>

namespace phaseblit::detail {

class warp_fringes {
public:
  /// `pixels` says where alpha is. `capacity` is that of the window.
  warp_fringes(const loop_table& loops, const step_context& pixels, std::size_t capacity,
               arena& scratch)
      : loops_(&loops), pixels_(&pixels), low_keys_(scratch.take<std::byte>(capacity)),
        high_keys_(scratch.take<std::byte>(capacity)) {}

  /// Call it whenever the window is loaded.
  void forget_window() { has_keys_ = false; }

  /// Finds the range for output `o` of a `quad` of results, whose `taps` lie in the window.
  void look_at(const quad_window& window, const quad_footprint& taps, std::size_t o,
               const std::byte* quad) {
    float alpha = 0;
    std::memcpy(&alpha, quad + o * quad_pixel_size + pixels_->spread[0], sizeof alpha);
    if (abs(alpha) < least_alpha || abs(alpha - 1) < opaque_margin) {
      return;
    }
    const range_tiles keys =
        keys_of(window).from(to_size(window.at(taps.x[o], taps.y[o]) - window.pixels().data));
    loops_->ringing.of_area(keys, taps.size.columns, taps.size.rows,
                            ranges().from(o * quad_pixel_size));
    has_ranges_ = true;
  }

  /// Call it once all four outputs have been looked at.
  void limit(std::byte* quad) {
    if (std::exchange(has_ranges_, false)) {
      loops_->ringing.limit(quad, ranges(), 4 * quad_outputs, range_use::fringes, *pixels_);
    }
  }

private:
  range_tiles keys_of(const quad_window& window) {
    const range_tiles keys{{low_keys_, window.pitch()}, {high_keys_, window.pitch()}};
    if (!std::exchange(has_keys_, true)) {
      loops_->ringing.to_keys(window.pixels(), keys, 4 * in_blocks(window.area().width, 4),
                              window.area().height, *pixels_);
    }
    return keys;
  }

  range_tiles ranges() { return {{low_.data(), 0}, {high_.data(), 0}}; }

  const loop_table* loops_;
  const step_context* pixels_;
  std::byte* low_keys_;
  std::byte* high_keys_;
  bool has_keys_ = false;
  /// Those of outputs that are opaque or clear are not used.
  std::array<std::byte, quad_outputs * quad_pixel_size> low_{};
  std::array<std::byte, quad_outputs * quad_pixel_size> high_{};
  bool has_ranges_ = false;
};

} // namespace phaseblit::detail
