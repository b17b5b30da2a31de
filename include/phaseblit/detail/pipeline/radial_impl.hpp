// Picks the engine for a radial filter: a sum of separable terms, or whole footprints.
#pragma once

#include "../../blit/radial.hpp"
#include "../footprint/radial_request.hpp"
#include "../footprint/radial_worker.hpp"
#include "../footprint/terms_plan.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace phaseblit::detail {

PHASEBLIT_COLD inline result<engine> plan_radial(const filter_job& job, const filter& with) {
  radial_table table;
  PHASEBLIT_TRY(build_radial_table(job, with, table));
  double tolerance = job.radial_tolerance;
  if (job.bytes_allowed) {
    PHASEBLIT_TRY(table.trim(tolerance, job.memory));
  }
  radial_terms terms;
  if (const term_budget budget = budget_for(job, table, tolerance);
      budget.most_floats + budget.most_integers != 0) {
    PHASEBLIT_TRY(terms.choose(table, budget, job.memory));
  }
  const std::size_t reach = (std::max)(table.x.taps(), table.y.taps());
  if (terms.count != 0) {
    return plan_terms(job, terms, reach);
  }
  PHASEBLIT_TRY(check_footprint_work(job, table));
  radial_footprints plan;
  PHASEBLIT_TRY(plan.build(std::move(table), job.channels, footprint_loops_for(job.loops->level),
                           job.memory));
  return engine::owning<radial_worker>(std::move(plan), {.reach = reach}, job.memory);
}

PHASEBLIT_API const radial_planner* the_radial_planner() {
  static constexpr radial_planner planner{plan_radial};
  return &planner;
}

} // namespace phaseblit::detail
