#pragma once

#include "../detail/kernels/kernel_members.hpp"
#include "../detail/kernels/special_functions.hpp"

namespace phaseblit {

/// sinc, windowed by the central lobe of a wider sinc.
struct lanczos {
  double lobes = 3;

  using formula = detail::differentiable;
  [[nodiscard]] constexpr double radius() const { return lobes; }
  template <detail::number X, detail::number T = detail::real_for<X>>
  T operator()(X x) const {
    return detail::abs(T(x)) < lobes ? detail::sinc_of(T(x)) * detail::sinc_of(T(x) / lobes) : 0;
  }
  [[nodiscard]] static constexpr kernel_traits traits() { return {.sinc_family = true}; }
  [[nodiscard]] constexpr status validate() const {
    return detail::require_parameter(detail::is_within(lobes, 0.5, 256),
                                     "the lanczos kernel's lobes are not between 0.5 and 256");
  }
};

} // namespace phaseblit
