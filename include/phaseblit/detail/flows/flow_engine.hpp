// The engine of ringless filters. It goes through the slices first. Then it goes down and across,
// or across and down if the height does not shrink, so the image between them is never the largest.
#pragma once

#include "../simd/dispatch.hpp"
#include "flow_sources.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace phaseblit::detail {

struct flow_plan {
  PHASEBLIT_COLD status build(const filter_job& job, const filter& with, engine_facts& facts) {
    auto& [x, y, z] = stages;
    for (std::size_t axis = 0; axis < (job.has_depth() ? 3 : 2); ++axis) {
      PHASEBLIT_TRY(stages[axis].axis.build(job, axis, with.along(axis)));
      stages[axis].channels = job.channels;
      stages[axis].lines = {job.loops,
                            &flow_loops_for(job.loops->level),
                            {job.alpha ? job.channels : 0, job.alpha.value_or(0), axis == 0}};
    }
    ends_down = y.axis.is_filtered && (!x.axis.is_filtered || !(y.axis.scale > 1));
    const std::size_t block = block_pixels(job.channels);
    x.axis.lay_out(4 * block, block);
    y.axis.lay_out(band_rows, ends_down && x.axis.is_filtered ? band_rows : 1);
    z.axis.lay_out(1, 1);
    x.lines.bytes = job.channels * column_bytes;
    const std::size_t unit = x.row_bytes(4 * block);
    y.lines.bytes =
        unit * std::clamp<std::size_t>(job.loops->tuned().flow_tile_bytes /
                                           (unit * (y.axis.most_lines + 1)),
                                       1, divide_up(job.from.width + job.to.width, 4 * block));
    z.lines.bytes = unit * flows_through::rows;
    tile_width = (ends_down ? y.lines.bytes : unit) / x.pixel_size();
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const flow_axis& along = stages[axis].axis;
      facts.reach = (std::max)(facts.reach, along.source_of(along.outputs / 2, 1).size() + 2);
    }
    facts.add_name("flows");
    return {};
  }

  [[nodiscard]] source_area source_of(const rect& region) const {
    const source_span columns = stages[0].axis.source_of(region.x, region.width);
    return area_of({columns.first, columns.end + to_position(block_samples)},
                   stages[1].axis.source_of(region.y, region.height));
  }

  /// Along x, y and z.
  std::array<flow_stage, 3> stages;
  bool ends_down = false;
  std::size_t tile_width = 0;
};

class flow_worker {
public:
  PHASEBLIT_COLD flow_worker(const flow_plan& plan, arena& scratch)
      : plan_(&plan),
        finished_(take_tile(scratch, plan.stages[0].row_bytes(plan.tile_width), band_rows)) {
    if (plan.stages[0].axis.is_filtered) {
      across_ = scratch.make<flows_across>(plan.stages[0]);
    }
    if (plan.stages[1].axis.is_filtered) {
      down_ = scratch.make<flows_down>(plan.stages[1]);
    }
    if (plan.stages[2].axis.is_filtered) {
      through_ = scratch.make<flows_through>(plan.stages[2]);
    }
  }

  void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) const {
    tile_source* last = through_ != nullptr ? &through_->over(source) : &source;
    last->seek(to_position(z));
    last = down_ != nullptr && !plan_->ends_down ? &down_->over(*last) : last;
    last = across_ != nullptr ? &across_->over(*last) : last;
    last = plan_->ends_down ? &down_->over(*last) : last;
    // Tiles follow each other along the last pass, which then reads each of its lines once.
    for_each_strip(
        region, plan_->ends_down ? plan_->tile_width : region.width, [&](const rect& strip) {
          for_each_tile(strip, plan_->tile_width, [&](const rect& area) {
            write_through(sink, area, plan_->stages[0].channels, finished_, [&](tile out) {
              last->read({to_position(area.x) + plan_->stages[0].axis.shift,
                          to_position(area.y) + plan_->stages[1].axis.shift, area.width,
                          area.height},
                         out);
            });
          });
        });
  }

private:
  const flow_plan* plan_;
  tile finished_;
  /// Each is null unless its axis is filtered.
  flows_across* across_ = nullptr;
  flows_down* down_ = nullptr;
  flows_through* through_ = nullptr;
};

} // namespace phaseblit::detail
