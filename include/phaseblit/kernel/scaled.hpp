#pragma once

#include "../detail/kernels/adapted_kernels.hpp"
#include "box.hpp"
#include "dirac.hpp"
#include "gaussian.hpp"
#include "sinc.hpp"

namespace phaseblit {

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
