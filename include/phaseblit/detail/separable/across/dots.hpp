// Shrinks rows of four floats across, each output as one dot product.
#pragma once

#include "../pass.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

/// The most source pixels from one output to the next.
PHASEBLIT_COLD inline std::size_t longest_step(const axis_weights& axis) {
  position most = 0;
  for (std::size_t o = 1; o < axis.outputs(); ++o) {
    most = (std::max)(most, axis.first[o] - axis.first[o - 1]);
  }
  return to_size(most);
}

struct dots_plan {
  PHASEBLIT_COLD status build(const separable_job& job, engine_facts& facts) {
    const std::size_t step = longest_step(job.across);
    walk = job.across.taps + step;
    // Each load of weights takes four.
    PHASEBLIT_TRY(table.take_spaced_floats(job.across, step + 4, job.memory));
    loop = job.rows.dots;
    tile_size = {(std::min)(in_blocks(job.to.width, 4), job.loops->tuned().dots_tile_pixels),
                 job.whole_bands ? band_rows : dot_job::rows};
    facts = {table.taps};
    return {};
  }

  [[nodiscard]] source_area source_of(const rect& region) const {
    return area_of({table.position_of(table.entries[region.x].first),
                    table.position_of(table.entries[region.x + region.width - 1].first + walk + 1)},
                   {to_position(region.y), to_position(region.y + region.height)});
  }

  axis_table table;
  std::size_t walk = 0;

  void (*loop)(const dot_job&) = nullptr;
  extent tile_size;
};

class dots_worker {
public:
  PHASEBLIT_COLD dots_worker(const dots_plan& plan, arena& scratch)
      : plan_(&plan), finished_(take_tile(scratch, plan.tile_size.width * 4 * sizeof(float),
                                          plan.tile_size.height)) {}

  void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t /*z*/) {
    for_each_tile(
        region, plan_->tile_size.width,
        [&](const rect& area) {
          if (const tile target = area.width % 2 == 0 ? sink.final_place(area.x, area.y) : tile{};
              target.data != nullptr) {
            filter(source, area, target);
          } else {
            write_through(sink, area, 4, finished_, [&](tile out) { filter(source, area, out); });
          }
        },
        plan_->tile_size.height);
  }

private:
  PHASEBLIT_NOINLINE void filter(tile_source& source, const rect& area, tile out) const {
    const axis_table& table = plan_->table;
    const source_area read = plan_->source_of(area);
    const const_tile in = source.whole_lines(read, {});
    for (std::size_t y = 0; y < area.height;) {
      // The rows that are left over go one at a time, each as all four.
      const position step = area.height - y >= dot_job::rows ? 1 : 0;
      plan_->loop({{in.row(y), step * in.pitch},
                   16 * (table.origin - read.x),
                   &table.entries[area.x],
                   table.words.data(),
                   plan_->walk,
                   round_up(area.width, 2),
                   {out.row(y), step * out.pitch}});
      y += step != 0 ? dot_job::rows : 1;
    }
  }

  const dots_plan* plan_;
  tile finished_;
};

/// The order of its sums depends on the vector's width, and its taps of weight zero would spread a
/// NaN.
PHASEBLIT_COLD inline bool suits_dots(const separable_job& job) {
  return job.rows.dots != nullptr && job.follows_way_down && job.channels == 4 &&
         job.float_kind == arithmetic::fused && job.across.taps <= longest_float_sum &&
         job.is_finite;
}

inline double cost_of_dots(const separable_job& job) {
  return job.across.taps > 1 && job.across.span() >= job.across.outputs() ? 0 : endless;
}

inline constexpr candidate dots_engine{
    "dots", suits_dots, cost_of_dots, plan_as<dots_worker, dots_plan>, pass_order::horizontal_only};

} // namespace phaseblit::detail
