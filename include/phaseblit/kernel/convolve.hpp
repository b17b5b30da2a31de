#pragma once

#include "../detail/kernels/quadrature.hpp"
#include "box.hpp"
#include "derivative.hpp"
#include "dirac.hpp"
#include "gaussian.hpp"
#include "kernel.hpp"
#include "sinc.hpp"

#include <algorithm>
#include <cmath>

namespace phaseblit {

namespace detail {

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
            .costly = true};
  }

  [[nodiscard]] status validate() const {
    const status parts = first_failure(detail::validate(first), detail::validate(second));
    if (!parts) {
      return parts;
    }
    return first.radius() < second.radius() ? require_bounded(first) : require_bounded(second);
  }
};

} // namespace detail

/// The convolution of two kernels, good to 1e-9. It is a kernel again, so it nests.
template <kernel A, kernel B>
constexpr auto convolve(const A& a, const B& b) {
  if constexpr (std::same_as<A, dirac>) {
    return b;
  } else if constexpr (std::same_as<B, dirac>) {
    return a;
  } else {
    return detail::convolution<A, B>{a, b};
  }
}

// Closed forms. An invalid operand is passed on, so that its error is not lost.

constexpr detail::trapezium convolve(box a, box b) { return {a, b}; }

/// Variances add.
inline gaussian convolve(gaussian a, gaussian b) {
  return !a.validate() ? a : (!b.validate() ? b : gaussian{std::hypot(a.sigma, b.sigma)});
}

/// The lower cut-off wins.
constexpr sinc convolve(sinc a, sinc b) {
  return !a.validate() || (b.validate() && a.width > b.width) ? a : b;
}

} // namespace phaseblit
