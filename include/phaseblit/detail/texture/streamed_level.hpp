// A level that is never whole in memory: reading its rows makes them, a band at a time.
#pragma once

#include "../formats/gather.hpp"
#include "../pixels/row_ring.hpp"
#include "chain_plan.hpp"
#include "level_stage.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

/// It holds rows by position, before `repeat` wraps them, so that a reader moves steadily down. A
/// row that it no longer holds is made again.
class streamed_level final : public tile_source {
public:
  streamed_level(const chain_plan& plan, const chain_level& level, level_maker& stage,
                 arena& scratch)
      : plan_(&plan), stage_(&stage), size_(level.size), pixel_size_(plan.working.pixel_size()),
        ring_((size_.width + block_samples) * pixel_size_, level.ring_rows, scratch) {}

  /// Call it once the stage is open. It makes only the rows that are `needed`.
  void open(source_span needed) {
    needed_ = needed;
    ring_.clear();
    stored_until_ = stage_->output().top;
  }

  void read(const source_area& area, tile out) override {
    const edge_modes edge = plan_->blit.edge;
    const auto* border = reinterpret_cast<const std::byte*>(plan_->working_border.data());
    for (std::size_t y = 0, count = 0; y < area.height; y += count) {
      const position at = area.y + to_position(y);
      const edge_run run = edge.y == edge_mode::repeat
                               ? edge_run{at, 1, area.height - y}
                               : run_from(at, area.height - y, size_.height, edge.y);
      if (edge.y == edge_mode::border && run.pixel == on_border) {
        count = run.length;
        fill_pixels(border, pixel_size_, out.from(0, y), area.width, count);
        continue;
      }
      count = run.direction > 0
                  ? (std::min)(run.length,
                               band_rows - to_size(run.pixel - row_ring::band_of(run.pixel)))
                  : 1;
      const const_tile rows = hold(run.pixel, 1);
      if (has_columns(area)) {
        copy_floats(*plan_->loops, rows.from(to_size(area.x) * pixel_size_), out.from(0, y),
                    area.width * pixel_size_, count);
      } else {
        endless_rows{rows, to_position(pixel_size_), size_.width, pixel_size_, edge.x, border}
            .gather(area.x, area.width, count, out.from(0, y));
      }
    }
  }

  /// Only what lies beyond an edge is copied, if the rest can be read in place.
  source_lines lines(const source_area& area, tile scratch) override {
    const std::size_t channels = plan_->working.channels();
    source_area part = area;
    if (has_rows(area) && area.x < 0) {
      part.width = (std::min)(in_blocks(to_size(-area.x), channels), area.width);
    } else if (has_rows(area) && !has_columns(area) && to_size(area.x) < size_.width) {
      const std::size_t inside = (size_.width - to_size(area.x)) & ~(block_pixels(channels) - 1);
      part.width = inside != 0 ? inside : area.width;
    }
    return {whole_lines(part, scratch), part.width};
  }

  const_tile whole_lines(const source_area& area, tile scratch) override {
    if (has_rows(area) && has_columns(area)) {
      return hold(area.y, area.height).from(to_size(area.x) * pixel_size_);
    }
    read(area, scratch);
    return scratch;
  }

  [[nodiscard]] lookahead locate(const source_area& area) const override {
    if (!has_columns(area)) {
      return {};
    }
    return {ring_.at(area.y).from(to_size(area.x) * pixel_size_), area.width * pixel_size_,
            (std::min)(area.height, ring_.rows_before_wrap(area.y))};
  }

  /// Makes whatever rows of this thread's share the level below never asked for.
  void finish() {
    while (stored_until_ < stage_->output().bottom) {
      make_band(row_ring::band_of(to_position(stored_until_)));
      ring_.clear();
    }
  }

private:
  /// Whether the rows of `area` are in the level, and one after another in the ring.
  [[nodiscard]] bool has_rows(const source_area& area) const {
    return area.y >= 0 && to_size(area.y) + area.height <= size_.height &&
           area.height <= ring_.rows_before_wrap(area.y);
  }

  [[nodiscard]] bool has_columns(const source_area& area) const {
    return area.x >= 0 && to_size(area.x) + area.width <= size_.width;
  }

  tile hold(position first, std::size_t count) {
    ring_.hold(first, count, [&](position top) { make_band(top); });
    return ring_.at(first);
  }

  void make_band(position top) {
    const position height = to_position(size_.height);
    const position stop = top + to_position(band_rows);
    const position end = plan_->blit.edge.y == edge_mode::repeat ? stop : (std::min)(stop, height);
    for (position at = top; at < end;) {
      const edge_run run = run_from(at, to_size(end - at), size_.height, edge_mode::repeat);
      const position first = (std::max)(run.pixel, needed_.first);
      const position count = (std::min)(run.pixel + to_position(run.length), needed_.end) - first;
      if (count > 0) {
        stage_->make({0, first, size_.width, count}, {ring_.at(at + first - run.pixel)});
      }
      if (to_size(run.pixel) <= stored_until_) {
        stored_until_ = (std::max)(stored_until_, to_size(run.pixel) + run.length);
      }
      at += to_position(run.length);
    }
  }

  const chain_plan* plan_;
  level_maker* stage_;
  extent size_;
  std::size_t pixel_size_;
  row_ring ring_;
  source_span needed_{};
  std::size_t stored_until_ = 0;
};

} // namespace phaseblit::detail
