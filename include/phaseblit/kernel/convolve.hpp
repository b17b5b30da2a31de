#pragma once

#include "../detail/kernels/convolution.hpp"
#include "box.hpp"
#include "derivative.hpp"
#include "dirac.hpp"
#include "gaussian.hpp"
#include "sinc.hpp"

#include <cmath>
#include <concepts>

namespace phaseblit {

/// The convolution of two kernels, good to 1e-9. It is a kernel again, so it nests.
template <kernel A, kernel B>
constexpr auto convolve(const A& a, const B& b) {
  if constexpr (std::same_as<A, dirac>) {
    return b;
  } else if constexpr (std::same_as<B, dirac>) {
    return a;
  } else {
    return detail::convolution<A, B>{a, b};
  }
}

// Closed forms. An invalid operand is passed on, so that its error is not lost.

constexpr detail::trapezium convolve(box a, box b) { return {a, b}; }

/// Variances add.
inline gaussian convolve(gaussian a, gaussian b) {
  return !a.validate() ? a : (!b.validate() ? b : gaussian{std::hypot(a.sigma, b.sigma)});
}

/// The lower cut-off wins.
constexpr sinc convolve(sinc a, sinc b) {
  return !a.validate() || (b.validate() && a.width > b.width) ? a : b;
}

} // namespace phaseblit
