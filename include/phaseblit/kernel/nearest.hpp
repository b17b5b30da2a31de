#pragma once

#include "../detail/kernels/kernel_members.hpp"

namespace phaseblit {

/// Picks the source pixel under each output's centre. It is never stretched.
struct nearest {
  [[nodiscard]] static constexpr double radius() { return 0.5; }
  constexpr double operator()(double x) const { return x >= -0.5 && x < 0.5 ? 1 : 0; }
  [[nodiscard]] static constexpr kernel_traits traits() { return {.stretches = false}; }
};

} // namespace phaseblit
