// Plans radial filters, behind the interface that filter_plan calls.
#pragma once

#include "../../blit/radial.hpp"
#include "../footprint/radial_request.hpp"
#include "../footprint/radial_worker.hpp"
#include "../footprint/terms_plan.hpp"
#include "../pixels/filter_job.hpp"
#include "../separable/separable_worker.hpp"

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <utility>

namespace phaseblit::detail {

/// One of the two is in use.
struct radial_plan {
  terms_plan terms;
  direct_plan direct;

  [[nodiscard]] bool is_direct() const { return direct.loops != nullptr; }

  /// Calls `use` with a driver laid out in `scratch`.
  template <class Use>
  requires std::invocable<Use, direct_driver> && std::invocable<Use, separable_driver>
  void with_driver(arena& scratch, const Use& use) const {
    if (is_direct()) {
      use(direct_driver{direct, scratch});
    } else {
      use(separable_driver{terms.passes, scratch});
    }
  }
};

PHASEBLIT_COLD inline status plan_radial(const resampling& job, const filter& with,
                                         planned_radial& planned) {
  radial_table table;
  radial_terms terms;
  status built = build_radial_table(job, with, table);
  double tolerance = job.radial_tolerance;
  built = built && job.bytes_allowed ? table.trim(tolerance, job.memory) : built;
  if (const term_budget budget = built ? budget_for(job, table, tolerance) : term_budget{};
      budget.most_floats != 0) {
    built = terms.choose(table, budget, job.memory);
  }
  if (!built) {
    return built;
  }
  planned.reach = (std::max)(table.x.taps(), table.y.taps());
  radial_plan plan;
  built = terms.count != 0 ? plan.terms.build(job, terms)
                           : plan.direct.build(std::move(table), job.channels,
                                               footprint_loops_for(job.loops->level), job.memory);
  if (!built) {
    return built;
  }
  arena counter;
  plan.with_driver(counter, [](const auto& /*driver*/) {});
  planned.scratch = counter.bytes_needed();
  planned.is_integer = plan.terms.passes.x.is_integer();
  planned.reads_stored = plan.terms.passes.y_layout.from_stored != nullptr;
  planned.state = shared::make(std::move(plan), job.memory);
  return planned.state.get() != nullptr ? status{} : no_memory;
}

inline void run_radial(const void* state, std::byte* scratch, tile_source& source, tile_sink& sink,
                       const rect& area) {
  arena space{scratch};
  static_cast<const radial_plan*>(state)->with_driver(
      space, [&](auto&& driver) { driver.run(source, sink, area); });
}

PHASEBLIT_API const radial_engine* the_radial_engine() {
  static constexpr radial_engine engine{plan_radial, run_radial};
  return &engine;
}

} // namespace phaseblit::detail
