#pragma once

#include "../detail/kernels/combed_kernel.hpp"

namespace phaseblit {

/// `k` convolved with the comb (-a, 4 + 2a, -a) / 4, where a is `amount`, from 0 to 16. That is an
/// unsharp mask at the kernel's own scale, and it multiplies the response at Nyquist by 1 + a.
inline detail::combed_kernel sharpened(const any_kernel& k, double amount) {
  const auto* given = k.target<detail::combed_kernel>();
  const bool joins = given != nullptr && given->comb.reach < detail::comb::most_reach;
  detail::combed_kernel made = joins ? *given : detail::combed_kernel{k};
  made.refuse_unless(detail::is_within(amount, 0, 16),
                     "the amount of sharpening is not between 0 and 16");
  const detail::comb before = made.comb;
  made.comb = {.reach = before.reach + 1};
  for (int at = -before.reach; at <= before.reach; ++at) {
    made.comb[at - 1] -= before[at] * amount / 4;
    made.comb[at] += before[at] * (1 + amount / 2);
    made.comb[at + 1] -= before[at] * amount / 4;
  }
  made.interpolates = false;
  return made;
}

} // namespace phaseblit
