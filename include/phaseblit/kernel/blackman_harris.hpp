#pragma once

#include "../detail/kernels/kernel_members.hpp"

namespace phaseblit {

/// The four-term window of Harris (1978): like a Gaussian, but all but zero at its ends.
struct blackman_harris {
  double width = 3;

  using formula = detail::differentiable;
  [[nodiscard]] constexpr double radius() const { return width / 2; }
  template <detail::number X, detail::number T = detail::real_for<X>>
  T operator()(X x) const {
    using detail::cos;
    if (!(detail::abs(T(x)) < radius())) {
      return 0;
    }
    const T angle = T(x) * (detail::pi / radius());
    return 0.35875 + 0.48829 * cos(angle) + 0.14128 * cos(2 * angle) + 0.01168 * cos(3 * angle);
  }
  [[nodiscard]] constexpr status validate() const {
    return detail::require_parameter(
        detail::is_sane_length(width),
        "the blackman_harris kernel's width is not between 1e-6 and 8192");
  }
};

} // namespace phaseblit
