// sinc, jinc and the Bessel functions behind them, which libc++ lacks.
#pragma once

#include "../base/assertions.hpp"
#include "../base/numbers.hpp"
#include "dual.hpp"

#include <array>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

/// 1 / (k (k + order)) at 32 order + k: dividing is most of the cost of a series.
inline constexpr std::array<double, 64> bessel_ratios = [] {
  std::array<double, 64> ratios{};
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    const std::size_t divisor = i % 32 * (i % 32 + i / 32);
    ratios[i] = divisor != 0 ? 1 / static_cast<double>(divisor) : 0;
  }
  return ratios;
}();

/// Sum of q^k / (k! (k + order)! / order!): with q = x^2/4 and order 0 it is I0(x), and with
/// q = -x^2/4 it is J0(x), or 2 J1(x)/x for order 1.
template <real T>
T bessel_series(T q, int order) {
  PHASEBLIT_ASSERT(order == 0 || order == 1);
  T term = 1;
  T sum = 1;
  for (int k = 1; k < 500 && abs(value_part(term)) > 1e-16 * abs(value_part(sum)); ++k) {
    term =
        term *
        (q *
         (k < 32 ? bessel_ratios[32 * static_cast<std::size_t>(order) + static_cast<std::size_t>(k)]
                 : 1.0 / (k * (k + order))));
    sum = sum + term;
  }
  return sum;
}

/// J0(x) for order 0 and 2 J1(x)/x for order 1.
template <real T>
T oscillating_bessel(T x, int order) {
  const double size = abs(value_part(x));
  if (size < 11) {
    return bessel_series(x * x * -0.25, order);
  }
  // Further out the series cancels. Poisson's integral is periodic, so the midpoint rule converges
  // geometrically once it has more points than the integrand has ripples.
  const int points = 12 + static_cast<int>(std::fmin(size, 1e6) * 0.35);
  T sum = 0;
  for (int i = 0; i < points; ++i) {
    const double cosine = std::cos(pi / 2 * (i + 0.5) / points);
    sum = sum + cos(x * cosine) * (order == 0 ? 1 : 2 * (1 - cosine * cosine));
  }
  return sum / points;
}

inline double bessel_j0(double x) { return oscillating_bessel(x, 0); }

/// sin(pi x) / (pi x)
template <real T>
T sinc_of(T x) {
  const T angle = x * pi;
  if (abs(angle) < 1e-2) {
    const T square = angle * angle;
    return 1 - square / 6 * (1 - square / 20 * (1 - square / 42));
  }
  return sin(angle) / angle;
}

/// 2 J1(pi r) / (pi r)
template <real T>
T jinc_of(T r) {
  return oscillating_bessel(r * pi, 1);
}

/// The nth positive zero of jinc: McMahon's estimate, polished by Newton's method.
inline double jinc_zero(int n) {
  PHASEBLIT_ASSERT(n >= 1);
  double r = n + 0.25 - 3 / (8 * pi * pi * (n + 0.25));
  for (int step = 0; step < 3; ++step) {
    const dual at = jinc_of(dual{r, 1});
    r -= at.value / at.slope;
  }
  return r;
}

} // namespace phaseblit::detail
