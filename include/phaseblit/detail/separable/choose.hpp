// Chooses the engine for a separable filter.
#pragma once

#include "../simd/dispatch.hpp"
#include "across/even_odd.hpp"
#include "across/row_worker.hpp"
#include "column_worker.hpp"
#include "costs.hpp"
#include "down_first.hpp"
#include "fused/doubling.hpp"
#include "fused/halving.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace phaseblit::detail {

PHASEBLIT_COLD inline window_shape shape_for(const filter_job& job, const row_loops& loops,
                                             const axis_weights& across, const axis_weights& down,
                                             bool is_integer) {
  if (is_integer) {
    return {loops.lanes, loops.byte_window, job.channels, window_samples::bytes};
  }
  // A NaN may spread two pixels past the kernel, of which the table may already use one. Where the
  // result is to be the same at every level, it must spread alike at all of them.
  const std::size_t idle_steps =
      job.float_kind == arithmetic::reproducible ? 0 : (across.phases == 1 ? 2 : 1);
  const window_shape floats{loops.lanes, loops.float_window, job.channels, window_samples::floats,
                            job.is_finite ? SIZE_MAX : idle_steps};
  if (job.lines != line_form::u16 || job.float_kind != arithmetic::fused ||
      loops.across_codes == nullptr) {
    return floats;
  }
  const window_shape codes{loops.lanes, loops.float_window, job.channels, window_samples::codes};
  const engine_costs costs{job, across, down};
  return costs.by_rows(codes) < costs.by_rows(floats) ? codes : floats;
}

inline bool has_float_once_loops(const filter_job& job, const row_loops& loops) {
  return job.float_kind == arithmetic::fused && loops.floats_across_once[0][0] != nullptr;
}

/// The shape for loops that convert a whole window of 16-bit samples, if the job can use them.
PHASEBLIT_COLD inline std::optional<window_shape> one_stored_window(const filter_job& job,
                                                                    const row_loops& loops) {
  if ((job.lines != line_form::u16 && job.lines != line_form::f16) ||
      !has_float_once_loops(job, loops)) {
    return std::nullopt;
  }
  return window_shape{.lanes = loops.lanes,
                      .window_bytes = loops.float_window / 2,
                      .channels = job.channels,
                      .samples = job.lines == line_form::u16 ? window_samples::codes
                                                             : window_samples::halves,
                      .needs_one_window = true};
}

/// The row engine goes across first, and the order of the passes changes their rounding. So where
/// the result is to be the same at every level, each chooses as AVX2 would.
PHASEBLIT_COLD inline bool prefers_rows(const filter_job& job, const row_loops& loops,
                                        const axis_weights& across, const axis_weights& down) {
  static constexpr row_loops like_avx2{.lanes = 8, .byte_window = 16, .float_window = 16};
  const row_loops& judge = job.float_kind == arithmetic::reproducible ? like_avx2 : loops;
  const pass_order order = choose_order(across, down);
  if (judge.lanes == 0 || job.has_depth() || job.float_kind > arithmetic::reproducible ||
      order == pass_order::neither || (std::max)(across.taps, down.taps) > longest_float_sum) {
    return false;
  }
  // A ring of very many rows would not fit the cache.
  if (down.span() > 8 * down.outputs() + down.taps) {
    return false;
  }
  const engine_costs costs{job, across, down};
  if (costs.shrinks_bytes_strongly()) {
    return false;
  }
  return halving_for(job, across, down) ||
         costs.by_rows(shape_for(job, judge, across, down, job.bytes_allowed)) <
             costs.by_columns(order);
}

