#pragma once

#include "box.hpp"
#include "dirac.hpp"
#include "gaussian.hpp"
#include "kernel.hpp"
#include "sinc.hpp"

namespace phaseblit {

/// k(x / width) / width: `width` times as wide, with the same area.
template <kernel K>
struct scaled_kernel {
  K inner;
  double width = 1;

  [[nodiscard]] double radius() const { return inner.radius() * width; }
  double operator()(double x) const { return detail::value_of(inner, x / width) / width; }
  [[nodiscard]] double slope(double x) const {
    return detail::slope_of(inner, x / width) / (width * width);
  }
  [[nodiscard]] detail::breakpoint_list breakpoints() const {
    detail::breakpoint_list points;
    for (const double x : detail::breakpoints_of(inner)) {
      points.add(x * width);
    }
    return points;
  }
  [[nodiscard]] detail::impulse_list impulses() const {
    detail::impulse_list list;
    for (const detail::impulse& spike : detail::impulses_of(inner)) {
      list.add({.at = spike.at * width, .area = spike.area});
    }
    return list;
  }
  [[nodiscard]] constexpr kernel_traits traits() const { return detail::traits_of(inner); }
  [[nodiscard]] status validate() const {
    return detail::first_failure(
        detail::validate(inner),
        detail::require_parameter(detail::is_sane_length(width),
                                  "the scaled kernel's width is not between 1e-6 and 8192"));
  }
};

/// `k` made `width` times as wide, with the same area.
template <kernel K>
constexpr scaled_kernel<K> scaled(const K& k, double width) {
  return {k, width};
}

// These keep their type, so that their convolutions keep their closed forms.
constexpr box scaled(box k, double width) { return {k.width * width}; }
constexpr gaussian scaled(gaussian k, double width) { return {k.sigma * width}; }
constexpr sinc scaled(sinc k, double width) { return {k.width * width}; }
constexpr dirac scaled(dirac k, double /*width*/) { return k; }

} // namespace phaseblit
