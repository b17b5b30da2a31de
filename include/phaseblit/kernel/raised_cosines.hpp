// Two windows. Alone they only blur: most programs mean `windowed(sinc{}, hann{}, 3)` by the name.
#pragma once

#include "../detail/kernels/kernel_members.hpp"

namespace phaseblit {

/// One period of a cosine, raised. The template argument is its mean, in hundredths.
template <int Hundredths>
struct basic_raised_cosine {
  double width = 2;

  using formula = detail::differentiable;
  [[nodiscard]] constexpr double radius() const { return width / 2; }
  template <detail::number X, detail::number T = detail::real_for<X>>
  T operator()(X x) const {
    using detail::cos;
    constexpr double mean = Hundredths / 100.0;
    return detail::abs(T(x)) < radius() ? mean + (1 - mean) * cos(T(x) * (detail::pi / radius()))
                                        : 0;
  }
  [[nodiscard]] constexpr status validate() const {
    return detail::require_parameter(
        detail::is_sane_length(width),
        "the hann or hamming kernel's width is not between 1e-6 and 8192");
  }
};

/// It falls to zero at its ends.
using hann = basic_raised_cosine<50>;
/// It stops at 0.08, which cancels its first side lobe.
using hamming = basic_raised_cosine<54>;

} // namespace phaseblit
