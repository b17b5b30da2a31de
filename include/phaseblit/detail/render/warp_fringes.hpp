// Holds the colour of a warp's partly transparent outputs within that of their footprints.
#pragma once

#include "../footprint/footprint_filter.hpp"
#include "../footprint/quad_window.hpp"

#include <algorithm>
#include <array>
#include <cfloat>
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

  /// `out` is output `o` of a quad whose `taps` lie in the window.
  void mend(const quad_window& window, const quad_footprint& taps, std::size_t o, std::byte* out) {
    float alpha = 0;
    std::memcpy(&alpha, out + pixels_->spread[0], sizeof alpha);
    if (abs(alpha) < least_alpha || abs(alpha - 1) < opaque_margin) {
      return;
    }
    const range_tiles keys =
        keys_of(window).from(to_size(window.at(taps.x[o], taps.y[o]) - window.pixels().data));
    // The loop that limits takes a whole vector.
    std::array<std::array<working_pixel, 4>, 3> rows{};
    auto& [pixel, low, high] = rows;
    find_range(keys, taps.size, low[0], high[0]);
    std::memcpy(pixel.data(), out, quad_pixel_size);
    const auto as_tile = [](auto& row) {
      return tile{reinterpret_cast<std::byte*>(row.data()), 0};
    };
    loops_->ringing.limit(as_tile(pixel).data, {as_tile(low), as_tile(high)}, 4, range_use::fringes,
                          *pixels_);
    std::memcpy(out, pixel.data(), quad_pixel_size);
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

  static void find_range(const range_tiles& keys, footprint_size size, working_pixel& low,
                         working_pixel& high) {
    working_pixel least;
    working_pixel greatest;
    least.fill(FLT_MAX);
    greatest.fill(-FLT_MAX);
    for (std::size_t y = 0; y < size.rows; ++y) {
      const float* lows = floats_in(keys.low, y);
      const float* highs = floats_in(keys.high, y);
      for (std::size_t at = 0; at < 4 * size.columns; at += 4) {
        PHASEBLIT_UNROLL
        for (std::size_t c = 0; c < 4; ++c) {
          least[c] = (std::min)(least[c], lows[at + c]);
          greatest[c] = (std::max)(greatest[c], highs[at + c]);
        }
      }
    }
    low = least;
    high = greatest;
  }

  const loop_table* loops_;
  const step_context* pixels_;
  std::byte* low_keys_;
  std::byte* high_keys_;
  bool has_keys_ = false;
};

} // namespace phaseblit::detail
