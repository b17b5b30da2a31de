// Temporal anti-aliasing and upscaling.
#pragma once

#include "../blit/options.hpp"
#include "../core/extent.hpp"
#include "../detail/base/linkage.hpp"
#include "../image/view.hpp"
#include "../kernel/blackman_harris.hpp"
#include "../kernel/filter.hpp"

#include <optional>

namespace phaseblit {

/// One frame as it was rendered. It owns no pixels.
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
  /// The new frame's share, on average. 1 / n for the nth frame averages them all alike, and 1
  /// drops the history.
  float blend = 0.1F;
  /// Keeps the history within the range of the nine nearest new samples, so that what has changed
  /// leaves no ghost. Detail that falls between those samples is lost with it.
  bool clamp_history = true;
  /// From here on, each is as in blit_options.
  std::optional<value_range> clamp = std::nullopt;
  phaseblit::swizzle swizzle = {};
  dither_mode dither = dither_mode::none;
  int threads = 1;
  simd_level simd = simd_level::best;
  allocator memory = {};
  phaseblit::executor executor = {};
  phaseblit::progress progress = {};
};

/// Blends a frame into `history`, which is the last result, read through Catmull-Rom from where
/// each pixel was. Where there is none, as for the first frame, the result is the frame alone.
/// Samples that are not finite are passed over. The destination overlaps nothing else. `with` is in
/// the result's pixels: a still scene tends to the image filtered so.
PHASEBLIT_API status accumulate_frame(const jittered_frame& frame,
                                      const std::optional<const_image_view>& history,
                                      const image_view& destination, const filter& with,
                                      const temporal_options& options = {});

/// With Blackman-Harris.
inline status accumulate_frame(const jittered_frame& frame,
                               const std::optional<const_image_view>& history,
                               const image_view& destination,
                               const temporal_options& options = {}) {
  return accumulate_frame(frame, history, destination, blackman_harris{}, options);
}

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/render/temporal_impl.hpp"
#endif
