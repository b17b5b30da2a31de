#pragma once

#include "kernel.hpp"

namespace phaseblit {

/// The derivative of a kernel. Each jump becomes an impulse, which a convolution takes in.
template <kernel K>
struct derivative_kernel {
  K inner;

  [[nodiscard]] double radius() const { return inner.radius(); }
  double operator()(double x) const { return detail::slope_of(inner, x); }
  [[nodiscard]] detail::breakpoint_list breakpoints() const {
    return detail::breakpoints_of(inner);
  }
  [[nodiscard]] detail::impulse_list impulses() const {
    detail::impulse_list list;
    const double step = 1e-9 * (std::min)(radius(), 1.0);
    for (const double x : breakpoints()) {
      // What the slopes explain of the difference across x is not a jump.
      const double jump = detail::value_of(inner, x + step) - detail::value_of(inner, x - step) -
                          step * ((*this)(x + step) + (*this)(x - step));
      if (detail::abs(jump) > 1e-9) {
        list.add({.at = x, .area = jump});
      }
    }
    return list;
  }
  [[nodiscard]] constexpr kernel_traits traits() const { return detail::traits_of(inner); }
  [[nodiscard]] status validate() const {
    const status valid = detail::validate(inner);
    return valid ? detail::require_parameter(
                       detail::impulses_of(inner).empty(),
                       "the kernel has an impulse, so it has no derivative: convolve it first")
                 : valid;
  }
};

/// The derivative of `k`: analytic for every built-in kernel and combination of them.
template <kernel K>
constexpr derivative_kernel<K> derivative(const K& k) {
  return {k};
}

} // namespace phaseblit
