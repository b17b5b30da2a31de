#pragma once

#include "../detail/kernels/adapted_kernels.hpp"

namespace phaseblit {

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
