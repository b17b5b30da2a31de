#pragma once

#include "../detail/kernels/kernel_members.hpp"

#include <cmath>

namespace phaseblit {

/// The normal density, cut at four standard deviations.
struct gaussian {
  double sigma = 0.5;

  using formula = detail::differentiable;
  [[nodiscard]] constexpr double radius() const { return 4 * sigma; }
  template <detail::number X, detail::number T = detail::real_for<X>>
  T operator()(X x) const {
    const T u = T(x) / sigma;
    return detail::abs(u) < 4 ? detail::exp(u * u / -2) / (sigma * std::sqrt(2 * detail::pi)) : 0;
  }
  [[nodiscard]] constexpr status validate() const {
    return detail::require_parameter(detail::is_sane_length(sigma),
                                     "the gaussian kernel's sigma is not between 1e-6 and 8192");
  }
};

} // namespace phaseblit
