// An image, or a mip chain, read at any position.
#pragma once

#include "../core/extent.hpp"
#include "../detail/base/linkage.hpp"
#include "../detail/base/shared.hpp"
#include "../kernel/filter.hpp"
#include "../texture/texture_view.hpp"

#include <span>
#include <utility>

namespace phaseblit {

struct sampler_options {
  edge_modes edge = edge_mode::clamp;
  /// It is also the sample at a position that is not finite, or outside a renormalised edge.
  colour border = {};
  /// For `ewa`: the most that an ellipse may be longer than wide. Past it, the lookup blurs.
  double max_anisotropy = 16;
  simd_level simd = simd_level::best;
  allocator memory = {};
};

/// It points at pixels that must outlive it, and that may change between calls. It allocates
/// nothing, and any number of threads may use it at once. A sample is what a blit to rgba32f gives.
/// With a `cardinal` kernel it keeps a filtered copy of the pixels, so make it again if they
/// change.
class sampler {
public:
  explicit sampler(detail::shared state) : state_(std::move(state)) {}

  /// `at` is in pixels of the first level. The kernel is not stretched.
  [[nodiscard]] PHASEBLIT_API colour sample(point at) const;
  /// One position for each pixel of `destination`, row by row, which must not overlap the image.
  PHASEBLIT_API status sample(std::span<const point> at, const image_view& destination) const;
  /// One position for each of `samples`.
  status sample(std::span<const point> at, std::span<colour> samples) const {
    return at.empty() && samples.empty()
               ? status{}
               : sample(at, {samples.data(),
                             samples.size(),
                             {sample_type::f32, channel_order::rgba, transfer_curve::linear,
                              alpha_mode::straight}});
  }

  /// `uv` is (0, 0) at the image's top left corner and (1, 1) at its bottom right. `along_x` and
  /// `along_y` are its derivatives on the screen. This blends bilinear samples of two levels,
  /// whatever the sampler's filter.
  [[nodiscard]] PHASEBLIT_API colour trilinear(point uv, point along_x, point along_y) const;
  /// The same with the filter stretched over the pixel's ellipse, on the levels that suit its
  /// width.
  [[nodiscard]] PHASEBLIT_API colour ewa(point uv, point along_x, point along_y) const;

private:
  detail::shared state_;
};

/// `with` is one kernel, radial or separable. The levels are 2D, have one format of up to four
/// channels, and may be rounded by any rule.
PHASEBLIT_API result<sampler> make_sampler(const texture_view& levels, const filter& with,
                                           const sampler_options& options = {});

/// Of one level.
inline result<sampler> make_sampler(const const_image_view& image, const filter& with,
                                    const sampler_options& options = {}) {
  return make_sampler(texture_view{image}, with, options);
}

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/render/sampler_impl.hpp"
#endif
