// A way down in which each output row gathers its own source rows. It takes any weights.
#pragma once

#include "../down_first.hpp"
#include "vertical_pass.hpp"

#include <cstddef>

namespace phaseblit::detail {

class gathered_rows {
public:
  struct plan : down_facts {
    PHASEBLIT_COLD status build(const separable_job& job, bool /*is_pairs*/) {
      rows.prepare(job);
      PHASEBLIT_TRY(rows.take_weights(job.down, job.memory));
      layout = {rows, job.gives, true};
      reads = layout.reads;
      return {};
    }
    void give(sample_form /*form*/) {}
    [[nodiscard]] source_span rows_of(const rect& region) const {
      return rows.table.span_of(region.y, region.height);
    }

    pass rows;
    vertical_layout layout;
  };

  gathered_rows(const plan& of, down_widths /*columns*/, arena& scratch)
      : plan_(&of.rows), pass_(of.rows, of.layout, scratch) {}

  void start(std::size_t /*columns*/) {}

  void make(tile_source& source, const source_area& part, std::size_t /*done*/, tile out) {
    pass_.open(source, part.x, part.right());
    for (std::size_t x = 0; x < part.width; x += plan_->tile_width) {
      pass_.read({part.x + to_position(x), part.y, (std::min)(plan_->tile_width, part.width - x),
                  part.height},
                 out.from(x * plan_->output_pixel_size()));
    }
  }

private:
  const pass* plan_;
  vertical_pass pass_;
};

/// The column engine has the same way down, and passes its tiles on while they are in the
/// first-level cache.
inline constexpr candidate gather_engine{"gather", suits_way_down, costs_too_much,
                                         plan_down_first<gathered_rows>,
                                         pass_order::vertical_first};

} // namespace phaseblit::detail
