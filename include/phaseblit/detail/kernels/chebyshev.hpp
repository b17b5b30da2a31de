#pragma once

#include "../base/numbers.hpp"

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <utility>

namespace phaseblit::detail {

/// The coefficients of the Chebyshev series that meets `f` at `Nodes` points of [-1, 1].
template <std::size_t Nodes, std::invocable<double> Function>
std::array<double, Nodes> chebyshev_series(const Function& f) {
  std::array<double, Nodes> coefficients{};
  for (std::size_t node = 0; node < Nodes; ++node) {
    const double t = std::cos(pi * (static_cast<double>(node) + 0.5) / Nodes);
    double current = 2 * f(t) / Nodes;
    double before = current * t;
    for (double& coefficient : coefficients) {
      coefficient += current;
      before = std::exchange(current, 2 * t * current - before);
    }
  }
  coefficients[0] /= 2;
  return coefficients;
}

} // namespace phaseblit::detail
