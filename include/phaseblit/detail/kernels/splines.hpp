// B-splines of any degree, and sums of their derivatives.
#pragma once

#include "kernel_members.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

/// The B-spline of `Degree`, plus `second` times its second derivative and `fourth` times its
/// fourth. It is a sum of truncated powers, one for each knot beyond x.
template <int Degree, real T>
constexpr T spline_value(T x, double second = 0, double fourth = 0) {
  T sum = 0;
  double binomial = 1;
  for (int knot = 0; abs(x) < (Degree + 1) / 2.0 - knot; ++knot) {
    const T u = (Degree + 1) / 2.0 - knot - abs(x);
    // u^p / p!, whose derivative is the one before it.
    T power = 1;
    for (int p = 1; p <= Degree; ++p) {
      power = power * u / p;
      const double share = p == Degree ? 1 : (p == Degree - 2 ? second : 0);
      sum = sum + binomial * (p == Degree - 4 ? fourth : share) * power;
    }
    binomial *= (knot - Degree - 1) / (knot + 1.0);
  }
  return sum;
}

/// The knots inside a radius of (`Count` + 1) / 2.
template <std::size_t Count>
constexpr std::array<double, Count> unit_knots() {
  std::array<double, Count> knots{};
  for (std::size_t i = 0; i < Count; ++i) {
    knots[i] = static_cast<double>(i) - (Count - 1) / 2.0;
  }
  return knots;
}

/// The quadratic B-spline, convolved with a comb that has `Half` from its centre outward.
template <int... Half>
struct combed_quadratic {
  using formula = differentiable;
  [[nodiscard]] static constexpr double radius() { return sizeof...(Half) + 0.5; }
  template <number X, number T = real_for<X>>
  constexpr T operator()(X x) const {
    T sum = 0;
    double total = 0;
    double at = 0;
    for (const int tooth : {Half...}) {
      const double weight = at > 0 ? tooth : tooth / 2.0;
      sum = sum + weight * (spline_value<2>(T(x) - at) + spline_value<2>(T(x) + at));
      total += 2 * weight;
      ++at;
    }
    return sum / total;
  }
  [[nodiscard]] static constexpr auto breakpoints() { return unit_knots<2 * sizeof...(Half)>(); }
  [[nodiscard]] static constexpr kernel_traits traits() { return {.sinc_family = true}; }
};

} // namespace phaseblit::detail
