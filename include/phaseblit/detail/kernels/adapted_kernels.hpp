// The kernels that `scaled`, `windowed` and `derivative` return.
#pragma once

#include "kernel_members.hpp"

#include <algorithm>
#include <concepts>

namespace phaseblit::detail {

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
    PHASEBLIT_TRY(detail::validate(inner));
    return require_parameter(is_sane_length(width),
                             "the scaled kernel's width is not between 1e-6 and 8192");
  }
};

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
    PHASEBLIT_TRY(detail::validate(inner));
    PHASEBLIT_TRY(detail::validate(window));
    return require_parameter(
        is_sane_length(cut) && abs(window(0.0)) > 0,
        "the kernel's window is zero at its centre, or its radius is not between "
        "1e-6 and 8192");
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
    PHASEBLIT_TRY(detail::validate(inner));
    return require_parameter(
        impulses_of(inner).empty(),
        "the kernel has an impulse, so it has no derivative: convolve it first");
  }
};

} // namespace phaseblit::detail
