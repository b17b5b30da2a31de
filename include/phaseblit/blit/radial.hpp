// Radial filters.
#pragma once

#include "../detail/base/linkage.hpp"
#include "../kernel/filter.hpp"

namespace phaseblit {
namespace detail {
PHASEBLIT_API const filter_planner* the_radial_planner();
}

/// Weighs by the kernel of the distance from each output. Of a composite, it is the true
/// two-dimensional convolution. The sinc family is refused: used radially, it amplifies detail.
template <detail::one_dimensional F>
filter radial(const F& profile) {
  return {profile, {detail::filter_shape::radial, detail::the_radial_planner()}};
}

/// Use jinc_lanczos, or say radial_allowing_sinc.
template <detail::one_dimensional F>
requires detail::known_sinc<F> filter radial(const F& profile)
= delete;

/// `radial` without the refusal, to show what goes wrong or to match another program.
inline filter radial_allowing_sinc(const axis_filter& profile) {
  return {profile, {detail::filter_shape::radial_with_sinc, detail::the_radial_planner()}};
}

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/pipeline/radial_impl.hpp"
#endif
