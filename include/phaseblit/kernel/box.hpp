#pragma once

#include "../detail/kernels/kernel_members.hpp"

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

} // namespace phaseblit
