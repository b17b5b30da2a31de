// Lanczos's construction for radial use: jinc, windowed by jinc.
#pragma once

#include "../detail/kernels/kernel_members.hpp"
#include "../detail/kernels/special_functions.hpp"
#include "sinc.hpp"

#include <array>
#include <cstddef>

namespace phaseblit {

/// jinc up to its zero number `lobes`, under the central lobe of a jinc that ends there too.
struct jinc_lanczos {
  int lobes = 3;

  using formula = detail::differentiable;
  [[nodiscard]] double radius() const {
    constexpr std::array known{jinc::first_zero(), 2.2331305943815286, 3.2383154841662362};
    return lobes >= 1 && lobes <= 3 ? known[static_cast<std::size_t>(lobes - 1)]
                                    : detail::jinc_zero(lobes);
  }
  template <detail::number X, detail::number T = detail::real_for<X>>
  T operator()(X x) const {
    const T r = detail::abs(T(x));
    const double end = radius();
    return r < end ? detail::jinc_of(r) * detail::jinc_of(r * (jinc::first_zero() / end)) : 0;
  }
  [[nodiscard]] constexpr status validate() const {
    return detail::require_parameter(lobes >= 1 && lobes <= 64,
                                     "the jinc_lanczos kernel's lobes are not between 1 and 64");
  }
};

/// Three lobes, narrowed so that an image changes as little as it can at unit scale.
struct sharp_jinc_lanczos {
  double stretch = 0.98125;

  using formula = detail::differentiable;
  [[nodiscard]] double radius() const { return jinc_lanczos{}.radius() * stretch; }
  template <detail::number X, detail::number T = detail::real_for<X>>
  T operator()(X x) const {
    return jinc_lanczos{}(T(x) / stretch);
  }
  [[nodiscard]] constexpr status validate() const {
    return detail::require_parameter(
        detail::is_within(stretch, 0.5, 2),
        "the sharp_jinc_lanczos kernel's stretch is not between 0.5 and 2");
  }
};

/// The form that Filament documents: jinc(r) jinc(r / a), cut at r = a, where it is not yet zero.
struct filament_jinc_lanczos {
  double a = 2;

  using formula = detail::differentiable;
  [[nodiscard]] constexpr double radius() const { return a; }
  template <detail::number X, detail::number T = detail::real_for<X>>
  T operator()(X x) const {
    const T r = detail::abs(T(x));
    return r < a ? detail::jinc_of(r) * detail::jinc_of(r / a) : 0;
  }
  [[nodiscard]] constexpr status validate() const {
    return detail::require_parameter(
        detail::is_within(a, 0.5, 64),
        "the filament_jinc_lanczos kernel's a is not between 0.5 and 64");
  }
};

} // namespace phaseblit
