// The entry points of cardinal.hpp.
#pragma once

#include "../../blit/cardinal.hpp"
#include "../combs/staged_engine.hpp"
#include "../combs/summary_engines.hpp"
#include "../kernels/inverse_comb.hpp"

namespace phaseblit {
namespace detail {

inline combed_kernel ready_to_invert(const any_kernel& k) {
  combed_kernel made{k};
  made.refuse_unless(
      k.radius() <= widest_inverted_kernel,
      "the kernel's radius is above 32, so it is too wide for cardinal or least_squares");
  return made;
}

/// Between stages, the rounding of floats is magnified by the gain of the comb.
inline const comb_planner* planner_for(const combed_kernel& k) {
  static constexpr comb_planner planner{plan_stages, plan_comb, plan_summary};
  return k.comb.reach > 0 && k.comb.gain() <= 20 && is_even(k.inner) ? &planner : nullptr;
}

} // namespace detail

PHASEBLIT_API detail::combed_kernel cardinal(const any_kernel& k) {
  detail::combed_kernel made = detail::ready_to_invert(k);
  if (made.validity) {
    set_inverse_comb(made, detail::quickened(k, {}));
    made.interpolates = true;
    made.planner = planner_for(made);
  }
  return made;
}

PHASEBLIT_API detail::combed_kernel least_squares(const any_kernel& k) {
  using namespace detail;
  combed_kernel made = ready_to_invert(k);
  const any_kernel quick = quickened(k, {});
  made.validity = made.validity ? quick.validate() : made.validity;
  if (made.validity) {
    set_inverse_comb(made, convolution<any_kernel, reflected_kernel>{quick, {quick}});
    // The weight of a source pixel is the kernel of its distance from the output, and not to it.
    made.inner = is_even(quick) ? k : any_kernel{reflected_kernel{quick}};
    made.own_traits.stretches = true;
    made.own_traits.needs_base = true;
    made.planner = planner_for(made);
  }
  return made;
}

} // namespace phaseblit
