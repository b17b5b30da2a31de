// The row engine's last pass, and when that engine is chosen.
#pragma once

#include "row_plan.hpp"
#include "row_worker.hpp"

#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

class ring_sums {
public:
  using plan = row_plan;

  ring_sums(const plan& of, arena& /*scratch*/) : plan_(&of) {}

  void start(const rect& /*strip*/) {}

  PHASEBLIT_NOINLINE void make(const ring_tile& part) const {
    const rect& area = part.area;
    const axis_table& table = plan_->down.table;
    const table_entry* entries = &table.entries[area.y];
    const std::size_t taps = table.taps;
    // Pairing often leaves the last two weights zero.
    const bool may_drop_last = plan_->down.is_integer() && taps > 1;
    const down_loop all_taps = (*plan_->filter_down)[taps];
    const down_loop fewer_taps = (*plan_->filter_down)[taps - 1];
    down_job job{part.lines,
                 nullptr,
                 taps,
                 part.first_sample,
                 part.pixels * plan_->down.channels,
                 nullptr,
                 plan_->form,
                 plan_->down.scaling,
                 part.distance};
    for (std::size_t y = 0; y < area.height; ++y) {
      job.lines = part.lines + (entries[y].first - entries[0].first);
      job.weights = &table.words[entries[y].words];
      job.out = part.out.row(y);
      const std::size_t lag =
          y + 1 < area.height ? entries[y + 1].first - entries[y].first : SIZE_MAX;
      if (lag < 2 && plan_->filter_down_twice[lag] != nullptr) {
        ++y;
        plan_->filter_down_twice[lag](job, &table.words[entries[y].words], part.out.pitch);
        continue;
      }
      const bool drops_last = may_drop_last && job.weights[taps - 1] == 0;
      job.taps = drops_last ? taps - 1 : taps;
      (drops_last ? fewer_taps : all_taps)(job);
    }
  }

private:
  const plan* plan_;
};

PHASEBLIT_COLD inline bool suits_rows(const separable_job& job) {
  return job.judge().lanes != 0 && job.is_flat_sum() && job.reach() <= longest_float_sum &&
         choose_order(job) != pass_order::neither;
}

PHASEBLIT_COLD inline double cost_of_rows(const separable_job& job) {
  const engine_costs costs{job};
  // A ring of very many rows would not fit the cache.
  const bool is_tall = job.down.span() > 8 * job.down.outputs() + job.down.taps;
  return is_tall || costs.shrinks_bytes_strongly()
             ? endless
             : costs.by_rows(shape_for(job, job.judge(), job.allows_integers()));
}

inline constexpr candidate row_engine{"rows", suits_rows, cost_of_rows,
                                      plan_as<row_worker<ring_sums>, row_plan>,
                                      pass_order::horizontal_first};

} // namespace phaseblit::detail
