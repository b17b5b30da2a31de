// Joins the passes of a column plan, and runs them over a rectangle a band at a time.
#pragma once

#include "across/filtered_rows.hpp"
#include "column_plan.hpp"
#include "costs.hpp"
#include "down/depth_pass.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>

namespace phaseblit::detail {

class column_worker {
public:
  PHASEBLIT_COLD column_worker(const column_plan& plan, arena& scratch)
      : plan_(&plan), across_(plan.x, plan.group_units, scratch),
        down_(plan.y, plan.y_layout, scratch), ring_(plan.x, plan.ring_rows, plan.strip, scratch),
        finished_(take_tile(scratch, plan.y.tile_width * plan.y.output_pixel_size(), band_rows)) {
    if (plan.z.table.taps != 0) {
      depth_.emplace(plan.z, scratch);
    }
  }

  void run(tile_source& slices, tile_sink& sink, const rect& area, std::size_t z) {
    tile_source& source = depth_ ? depth_->over(slices) : slices;

    source.seek(to_position(z));
    switch (plan_->order) {
    case pass_order::vertical_first: {
      const source_area columns = plan_->source_of(area);
      down_.open(source, columns.x, columns.right());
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
    const source_span rows = plan_->y.table.span_of(area.y, area.height);
    for_each_strip(area, plan_->strip, [&](const rect& strip) {
      ring_.open(across_, source, {to_position(strip.x), rows.first, strip.width, rows.size()});
      end_down(ring_, 0, sink, strip);
    });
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
  PHASEBLIT_NOINLINE void end_across(tile_source& source, position shift, tile_sink& sink,
                                     const rect& area) {
    for (std::size_t y = area.y, end = y + area.height; y < end; y += band_rows) {
      across_.run(source, to_position(y) + shift, sink,
                  {area.x, y, area.width, (std::min)(band_rows, end - y)});
    }
  }

  /// Column x of `area` is column x + `shift` of `source`.
  PHASEBLIT_NOINLINE void end_down(tile_source& source, position shift, tile_sink& sink,
                                   const rect& area) {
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

  const column_plan* plan_;
  horizontal_pass across_;
  vertical_pass down_;
  filtered_rows ring_;
  tile finished_;
  std::optional<depth_pass> depth_;
};

inline status plan_columns(const separable_job& job, pass_order order, engine& made) {
  return made.build<column_worker, column_plan>(job.memory, job, order);
}

inline constexpr candidate column_engine{
    "columns", [](const separable_job& /*job*/) { return true; },
    [](const separable_job& job) { return engine_costs{job}.by_columns(choose_order(job)); },
    [](const separable_job& job, engine& made) {
      return plan_columns(job, choose_order(job), made);
    },
    pass_order::vertical_first};

} // namespace phaseblit::detail
