#pragma once

#include "../detail/kernels/kernel_members.hpp"

namespace phaseblit {

/// The identity of convolution: all of its unit area is at 0.
struct dirac {
  [[nodiscard]] static constexpr double radius() { return 0; }
  constexpr double operator()(double x) const { return detail::abs(x) > 0 ? 0 : 1; }
  [[nodiscard]] static detail::impulse_list impulses() {
    detail::impulse_list list;
    list.add({.at = 0, .area = 1});
    return list;
  }
};

} // namespace phaseblit
