// Joins the passes of a separable plan, and runs them over a rectangle a band at a time.
#pragma once

#include "../../core/extent.hpp"
#include "../base/arena.hpp"
#include "../pixels/engine.hpp"
#include "../pixels/stage.hpp"
#include "../pixels/widening_sink.hpp"
#include "across/filtered_rows.hpp"
#include "across/horizontal_pass.hpp"
#include "column_plan.hpp"
#include "down/depth_pass.hpp"
#include "down/vertical_pass.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

namespace phaseblit::detail {

class separable_worker final : public engine_worker {
public:
  PHASEBLIT_COLD separable_worker(const separable_plan& plan, arena& scratch)
      : plan_(&plan), across_(plan.x, plan.group_units, scratch),
        down_(plan.y, plan.y_layout, scratch), ring_(plan.x, plan.ring_rows, plan.strip, scratch),
        finished_(take_tile(scratch, plan.y.tile_width * plan.y.output_pixel_size(), band_rows)) {
    if (plan.z.table.taps != 0) {
      depth_.emplace(plan.z, scratch);
    }
    if (plan.widens) {
      widening_.emplace(*plan.y.loops, plan.y.channels, scratch);
    }
  }

  void run(tile_source& slices, tile_sink& results, const rect& area, std::size_t z) override {
    tile_source& source = depth_ ? depth_->over(slices) : slices;
    tile_sink& sink = widening_ ? widening_->open(results) : results;
    source.seek(to_position(z));
    switch (plan_->order) {
    case pass_order::vertical_first: {
      const source_area columns = across_.source_of(area.x, area.width);
      down_.open(source, columns.x, columns.x + to_position(columns.width));
      end_across(down_, 0, sink, area);
      break;
    }
    case pass_order::horizontal_first: run_strips(source, sink, area); break;
    case pass_order::vertical_only: end_down(source, plan_->x.table.origin, sink, area); break;
    case pass_order::neither: pass_through(source, sink, area); break;
    case pass_order::horizontal_only: end_across(source, plan_->y.table.origin, sink, area); break;
    }
  }

private:
  void run_strips(tile_source& source, tile_sink& sink, const rect& area) {
    const axis_table& rows = plan_->y.table;
    const std::size_t first = rows.entries[area.y].first;
    const std::size_t height = (rows.end_unit(area.y + area.height) - first) * rows.unit_pixels;
    for (std::size_t x = 0; x < area.width; x += plan_->strip) {
      const rect strip{area.x + x, area.y, (std::min)(plan_->strip, area.width - x), area.height};
      ring_.open(across_, source,
                 {to_position(strip.x), rows.position_of(first), strip.width, height});
      end_down(ring_, 0, sink, strip);
    }
  }

  void pass_through(tile_source& source, tile_sink& sink, const rect& area) const {
    for_each_tile(area, plan_->y.tile_width, [&](const rect& tile_area) {
      source.read({to_position(tile_area.x) + plan_->x.table.origin,
                   to_position(tile_area.y) + plan_->y.table.origin, tile_area.width,
                   tile_area.height},
                  finished_);
      sink.write(tile_area, finished_);
    });
  }

  /// Row y of `area` is row y + `shift` of `source`.
  void end_across(tile_source& source, position shift, tile_sink& sink, const rect& area) {
    for (std::size_t y = area.y, end = y + area.height; y < end; y += band_rows) {
      across_.run(source, to_position(y) + shift, sink,
                  {area.x, y, area.width, (std::min)(band_rows, end - y)});
    }
  }

  /// Column x of `area` is column x + `shift` of `source`.
  void end_down(tile_source& source, position shift, tile_sink& sink, const rect& area) {
    const pass& last = plan_->y;
    const std::size_t right = area.x + area.width;
    down_.open(source, to_position(area.x) + shift, to_position(right) + shift);
    for_each_tile(area, last.tile_width, [&](const rect& tile_area) {
      write_through(sink, tile_area, last.channels, finished_, [&](tile out) {
        down_.make({to_position(tile_area.x) + shift, to_position(tile_area.y), tile_area.width,
                    tile_area.height},
                   out,
                   sink.locate_output({tile_area.x + last.tile_width, tile_area.y, last.tile_width,
                                       tile_area.height}));
      });
    });
  }

  const separable_plan* plan_;
  horizontal_pass across_;
  vertical_pass down_;
  filtered_rows ring_;
  tile finished_;
  std::optional<depth_pass> depth_;
  std::optional<widening_sink> widening_;
};

PHASEBLIT_COLD inline result<engine> make_separable_engine(separable_plan plan, std::size_t reach,
                                                           const allocator& memory) {
  const engine_facts facts{.reach = reach,
                           .reads_integers = plan.x.is_integer(),
                           .reads_stored = plan.y_layout.from_stored != nullptr,
                           .writes_stored = plan.x.is_integer() && !plan.widens};
  return engine::owning<separable_worker>(std::move(plan), facts, memory);
}

} // namespace phaseblit::detail
