// Splines that are made for `cardinal`. Alone, they blur. O-MOMS is from Blu, Thevenaz and Unser,
// "MOMS: Maximal-Order Interpolation of Minimal Support" (2001).
#pragma once

#include "../detail/kernels/splines.hpp"

namespace phaseblit {

/// Of all the kernels of four taps, the one whose cardinal form is nearest to a smooth signal.
struct omoms {
  using formula = detail::differentiable;
  [[nodiscard]] static constexpr double radius() { return 2; }
  template <detail::number X, detail::number T = detail::real_for<X>>
  constexpr T operator()(X x) const {
    return detail::spline_value<3>(T(x), 1.0 / 42);
  }
  [[nodiscard]] static constexpr auto breakpoints() { return detail::unit_knots<3>(); }
};

/// The same for six taps.
struct quintic_omoms {
  using formula = detail::differentiable;
  [[nodiscard]] static constexpr double radius() { return 3; }
  template <detail::number X, detail::number T = detail::real_for<X>>
  constexpr T operator()(X x) const {
    return detail::spline_value<5>(T(x), 1.0 / 33, 1.0 / 7920);
  }
  [[nodiscard]] static constexpr auto breakpoints() { return detail::unit_knots<5>(); }
};

/// Six boxes, convolved.
struct quintic_b_spline {
  using formula = detail::differentiable;
  [[nodiscard]] static constexpr double radius() { return 3; }
  template <detail::number X, detail::number T = detail::real_for<X>>
  constexpr T operator()(X x) const {
    return detail::spline_value<5>(T(x));
  }
  [[nodiscard]] static constexpr auto breakpoints() { return detail::unit_knots<5>(); }
};

} // namespace phaseblit
