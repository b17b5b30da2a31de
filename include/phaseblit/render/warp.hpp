// Resampling through an affine or perspective transform.
#pragma once

#include "../blit/options.hpp"
#include "../blit/radial.hpp"
#include "../detail/base/linkage.hpp"
#include "../detail/pipeline/default_filters.hpp"
#include "../image/view.hpp"
#include "../kernel/gaussian.hpp"
#include "../kernel/jinc_lanczos.hpp"
#include "transform.hpp"

#include <optional>

namespace phaseblit {

/// Each is as in blit_options.
struct warp_options {
  /// Under `renormalise`, an output whose centre is outside the source takes the border.
  edge_modes edge = edge_mode::border;
  /// It also fills what lies beyond the horizon.
  colour border = {};
  std::optional<value_range> clamp = std::nullopt;
  phaseblit::swizzle swizzle = {};
  dither_mode dither = dither_mode::none;
  int threads = 1;
  simd_level simd = simd_level::best;
  allocator memory = {};
  phaseblit::executor executor = {};
  phaseblit::progress progress = {};
  std::optional<phaseblit::colour_map> colour_map = std::nullopt;
};

/// Fills `destination` with `source` as `to_destination` moves it. The kernel is stretched over the
/// ellipse that each output covers, and is never narrower than a source pixel. `with` is one
/// kernel, radial or separable. Slices are warped alike. On failure the destination is untouched.
/// The comb of a `cardinal` kernel runs over the source, and only the rest of it is stretched.
PHASEBLIT_API status warp(const const_image_view& source, const image_view& destination,
                          const transform& to_destination, const filter& with,
                          const warp_options& options = {});

/// With `radial(gaussian{0.6})` if the source is floats, PQ or HLG. That is wide enough to keep the
/// light of a single pixel at any angle. Otherwise with `defringed(radial(jinc_lanczos{}))`.
inline status warp(const const_image_view& source, const image_view& destination,
                   const transform& to_destination, const warp_options& options = {}) {
  const filter with = detail::has_high_range(source.format()) ? radial(gaussian{0.6})
                                                              : defringed(radial(jinc_lanczos{}));
  return warp(source, destination, to_destination, with, options);
}

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/render/warp_impl.hpp"
#endif
