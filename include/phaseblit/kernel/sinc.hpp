// The ideal low-pass filters, which never end. Filter with them through `windowed`.
#pragma once

#include "../detail/kernels/kernel_members.hpp"
#include "../detail/kernels/special_functions.hpp"

namespace phaseblit {

/// sin(pi x) / (pi x), stretched by `width` at unit area. Ideal along one axis.
struct sinc {
  double width = 1;

  using formula = detail::differentiable;
  [[nodiscard]] static constexpr double radius() { return detail::endless; }
  template <detail::number X, detail::number T = detail::real_for<X>>
  T operator()(X x) const {
    return detail::sinc_of(T(x) / width) / width;
  }
  [[nodiscard]] constexpr double first_zero() const { return width; }
  [[nodiscard]] static constexpr kernel_traits traits() { return {.sinc_family = true}; }
  [[nodiscard]] constexpr status validate() const {
    return detail::require_parameter(detail::is_sane_length(width),
                                     "the sinc kernel's width is not between 1e-6 and 8192");
  }
};

/// 2 J1(pi r) / (pi r). Ideal for radial use.
struct jinc {
  using formula = detail::differentiable;
  [[nodiscard]] static constexpr double radius() { return detail::endless; }
  template <detail::number X, detail::number T = detail::real_for<X>>
  T operator()(X r) const {
    return detail::jinc_of(T(r));
  }
  [[nodiscard]] static constexpr double first_zero() { return 1.2196698912665045; }
};

} // namespace phaseblit
