// The kernels that video tools know as Spline36 and Spline64. Each value between two pixels is that
// of the natural cubic spline through the nearest six or eight.
#pragma once

#include "../detail/kernels/splines.hpp"

#include <array>

namespace phaseblit {

template <int Radius>
requires(Radius == 3 || Radius == 4) struct basic_natural_spline {
  using formula = detail::differentiable;
  [[nodiscard]] static constexpr double radius() { return Radius; }
  template <detail::number X, detail::number T = detail::real_for<X>>
  constexpr T operator()(X x) const {
    // The coefficients of t, its square and its cube, from the start of each piece.
    using piece = std::array<double, 3>;
    constexpr std::array<piece, 4> pieces =
        Radius == 3
            ? std::array<piece, 4>{{{-3, -453, 247}, {-156, 270, -114}, {26, -45, 19}}}
            : std::array<piece, 4>{
                  {{-3, -6387, 3479}, {-2328, 4032, -1704}, {582, -1008, 426}, {-97, 168, -71}}};
    constexpr double divisor = Radius == 3 ? 209 : 2911;
    T t = detail::abs(T(x));
    double start = 1;
    for (const auto& [linear, square, cube] : pieces) {
      if (t < 1) {
        return ((cube * t + square) * t + linear) * t / divisor + start;
      }
      t = t - 1;
      start = 0;
    }
    return 0;
  }
  [[nodiscard]] static constexpr auto breakpoints() { return detail::unit_knots<2 * Radius - 1>(); }
  [[nodiscard]] static constexpr kernel_traits traits() { return {.sinc_family = true}; }
};

/// Much like Lanczos, with a little less ringing.
using spline36 = basic_natural_spline<3>;
using spline64 = basic_natural_spline<4>;

} // namespace phaseblit
