// Temporal anti-aliasing and upscaling.
#pragma once

#include "../core/linkage.hpp"
#include "../image/view.hpp"
#include "../kernel/blackman_harris.hpp"
#include "../kernel/filter.hpp"
#include "resolve_options.hpp"
#include "transform.hpp"

#include <optional>

namespace phaseblit {

struct jittered_frame {
  /// No larger than the result.
  const_image_view samples;
  /// Where each sample lies from its pixel's centre, in the frame's pixels: between -1 and 1.
  point jitter = {};
  /// Red and green say how far each pixel has moved since the last frame. It may have any size.
  /// Without it, nothing has moved.
  std::optional<const_image_view> motion = std::nullopt;
  /// Takes motion to the result's pixels. For motion in UV, it is the result's size.
  point motion_scale = {1, 1};
};

struct temporal_options {
  /// The new frame's share, on average. 1 / n for the nth frame averages them all alike.
  float blend = 0.1F;
  /// Keeps the history within the range of the nine nearest new samples, so that what has changed
  /// leaves no ghost. Detail that falls between those samples is lost with it.
  bool clamp_history = true;
  /// In the result's pixels. On a still scene, the result tends to the image filtered so.
  phaseblit::filter filter = blackman_harris{};
  resolve_options output = {};
};

/// Blends a frame into `history`, which is the last result, read through Catmull-Rom from where
/// each pixel was. Where there is none, as for the first frame, the result is the frame alone.
/// Samples that are not finite are passed over. The destination overlaps nothing else.
PHASEBLIT_API status accumulate_frame(const jittered_frame& frame,
                                      const std::optional<const_image_view>& history,
                                      const image_view& destination,
                                      const temporal_options& options = {});

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "temporal_impl.hpp"
#endif
