// Picks the engine for a radial filter: a sum of separable terms, or whole footprints.
#pragma once

#include "../../blit/radial.hpp"
#include "../footprint/radial_request.hpp"
#include "../footprint/radial_worker.hpp"
#include "../footprint/row_terms.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

/// It leaves `made` as it is if no sum of terms is within the budget.
PHASEBLIT_COLD inline status plan_terms(const filter_job& job, const radial_table& table,
                                        term_budget budget, engine& made) {
  budget.goes_across_first =
      suits_row_terms(job, table) &&
      (job.forced.empty() ? gains_by_row_terms(job, table) : job.forced == "row_terms");
  radial_terms terms;
  PHASEBLIT_TRY(terms.choose(table, budget, job.memory));
  if (budget.goes_across_first && terms.count != 0) {
    if (can_run_in_rows(job, terms)) {
      PHASEBLIT_TRY(made.build<row_worker<ring_terms>, row_terms_plan>(job.memory, job, terms));
      made.facts.add_name("row_terms");
      return {};
    }
    budget.goes_across_first = false;
    terms = {};
    PHASEBLIT_TRY(terms.choose(table, budget, job.memory));
  }
  if (terms.count != 0) {
    PHASEBLIT_TRY(made.build<column_worker, terms_plan>(job.memory, job, terms));
    made.facts.add_name("terms");
  }
  return {};
}

PHASEBLIT_COLD inline status plan_radial(const filter_job& job, const filter& with, engine& made) {
  radial_table table;
  PHASEBLIT_TRY(build_radial_table(job, with, table));
  double tolerance = job.radial_tolerance;
  if (job.allows_integers()) {
    PHASEBLIT_TRY(table.trim(tolerance, job.memory));
  }
  made = {};
  if (const term_budget budget = budget_for(job, table, tolerance);
      budget.most_floats + budget.most_integers != 0 && job.forced != "footprints") {
    PHASEBLIT_TRY(plan_terms(job, table, budget, made));
  }
  if (!made.is_planned()) {
    PHASEBLIT_TRY(check_footprint_work(job, table));
    PHASEBLIT_TRY(made.build<radial_worker, radial_footprints>(job.memory, job, table));
    made.facts.add_name("footprints");
  }
  made.facts.reach = (std::max)(table.x.taps(), table.y.taps());
  return {};
}

PHASEBLIT_API const filter_planner* the_radial_planner() {
  static constexpr filter_planner planner{plan_radial};
  return &planner;
}

} // namespace phaseblit::detail
