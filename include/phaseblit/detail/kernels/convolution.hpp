// The kernels that `convolve` returns.
#pragma once

#include "../../kernel/box.hpp"
#include "adapted_kernels.hpp"
#include "quadrature.hpp"

#include <algorithm>
#include <array>

namespace phaseblit::detail {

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
    PHASEBLIT_TRY(first.validate());
    return second.validate();
  }
};

/// The integral of first(t) second(x - t), by quadrature between the breakpoints of both.
template <kernel A, kernel B>
struct convolution {
  A first;
  B second;

  [[nodiscard]] double radius() const { return first.radius() + second.radius(); }

  double operator()(double x) const {
    breakpoint_list cuts = breakpoints_of(first);
    for (const double t : breakpoints_of(second)) {
      cuts.add(x - t);
    }
    return from_impulses(x) +
           integrate([&](double t) -> double { return first(t) * second(x - t); },
                     (std::max<double>)(-first.radius(), x - second.radius()),
                     (std::min<double>)(first.radius(), x + second.radius()), cuts);
  }

  /// What the impulses in either kernel add to the integral.
  [[nodiscard]] double from_impulses(double x) const {
    double sum = 0;
    for (const impulse& spike : impulses_of(first)) {
      sum += spike.area * value_of(second, x - spike.at);
    }
    for (const impulse& spike : impulses_of(second)) {
      sum += spike.area * value_of(first, x - spike.at);
    }
    return sum;
  }

  /// The derivative moves onto a side that has one.
  [[nodiscard]] double slope(double x) const {
    if (impulses_of(first).empty()) {
      return convolution<derivative_kernel<A>, B>{{first}, second}(x);
    }
    return convolution<A, derivative_kernel<B>>{first, {second}}(x);
  }

  [[nodiscard]] breakpoint_list breakpoints() const {
    breakpoint_list points;
    for (const double a : breakpoints_of(first)) {
      for (const double b : breakpoints_of(second)) {
        points.add(a + b);
      }
    }
    return points;
  }

  [[nodiscard]] impulse_list impulses() const {
    impulse_list list;
    for (const impulse& a : impulses_of(first)) {
      for (const impulse& b : impulses_of(second)) {
        list.add({.at = a.at + b.at, .area = a.area * b.area});
      }
    }
    return list;
  }

  [[nodiscard]] constexpr kernel_traits traits() const {
    return {.sinc_family = traits_of(first).sinc_family || traits_of(second).sinc_family,
            .costly = true,
            .needs_base = traits_of(first).needs_base || traits_of(second).needs_base};
  }

  [[nodiscard]] status validate() const {
    PHASEBLIT_TRY(detail::validate(first));
    PHASEBLIT_TRY(detail::validate(second));
    return first.radius() < second.radius() ? require_bounded(first) : require_bounded(second);
  }
};

} // namespace phaseblit::detail
