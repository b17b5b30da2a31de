#pragma once

#include "kernel.hpp"

#include <algorithm>

namespace phaseblit {

namespace detail {

/// inner(x) window(x / stretch) / window(0), cut at `cut`.
template <kernel K, kernel Window>
struct windowed_kernel {
  K inner;
  Window window;
  double stretch = 1;
  double cut = 1;

  [[nodiscard]] double radius() const { return (std::min<double>)(inner.radius(), cut); }
  double operator()(double x) const { return abs(x) < cut ? value_of(inner, x) * taper(x) : 0; }
  [[nodiscard]] double slope(double x) const {
    const double taper_slope = slope_of(window, x / stretch) / (stretch * window(0.0));
    return slope_of(inner, x) * taper(x) + value_of(inner, x) * taper_slope;
  }
  [[nodiscard]] breakpoint_list breakpoints() const {
    breakpoint_list points;
    const auto keep = [&](double x) {
      if (abs(x) < radius()) {
        points.add(x);
      }
    };
    for (const double x : breakpoints_of(inner)) {
      keep(x);
    }
    for (const double x : breakpoints_of(window)) {
      keep(x * stretch);
    }
    return points;
  }
  using made_of_kernels = void;
  template <std::invocable<const K&> Replace>
  [[nodiscard]] auto with_parts(const Replace& replace) const {
    return windowed_kernel<decltype(replace(inner)), decltype(replace(window))>{
        replace(inner), replace(window), stretch, cut};
  }

  [[nodiscard]] constexpr kernel_traits traits() const {
    kernel_traits both = traits_of(inner);
    both.costly = both.costly || traits_of(window).costly;
    return both;
  }
  [[nodiscard]] status validate() const {
    const status parts = first_failure(detail::validate(inner), detail::validate(window));
    return parts ? require_parameter(
                       is_sane_length(cut) && abs(window(0.0)) > 0,
                       "the kernel's window is zero at its centre, or its radius is not between "
                       "1e-6 and 8192")
                 : parts;
  }

private:
  [[nodiscard]] double taper(double x) const { return value_of(window, x / stretch) / window(0.0); }
};

/// Where a window ends: at its radius, or for sinc and jinc at their first zero.
template <kernel Window>
double window_end(const Window& window) {
  if constexpr (requires { window.first_zero(); }) {
    return window.first_zero();
  } else {
    return window.radius();
  }
}

} // namespace detail

/// `k` multiplied by `window`, which is stretched to end at `radius` and has height 1 at 0.
/// A sinc or jinc window ends at its first zero: `windowed(sinc{}, sinc{}, 3)` is Lanczos-3.
template <kernel K, kernel Window>
detail::windowed_kernel<K, Window> windowed(const K& k, const Window& window, double radius) {
  return {k, window, radius / detail::window_end(window), radius};
}

/// `k` multiplied by `window` at the window's own width.
template <kernel K, kernel Window>
detail::windowed_kernel<K, Window> windowed(const K& k, const Window& window) {
  return windowed(k, window, detail::window_end(window));
}

} // namespace phaseblit
