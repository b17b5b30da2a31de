// The two-parameter cubics of Mitchell and Netravali (1988).
#pragma once

#include "../detail/kernels/kernel_members.hpp"

#include <array>

namespace phaseblit {

/// The cubic family. The template arguments are only the defaults of `b` and `c`, in sixths.
template <int SixthsOfB, int SixthsOfC>
struct basic_cubic {
  double b = SixthsOfB / 6.0;
  double c = SixthsOfC / 6.0;

  using formula = detail::differentiable;
  [[nodiscard]] static constexpr double radius() { return 2; }
  template <detail::number X, detail::number T = detail::real_for<X>>
  constexpr T operator()(X x) const {
    const T t = detail::abs(T(x));
    if (t < 1) {
      return (((12 - 9 * b - 6 * c) * t + (12 * b + 6 * c - 18)) * t * t + (6 - 2 * b)) / 6;
    }
    const T u = 2 - t;
    return t < 2 ? ((b / 6 + c) * u - c) * u * u : 0;
  }
  [[nodiscard]] static constexpr std::array<double, 3> breakpoints() { return {-1, 0, 1}; }
  [[nodiscard]] constexpr status validate() const {
    return detail::require_parameter(detail::is_within(b, -10, 10) && detail::is_within(c, -10, 10),
                                     "the cubic kernel's b or c is not between -10 and 10");
  }
};

/// B = C = 1/3: a balance of blur and ringing.
using mitchell = basic_cubic<2, 2>;
/// B = 0, C = 1/2: interpolates, and is exact for quadratics.
using catmull_rom = basic_cubic<0, 3>;
/// B = 1, C = 0: smooth, soft, and never negative.
using b_spline = basic_cubic<6, 0>;

} // namespace phaseblit
