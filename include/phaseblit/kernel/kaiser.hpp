#pragma once

#include "../detail/kernels/kernel_members.hpp"
#include "../detail/kernels/special_functions.hpp"

namespace phaseblit {

/// sinc under Kaiser's window. A greater `alpha` trades sharpness for less ringing.
struct kaiser {
  double lobes = 3;
  double alpha = 4;

  using formula = detail::differentiable;
  [[nodiscard]] constexpr double radius() const { return lobes; }
  template <detail::number X, detail::number T = detail::real_for<X>>
  T operator()(X x) const {
    const T u = T(x) / lobes;
    if (!(detail::abs(u) < 1)) {
      return 0;
    }
    // I0(alpha sqrt(1 - u^2)) / I0(alpha), whose series needs no square root.
    const double q = alpha * alpha / 4;
    return detail::sinc_of(T(x)) * detail::bessel_series(q * (1 - u * u), 0) /
           detail::bessel_series(q, 0);
  }
  [[nodiscard]] static constexpr kernel_traits traits() { return {.sinc_family = true}; }
  [[nodiscard]] constexpr status validate() const {
    PHASEBLIT_TRY(
        detail::require_parameter(detail::is_within(lobes, 0.5, 256),
                                  "the kaiser kernel's lobes are not between 0.5 and 256"));
    return detail::require_parameter(detail::is_within(alpha, 0, 100),
                                     "the kaiser kernel's alpha is not between 0 and 100");
  }
};

} // namespace phaseblit
