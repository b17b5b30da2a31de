#pragma once

#include "box.hpp"
#include "dirac.hpp"
#include "gaussian.hpp"
#include "kernel.hpp"
#include "sinc.hpp"

namespace phaseblit {

namespace detail {

/// k(x / width) / width: `width` times as wide, with the same area.
template <kernel K>
struct scaled_kernel {
  K inner;
  double width = 1;

  [[nodiscard]] double radius() const { return inner.radius() * width; }
  double operator()(double x) const { return value_of(inner, x / width) / width; }
  [[nodiscard]] double slope(double x) const {
    return slope_of(inner, x / width) / (width * width);
  }
  [[nodiscard]] breakpoint_list breakpoints() const {
    breakpoint_list points;
    for (const double x : breakpoints_of(inner)) {
      points.add(x * width);
    }
    return points;
  }
  [[nodiscard]] impulse_list impulses() const {
    impulse_list list;
    for (const impulse& spike : impulses_of(inner)) {
      list.add({.at = spike.at * width, .area = spike.area});
    }
    return list;
  }
  using made_of_kernels = void;
  template <std::invocable<const K&> Replace>
  [[nodiscard]] auto with_parts(const Replace& replace) const {
    return scaled_kernel<decltype(replace(inner))>{replace(inner), width};
  }

  [[nodiscard]] constexpr kernel_traits traits() const { return traits_of(inner); }
  [[nodiscard]] status validate() const {
    return first_failure(
        detail::validate(inner),
        require_parameter(is_sane_length(width),
                          "the scaled kernel's width is not between 1e-6 and 8192"));
  }
};

} // namespace detail

/// `k` made `width` times as wide, with the same area.
template <kernel K>
constexpr detail::scaled_kernel<K> scaled(const K& k, double width) {
  return {k, width};
}

// These keep their type, so that their convolutions keep their closed forms.
constexpr box scaled(box k, double width) { return {k.width * width}; }
constexpr gaussian scaled(gaussian k, double width) { return {k.sigma * width}; }
constexpr sinc scaled(sinc k, double width) { return {k.width * width}; }
constexpr dirac scaled(dirac k, double /*width*/) { return k; }

} // namespace phaseblit
