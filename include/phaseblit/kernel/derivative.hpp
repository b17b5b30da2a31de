#pragma once

#include "kernel.hpp"

namespace phaseblit {

namespace detail {

/// The derivative of a kernel. Each jump becomes an impulse, which a convolution takes in.
template <kernel K>
struct derivative_kernel {
  K inner;

  [[nodiscard]] double radius() const { return inner.radius(); }
  double operator()(double x) const { return slope_of(inner, x); }
  [[nodiscard]] breakpoint_list breakpoints() const { return breakpoints_of(inner); }
  [[nodiscard]] impulse_list impulses() const {
    impulse_list list;
    const double step = 1e-9 * (std::min)(radius(), 1.0);
    for (const double x : breakpoints()) {
      // What the slopes explain of the difference across x is not a jump.
      const double jump = value_of(inner, x + step) - value_of(inner, x - step) -
                          step * ((*this)(x + step) + (*this)(x - step));
      if (abs(jump) > 1e-9) {
        list.add({.at = x, .area = jump});
      }
    }
    return list;
  }
  using made_of_kernels = void;
  template <std::invocable<const K&> Replace>
  [[nodiscard]] auto with_parts(const Replace& replace) const {
    return derivative_kernel<decltype(replace(inner))>{replace(inner)};
  }

  [[nodiscard]] constexpr kernel_traits traits() const { return traits_of(inner); }
  [[nodiscard]] status validate() const {
    const status valid = detail::validate(inner);
    return valid ? require_parameter(
                       impulses_of(inner).empty(),
                       "the kernel has an impulse, so it has no derivative: convolve it first")
                 : valid;
  }
};

} // namespace detail

/// The derivative of `k`: analytic for every built-in kernel and combination of them.
template <kernel K>
constexpr detail::derivative_kernel<K> derivative(const K& k) {
  return {k};
}

} // namespace phaseblit
