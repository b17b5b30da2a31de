// Holds the colour of a warp's partly transparent outputs within that of their footprints.
#pragma once

#include "../footprint/footprint_filter.hpp"
#include "../footprint/quad_window.hpp"

#include <array>
#include <cmath>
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

  /// Limits the results of `job`, whose taps lie in the window.
  void limit(const footprint_loops& footprints, const quad_window& window, const quad_job& job) {
    if (!has_fringe(job.out)) {
      return;
    }
    std::array<std::byte, quad_outputs * quad_pixel_size> low;
    std::array<std::byte, quad_outputs * quad_pixel_size> high;
    quad_range_job ranges{keys_of(window), {}, job.size, {{low.data(), 0}, {high.data(), 0}}};
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      ranges.corners[o] = job.corners[o] - window.pixels().data;
    }
    footprints.range(ranges);
    loops_->ringing.limit(job.out, ranges.out, 4 * quad_outputs, range_use::fringes, *pixels_);
  }

private:
  /// Whether any of a quad of results is neither opaque nor clear.
  [[nodiscard]] bool has_fringe(const std::byte* quad) const {
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      float alpha = 0;
      std::memcpy(&alpha, quad + o * quad_pixel_size + pixels_->spread[0], sizeof alpha);
      if (!(std::fabs(alpha) < least_alpha || std::fabs(alpha - 1) < opaque_margin)) {
        return true;
      }
    }
    return false;
  }

  range_tiles keys_of(const quad_window& window) {
    const range_tiles keys{{low_keys_, window.pitch()}, {high_keys_, window.pitch()}};
    if (!std::exchange(has_keys_, true)) {
      loops_->ringing.to_keys(window.pixels(), keys, 4 * in_blocks(window.area().width, 4),
                              window.area().height, *pixels_);
    }
    return keys;
  }

  const loop_table* loops_;
  const step_context* pixels_;
  std::byte* low_keys_;
  std::byte* high_keys_;
  bool has_keys_ = false;
};

} // namespace phaseblit::detail
