// The box, and the trapezium that two boxes convolve to.
#pragma once

#include "kernel.hpp"

#include <algorithm>
#include <array>

namespace phaseblit {

/// Unit area. Half height at its very edges, so that a tie is shared evenly.
struct box {
  double width = 1;

  [[nodiscard]] constexpr double radius() const { return width / 2; }
  constexpr double operator()(double x) const {
    const double distance = detail::abs(x);
    return distance < radius() ? 1 / width : (distance > radius() ? 0 : 0.5 / width);
  }
  [[nodiscard]] static constexpr double slope(double /*x*/) { return 0; }
  [[nodiscard]] constexpr status validate() const {
    return detail::require_parameter(detail::is_sane_length(width),
                                     "the box kernel's width is not between 1e-6 and 8192");
  }
};

namespace detail {

/// The convolution of two boxes. Unit area.
struct trapezium {
  box first;
  box second;

  using formula = differentiable;
  [[nodiscard]] constexpr double radius() const { return first.radius() + second.radius(); }
  template <number X, number T = real_for<X>>
  constexpr T operator()(X x) const {
    const T overlap = radius() - abs(T(x));
    const T plateau = (std::min)(first.width, second.width);
    return (std::max)(T(0), (std::min)(overlap, plateau)) / (first.width * second.width);
  }
  [[nodiscard]] constexpr std::array<double, 2> breakpoints() const {
    return {first.radius() - second.radius(), second.radius() - first.radius()};
  }
  [[nodiscard]] constexpr status validate() const {
    return first_failure(first.validate(), second.validate());
  }
};

} // namespace detail

} // namespace phaseblit