/// `passes` go across first.
PHASEBLIT_COLD inline result<engine> plan_rows(const filter_job& job, const row_loops& loops,
                                               separable_plan&& passes, const axis_weights& across,
                                               const axis_weights& down) {
  const bool is_integer = passes.x.is_integer();
  engine_facts facts{.reach = (std::max)(across.taps, down.taps),
                     .reads_integers = is_integer,
                     .reads_stored = is_integer,
                     .writes_stored = is_integer && !passes.widens};
  if (const auto halving = halving_for(job, across, down);
      halving && is_integer == job.bytes_allowed) {
    return engine::owning<one_pass_worker<halving_plan>>(
        halving_plan{job, loops, *halving, across, down}, facts, job.memory);
  }
  if (const auto shift = doubling_shift(job, across, down); shift && is_integer) {
    return engine::owning<one_pass_worker<doubling_plan>>(
        doubling_plan{job, loops, *shift, across, down}, facts, job.memory);
  }
  const auto build = [&](window_table& table, window_shape shape) {
    const bool clamps = job.edge.x == edge_mode::clamp || job.edge.x == edge_mode::renormalise;
    shape.clamped_width = job.may_fold && clamps ? job.from.width : 0;
    shape.trims_window = !is_integer && has_float_once_loops(job, loops);
    table = {};
    return table.build(across, shape, passes.x.fraction_bits, job.memory);
  };
  window_table table;
  if (const auto shape = one_stored_window(job, loops)) {
    PHASEBLIT_TRY(build(table, *shape));
  }
  if (table.empty()) {
    PHASEBLIT_TRY(build(table, shape_for(job, loops, across, down, is_integer)));
  }
  if (table.empty()) {
    return make_separable_engine(std::move(passes), facts.reach, job.memory);
  }
  const stored_form form = !is_integer ? float_form(job, across, down)
                                       : (passes.widens ? stored_form::fixed : stored_form::u8);
  facts.reads_stored = table.shape.samples != window_samples::floats;
  facts.writes_stored = form != stored_form::f32 && form != stored_form::fixed;
  return engine::owning<row_worker>(row_plan{job, loops, std::move(passes), std::move(table), form},
                                    facts, job.memory);
}

/// With the row engine or the column engine. `through` is null unless there is depth.
PHASEBLIT_COLD inline result<engine> plan_two_passes(const filter_job& job, const row_loops& loops,
                                                     const axis_weights& across,
                                                     const axis_weights& down,
                                                     std::optional<pass_order> fixed_order,
                                                     const axis_weights* through = nullptr) {
  const bool by_rows = !fixed_order && prefers_rows(job, loops, across, down);
  separable_plan passes;
  PHASEBLIT_TRY(passes.build(
      job, across, down,
      fixed_order.value_or(by_rows ? pass_order::horizontal_first : choose_order(across, down))));
  if (through != nullptr) {
    passes.z = {job.loops, job.float_kind, job.channels};
    PHASEBLIT_TRY(passes.z.use_floats(*through, job.memory));
  }
  return by_rows && loops.lanes != 0
             ? plan_rows(job, loops, std::move(passes), across, down)
             : make_separable_engine(std::move(passes), (std::max)(across.taps, down.taps),
                                     job.memory);
}

PHASEBLIT_COLD inline result<engine> plan_sliding(const filter_job& job, const row_loops& loops,
                                                  const axis_weights& across,
                                                  const axis_weights& down) {
  filter_job rows_job = job;
  rows_job.from.height = job.to.height;
  rows_job.stored = sample_type::f32;
  rows_job.lines = line_form::f32;
  rows_job.runs_in_bands = false;
  rows_job.may_fold = false;
  axis_weights same_rows;
  PHASEBLIT_TRY(same_rows.make_copy(down.outputs(), job.memory));
  result<engine> rows = plan_two_passes(rows_job, loops, across, same_rows, std::nullopt);
  PHASEBLIT_TRY(rows.status());
  sliding_plan plan;
  PHASEBLIT_TRY(plan.build(job, loops, *std::move(rows), across, down));
  const engine_facts facts{.reach = (std::max)(across.taps, down.taps),
                           .reads_stored = plan.pass.slide.reads_stored(),
                           .writes_stored = plan.across_rows.facts.writes_stored};
  return engine::owning<sliding_worker>(std::move(plan), facts, job.memory);
}

/// `through` is null unless there is depth.
PHASEBLIT_COLD inline result<engine> plan_passes(const filter_job& job, const axis_weights& across,
                                                 const axis_weights& down,
                                                 const axis_weights* through = nullptr) {
  const row_loops& loops = row_loops_for(job.loops->level);
  const bool halves = is_two_to_one(job, loops, across, down);
  if (!halves && (!suits_sliding(job, across, down) || halving_for(job, across, down))) {
    return plan_two_passes(job, loops, across, down, std::nullopt, through);
  }
  if (loops.lanes == 0) {
    // The scalar level has one engine. It takes the passes in the order that the others would.
    return plan_two_passes(job, loops, across, down,
                           across.is_copy() ? pass_order::vertical_only
                                            : pass_order::vertical_first);
  }
  if (!halves) {
    return plan_sliding(job, loops, across, down);
  }
  const two_to_one_plan plan{job, loops, across, down};
  return engine::owning<two_to_one_worker>(plan, plan.facts(), job.memory);
}

} // namespace phaseblit::detail
