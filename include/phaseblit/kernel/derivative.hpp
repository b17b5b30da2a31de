#pragma once

#include "../detail/kernels/adapted_kernels.hpp"

namespace phaseblit {

/// The derivative of `k`: analytic for every built-in kernel and combination of them.
template <kernel K>
constexpr detail::derivative_kernel<K> derivative(const K& k) {
  return {k};
}

} // namespace phaseblit
