// Resolving a multisampled buffer through a kernel.
#pragma once

#include "../core/extent.hpp"
#include "../detail/base/linkage.hpp"
#include "../image/view.hpp"
#include "../kernel/blackman_harris.hpp"
#include "../kernel/filter.hpp"
#include "resolve_options.hpp"

#include <span>

namespace phaseblit {

/// Slice i of `samples` holds sample i of every pixel, which lies at `positions[i]` within it;
/// strides describe samples that lie side by side. There are up to 256. The result is that of a
/// film with the same samples. On failure the destination is untouched.
PHASEBLIT_API status resolve_multisampled(const const_image_view& samples,
                                          std::span<const point> positions,
                                          const image_view& destination, const filter& with,
                                          const resolve_options& options = {});

/// With Blackman-Harris.
inline status resolve_multisampled(const const_image_view& samples,
                                   std::span<const point> positions, const image_view& destination,
                                   const resolve_options& options = {}) {
  return resolve_multisampled(samples, positions, destination, blackman_harris{}, options);
}

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/render/multisample_impl.hpp"
#endif
