// Dither: thresholds that depend on a pixel's position and nothing else.
#pragma once

namespace phaseblit {

/// It has no effect on a float destination.
enum class dither_mode {
  none,
  /// Bayer's matrix, which repeats every 16 pixels.
  ordered,
  /// Repeats every 64 pixels, without a seam.
  blue_noise,
};

} // namespace phaseblit
