#pragma once

#include "../detail/kernels/kernel_members.hpp"

namespace phaseblit {

/// Linear interpolation.
struct tent {
  using formula = detail::differentiable;
  [[nodiscard]] static constexpr double radius() { return 1; }
  template <detail::number X, detail::number T = detail::real_for<X>>
  constexpr T operator()(X x) const {
    const T distance = detail::abs(T(x));
    return distance < 1 ? 1 - distance : 0;
  }
};

} // namespace phaseblit
