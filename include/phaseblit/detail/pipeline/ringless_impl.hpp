// The entry point of ringless.hpp.
#pragma once

#include "../../blit/ringless.hpp"
#include "../flows/flow_engine.hpp"
#include "../weights/filter_checks.hpp"
#include "planned_filter.hpp"

#include <cstddef>

namespace phaseblit {
namespace detail {

/// It leaves `made` unplanned if the filter only copies pixels.
PHASEBLIT_COLD inline status plan_ringless(const filter_job& job, const filter& with,
                                           engine& made) {
  PHASEBLIT_TRY(check_whole_filter(with));
  bool copies = true;
  for (std::size_t axis = 0; axis < (job.has_depth() ? 3 : 2); ++axis) {
    // Such an output has no detail to sharpen, and the safe filter's table can be folded.
    if (job.geometry(axis).scale() > 2 * to_double(job.from[axis])) {
      return plan_separable(job, smooth_area(), nullptr, made);
    }
    copies = copies && only_shifts(job, axis, with.along(axis));
  }
  return copies ? status{} : made.build<flow_worker, flow_plan>(job.memory, job, with);
}

} // namespace detail

PHASEBLIT_API filter ringless(const filter& sharp) {
  static constexpr detail::filter_planner planner{detail::plan_ringless};
  detail::filter_layout layout = detail::layout_of(sharp);
  layout.flows = &planner;
  return {sharp.along(0), sharp.along(1), sharp.along(2), layout};
}

} // namespace phaseblit
