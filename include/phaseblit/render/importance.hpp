// Drawing sample positions in proportion to a filter.
#pragma once

#include "../core/extent.hpp"
#include "../detail/base/linkage.hpp"
#include "../detail/base/shared.hpp"
#include "../kernel/filter.hpp"

#include <utility>

namespace phaseblit {

/// Where to look at the scene, and what to multiply it by.
struct filter_sample {
  /// From the pixel's centre, in pixels.
  point offset;
  /// Negative under a negative lobe. Its mean is 1, and its size is always the same.
  double weight = 0;
};

/// The weighted mean of a scene at its samples is the filtered pixel, with no splatting into the
/// neighbours. It never changes, so any number of threads may use it at once.
class importance_sampler {
public:
  explicit importance_sampler(detail::shared state) : state_(std::move(state)) {}

  /// `uniform` is in [0, 1) by [0, 1). Points that are spread evenly stay so.
  [[nodiscard]] PHASEBLIT_API filter_sample sample(point uniform) const;

private:
  detail::shared state_;
};

/// A composite is taken at unit scale.
PHASEBLIT_API result<importance_sampler> make_importance_sampler(const filter& with,
                                                                 const allocator& memory = {});

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/render/importance_impl.hpp"
#endif
