// The row engine, for short kernels and enlargements. Source rows are filtered across by permutes
// into a ring, and the ring's lines are summed straight into the destination. Nothing is
// transposed.
#pragma once

#include "../costs.hpp"
#include "row_layout.hpp"

#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

PHASEBLIT_COLD inline window_shape shape_for(const separable_job& job, const row_loops& loops,
                                             bool is_integer) {
  if (is_integer) {
    return {loops.lanes, loops.byte_window, job.channels, sample_form::u8};
  }
  // A NaN may spread two pixels past the kernel, of which the table may already use one. Where the
  // result is to be the same at every level, it must spread alike at all of them.
  const std::size_t idle_steps =
      job.float_kind == arithmetic::reproducible ? 0 : (job.across.phases == 1 ? 2 : 1);
  const window_shape floats{loops.lanes, loops.float_window, job.channels, sample_form::f32,
                            job.is_finite ? SIZE_MAX : idle_steps};
  if (!job.gives.has(sample_form::u16) || job.float_kind != arithmetic::fused ||
      loops.across_codes == nullptr || job.across.is_copy()) {
    return floats;
  }
  const window_shape codes{loops.lanes, loops.float_window, job.channels, sample_form::u16};
  const engine_costs costs{job};
  return costs.by_rows(codes) < costs.by_rows(floats) ? codes : floats;
}

class row_plan : public row_layout {
public:
  PHASEBLIT_COLD status build(const separable_job& job, engine_facts& facts) {
    pass first;
    choose_arithmetic(job, pass_order::horizontal_first, first, down);
    PHASEBLIT_TRY(down.take_weights(job.down, job.memory));
    PHASEBLIT_TRY(build_windows(job, first.fraction_bits));
    across_scaling = first.scaling;
    form = down.is_integer() ? down.output : float_results(job);
    tile_height =
        job.whole_bands ? band_rows : (down.is_integer() ? 4 : job.loops->tuned().row_tile_height);
    filter_across = choose_across(job.rows);
    copies_across = job.across.is_copy() && across.shape.samples == sample_form::f32;
    filter_down = &job.rows.down[index_of(down.kind)];
    if (down.kind == arithmetic::fused) {
      filter_down_twice = {job.rows.down_twice[0][down.table.taps],
                           job.rows.down_twice[1][down.table.taps]};
    }
    lay_out(job);
    if (form == sample_form::u16) {
      down.scaling = scale_to_codes({down.table.words.data(), down.table.words.size()});
    }
    facts = {job.reach(), across.shape.samples, form};
    return {};
  }

  const counted_loops<down_loop>* filter_down = nullptr;
  /// For two rows that start at the same line, and for two that start a line apart. Either may be
  /// null.
  std::array<down_twice_loop, 2> filter_down_twice{};

private:
  PHASEBLIT_COLD status build_windows(const separable_job& job, int fraction_bits) {
    const bool clamps = job.edge.x == edge_mode::clamp || job.edge.x == edge_mode::renormalise;
    const bool has_once_loops = job.float_kind == arithmetic::fused && !down.is_integer() &&
                                job.rows.bytes_across_once[0] != nullptr;
    const auto build_for = [&](window_shape shape) {
      shape.clamped_width = job.may_fold && clamps ? job.from.width : 0;
      shape.trims_window = has_once_loops;
      return across.build(job.across, shape, fraction_bits, job.memory);
    };
    // Those loops convert a whole window of 16-bit samples.
    if (has_once_loops && job.gives.meets({sample_form::u16, sample_form::f16})) {
      PHASEBLIT_TRY(build_for(
          {.lanes = job.rows.lanes,
           .window_bytes = job.rows.float_window / 2,
           .channels = job.channels,
           .samples = job.gives.has(sample_form::u16) ? sample_form::u16 : sample_form::f16,
           .needs_one_window = true}));
    }
    if (across.empty()) {
      PHASEBLIT_TRY(build_for(shape_for(job, job.rows, down.is_integer())));
    }
    return fail_unless(!across.empty(), table_too_large);
  }

  [[nodiscard]] across_loop choose_across(const row_loops& loops) const {
    const auto kind = index_of(down.kind);
    const window_walk& walk = across.walk;
    if (walk.span != 0 && loops.bytes_across_once[0] != nullptr &&
        down.kind != arithmetic::reproducible && across_scaling.shift <= most_once_shift) {
      const std::size_t vectors = across.loaded_bytes / (loops.lanes * across.shape.sample_size());
      return down.is_integer()
                 ? loops.bytes_across_once[walk.steps]
                 : loops.floats_across_once[index_of(across.shape.samples)][vectors - 1];
    }
    PHASEBLIT_ASSERT(across.loaded_bytes == across.shape.window_bytes);
    if (across.shape.samples == sample_form::u16) {
      return loops.across_codes;
    }
    return walk.picks ? loops.across[kind][walk.steps] : loops.across_pixels[kind];
  }
};

} // namespace phaseblit::detail
