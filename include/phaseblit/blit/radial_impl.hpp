// Plans radial filters, behind the interface that filter_plan calls.
#pragma once

#include "direct_driver.hpp"
#include "filter_checks.hpp"
#include "radial.hpp"
#include "resampling.hpp"
#include "separable_driver.hpp"
#include "terms_plan.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace phaseblit::detail {

inline status check_radial(const resampling& job, const filter& with) {
  const auto is_lost = [&](std::size_t axis) {
    const lut_options part = job.along(axis);
    const double half_output = *part.length / static_cast<double>(2 * job.to[axis]);
    return job.edge[axis] == edge_mode::renormalise &&
           (part.start + half_output < 0 ||
            part.start + *part.length - half_output > static_cast<double>(job.from[axis]));
  };
  return first_failure(
      check_radial_filter(with),
      require(!job.has_depth(), status_code::invalid_option,
              "the filter is radial, which does not filter along depth"),
      require(!is_lost(0) && !is_lost(1), status_code::invalid_option,
              "the source window puts outputs outside the image, where renormalise has no weight"));
}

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

inline status build_radial_table(const resampling& job, const filter& with, radial_table& table) {
  table = {{job.geometry(0), job.from.width, job.to.width, job.edge.x},
           {job.geometry(1), job.from.height, job.to.height, job.edge.y}};
  status built = check_radial(job, with);
  built = built ? table.build(with.along(0), job.memory) : built;
  // Shrinking a whole image to one pixel stays under this. Beyond it, one output would take
  // minutes.
  const std::size_t most_taps =
      (std::max)(max_lut_weights, saturating_product(256, job.from.width * job.from.height));
  return first_failure(built,
                       require(saturating_product(table.x.taps(), table.y.taps()) <= most_taps,
                               status_code::limit_exceeded,
                               "the radial filter's footprint is far larger than the "
                               "source: its kernel or the source window is too wide"));
}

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
