// Picks the engine for a radial filter: a sum of separable terms, or whole footprints.
#pragma once

#include "../../blit/radial.hpp"
#include "../footprint/radial_request.hpp"
#include "../footprint/radial_worker.hpp"
#include "../footprint/terms_plan.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

PHASEBLIT_COLD inline status plan_radial(const filter_job& job, const filter& with, engine& made) {
  radial_table table;
  PHASEBLIT_TRY(build_radial_table(job, with, table));
  double tolerance = job.radial_tolerance;
  if (job.allows_integers()) {
    PHASEBLIT_TRY(table.trim(tolerance, job.memory));
  }
  radial_terms terms;
  if (const term_budget budget = budget_for(job, table, tolerance);
      budget.most_floats + budget.most_integers != 0 && job.forced != "footprints") {
    PHASEBLIT_TRY(terms.choose(table, budget, job.memory));
  }
  const std::size_t reach = (std::max)(table.x.taps(), table.y.taps());
  if (terms.count != 0) {
    PHASEBLIT_TRY(made.build<column_worker, terms_plan>(job.memory, job, terms));
  } else {
    PHASEBLIT_TRY(check_footprint_work(job, table));
    PHASEBLIT_TRY(made.build<radial_worker, radial_footprints>(job.memory, job, table));
  }
  made.facts.reach = reach;
  made.facts.add_name(terms.count != 0 ? "terms" : "footprints");
  return {};
}

PHASEBLIT_API const radial_planner* the_radial_planner() {
  static constexpr radial_planner planner{plan_radial};
  return &planner;
}

} // namespace phaseblit::detail
