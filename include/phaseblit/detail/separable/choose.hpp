// Chooses the engine for a separable filter, from its weights alone.
#pragma once

#include "../simd/dispatch.hpp"
#include "across/dots.hpp"
#include "across/even_odd.hpp"
#include "across/ring_sums.hpp"
#include "column_worker.hpp"
#include "down/gathered_rows.hpp"
#include "down/light_lines.hpp"
#include "down/sliding_sums.hpp"
#include "fused/averaging.hpp"
#include "fused/doubling.hpp"
#include "fused/halving.hpp"
#include "fused/light_halving.hpp"

#include <array>
#include <string_view>

namespace phaseblit::detail {

/// The cheapest that accepts a job is chosen. The last accepts them all.
inline constexpr std::array candidates{&dots_engine,     &light_halving_engine, &light_engine,
                                       &pairs_engine,    &halving_engine,       &averaging_engine,
                                       &doubling_engine, &slide_engine,         &gather_engine,
                                       &even_odd_engine, &row_engine,           &column_engine};

PHASEBLIT_COLD inline const candidate& cheapest_for(const separable_job& job) {
  const std::string_view forced = job.forced.substr(0, job.forced.find('+'));
  const candidate* best = &column_engine;
  double least = endless;
  for (const candidate* each : candidates) {
    if ((forced.empty() || forced == each->name) && least > 0 && each->accepts(job)) {
      const double cost = forced.empty() ? each->cost(job) : 0;
      best = cost <= least && cost < endless ? each : best;
      least = (std::min)(cost, least);
    }
  }
  return *best;
}

PHASEBLIT_COLD inline status choose_engine(const separable_job& job, engine& made) {
  const candidate* chosen = PHASEBLIT_IS_COMPACT ? &column_engine : &cheapest_for(job);
  const bool has_loops = job.rows.lanes != 0 || chosen == &column_engine;
  status planned = has_loops ? chosen->plan(job, made) : status{};
  // The scalar level has only the column engine, and the row engine's table may be too large.
  if (!has_loops || planned.code() == status_code::limit_exceeded) {
    const bool only_down = chosen->order == pass_order::vertical_first && job.across.is_copy();
    planned = plan_columns(job, only_down ? pass_order::vertical_only : chosen->order, made);
    chosen = &column_engine;
  }
  made.facts.add_name(chosen->name);
  return planned;
}

/// `through` is null unless there is depth.
PHASEBLIT_COLD inline status plan_passes(const filter_job& job, const axis_weights& across,
                                         const axis_weights& down, engine& made,
                                         const axis_weights* through = nullptr) {
  return choose_engine({job, across, down, through, row_loops_for(job.loops->level), choose_engine},
                       made);
}

} // namespace phaseblit::detail
