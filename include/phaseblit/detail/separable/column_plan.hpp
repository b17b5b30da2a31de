// The column engine, which takes any separable job. Across, it transposes a band, so that a tap is
// a broadcast and a multiply-add at any ratio.
#pragma once

#include "../pixels/row_ring.hpp"
#include "down/vertical_pass.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

struct column_plan {
  PHASEBLIT_COLD status build(const separable_job& job, pass_order chosen, engine_facts& facts) {
    order = chosen;
    choose_arithmetic(job, order, x, y);
    PHASEBLIT_TRY(x.take_weights(job.across, job.memory));
    PHASEBLIT_TRY(y.take_weights(job.down, job.memory));
    if (job.through != nullptr) {
      z.prepare(job);
      PHASEBLIT_TRY(z.take_weights(*job.through, job.memory));
    }
    const bool y_first = order == pass_order::vertical_first || order == pass_order::vertical_only;
    facts = lay_out(y_first ? job.gives : form_set{}, job.reach());
    facts.writes = x.is_integer() ? job.integer_results() : sample_form::f32;
    return {};
  }

  /// Sizes the tiles and the ring. The vertical pass's source can hand over `gives`.
  PHASEBLIT_COLD engine_facts lay_out(form_set gives, std::size_t reach) {
    y_layout = {y, gives, order == pass_order::vertical_first};
    group_units = x.table.widest(output_group);
    x.tile_width =
        order == pass_order::vertical_first ? y.tile_width : x.width_for(2 * column_bytes);
    if (order == pass_order::horizontal_first) {
      ring_rows = y_layout.lines * y.table.unit_pixels;
      const std::size_t most = x.loops->tuned().column_ring_bytes /
                               (row_ring::capacity_for(ring_rows) * x.output_pixel_size());
      strip =
          round_up(divide_up(x.table.outputs, divide_up(x.table.outputs, most + 1)), y.tile_width);
    }
    return {reach, y_layout.reads, x.output};
  }

  [[nodiscard]] source_area source_of(const rect& region) const {
    return area_of(x.table.span_of(region.x, round_up(region.width, output_group)),
                   y.table.span_of(region.y, region.height));
  }

  pass_order order = pass_order::vertical_first;
  pass x;
  pass y;
  /// It has no taps unless there is depth.
  pass z;
  vertical_layout y_layout;
  /// The most units that one group of outputs reads along x.
  std::size_t group_units = 0;
  /// With a ring: the most rows read from it at once, and its width.
  std::size_t ring_rows = 0;
  std::size_t strip = 0;
};

} // namespace phaseblit::detail
