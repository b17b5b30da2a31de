// The vertical pass: a tile of source lines, small enough for the first-level cache, gives a tile
// of one band's rows.
//
// A line is a unit of the axis table: one row of floats, or two interleaved rows of integers. The
// lines that two bands share are decoded for each, which costs less than keeping them decoded.
#pragma once

#include "../core/arena.hpp"
#include "pass.hpp"
#include "stage.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

/// This depends on the table alone, as the rounding of sums does.
struct vertical_layout {
  /// The lines in a tile.
  std::size_t lines = 0;
  /// A tall footprint is summed a tile at a time into each row that the tile touches.
  bool in_chunks = false;

  vertical_layout() = default;
  explicit vertical_layout(const pass& plan) : lines(plan.table.widest(band_rows)) {
    in_chunks = lines > 160 || plan.has_long_sums();
    lines = in_chunks ? 32 : lines;
  }
};

class vertical_pass final : public tile_source {
public:
  vertical_pass(const pass& plan, const vertical_layout& layout, arena& scratch)
      : plan_(&plan), layout_(layout),
        lines_(take_tile(scratch, line_bytes(plan.tile_width), layout.lines)),
        sums_(take_tile(scratch, line_bytes(plan.tile_width),
                        layout.in_chunks ? 3 * band_rows : 0)) {}

  /// Bands will be read from top to bottom, each from pixel `left` to `right`.
  void open(tile_source& source, position left, position right) {
    source_ = &source;
    left_ = left;
    right_ = right;
    task_rows_ = 0;
  }

  /// `area` is at most a band high and a tile wide, in the pass's output rows.
  void read(const patch& area, tile out) override {
    const axis_table& table = plan_->table;
    const std::size_t top = to_size(area.y);
    const std::size_t first = table.entries[top].first;
    const std::size_t end = table.end_unit(top + area.height);
    if (layout_.in_chunks) {
      sum_chunks(area, first, end, out);
      return;
    }
    if (top != task_top_ || area.height != task_rows_) {
      for (std::size_t row = 0; row < area.height; ++row) {
        tasks_[row] = task_for(top + row, first, end);
      }
      task_top_ = top;
      task_rows_ = area.height;
    }
    load(lines_of(area, first, end));
    plan_->filter().vertical[plan_->output_index()](
        {lines_, tasks_.data(), area.height, area.width * plan_->channels, out, plan_->scaling,
         source_->locate(upcoming(area, end - first))});
  }

private:
  [[nodiscard]] std::size_t line_bytes(std::size_t pixels) const {
    return 4 * pixels * plan_->channels;
  }

  [[nodiscard]] patch lines_of(const patch& area, std::size_t first, std::size_t end) const {
    return {area.x, plan_->table.position_of(first), area.width,
            (end - first) * plan_->table.unit_pixels};
  }

  /// The source of the tile two after `area`, which is in the next band if this one ends first.
  [[nodiscard]] patch upcoming(patch area, std::size_t lines) const {
    const axis_table& table = plan_->table;
    std::size_t top = to_size(area.y);
    area.x += to_position(2 * plan_->tile_width);
    area.width = plan_->tile_width;
    if (area.x >= right_) {
      area.x = left_ + (area.x - right_) / to_position(area.width) * to_position(area.width);
      top = (std::min)(top + area.height, table.outputs - 1);
    }
    return lines_of(area, table.entries[top].first, table.entries[top].first + lines);
  }

  void load(const patch& rows) {
    if (plan_->is_integer()) {
      source_->read_pairs(rows, lines_);
    } else {
      source_->read(rows, lines_);
    }
  }

  /// The part of `row`'s sum that falls in units [first, end), which the tile holds.
  [[nodiscard]] row_task task_for(std::size_t row, std::size_t first, std::size_t end) const {
    const axis_table& table = plan_->table;
    const table_entry entry = table.entries[row];
    const std::size_t from = (std::max<std::size_t>)(first, entry.first);
    const std::uint32_t* weights = table.words.data() + entry.words + (from - entry.first);
    std::size_t taps = (std::min)(end, entry.first + table.taps) - from;
    while (taps > 1 && weights[taps - 1] == 0) {
      --taps;
    }
    return {weights, static_cast<std::uint32_t>(from - first), static_cast<std::uint32_t>(taps)};
  }

  void sum_chunks(const patch& area, std::size_t first, const std::size_t end, tile out) {
    const axis_table& table = plan_->table;
    const filter_loops& loops = plan_->filter();
    const std::size_t top = to_size(area.y);
    const std::size_t bytes = line_bytes(area.width);
    const tile partials = sums_;
    const tile totals = sums_.from(0, band_rows);
    const tile carries = sums_.from(0, 2 * band_rows);

    // Rows [low, high) of the band reach the chunk.
    for (std::size_t low = 0, high = 0; low < area.height;) {
      // Chunks end at fixed units, so that a sum does not depend on where its band starts.
      first = (std::max<std::size_t>)(first, table.entries[top + low].first);
      std::size_t stop = (std::min)(round_up(first + 1, layout_.lines), end);
      const std::size_t opened = high;
      while (high < area.height && table.entries[top + high].first < stop) {
        ++high;
      }
      stop = (std::min)(stop, table.end_unit(top + high));
      for (std::size_t row = low; row < high; ++row) {
        tasks_[row - low] = task_for(top + row, first, stop);
      }
      load(lines_of(area, first, stop));
      const patch next =
          stop < end ? lines_of(area, stop, stop + (stop - first)) : upcoming(area, layout_.lines);
      loops.vertical[0]({lines_, tasks_.data(), high - low, area.width * plan_->channels, partials,
                         plan_->partial_scaling(), source_->locate(next)});
      for (std::size_t row = low; row < high; ++row) {
        plan_->merge(row >= opened, partials.row(row - low), totals.row(row), carries.row(row),
                     bytes);
      }
      for (first = stop; low < high && table.end_unit(top + low + 1) <= stop; ++low) {
        finish(totals.row(low), out.row(low), area.width);
      }
    }
  }

  void finish(const std::byte* total, std::byte* out, std::size_t pixels) const {
    if (plan_->is_integer()) {
      plan_->filter().narrow[plan_->output_index()](total, out, pixels * plan_->channels,
                                                    plan_->scaling);
    } else {
      std::memcpy(out, total, line_bytes(pixels));
    }
  }

  const pass* plan_;
  vertical_layout layout_;
  tile lines_;
  tile sums_;

  tile_source* source_ = nullptr;
  position left_ = 0;
  position right_ = 0;
  /// Every tile of a band has the same tasks.
  std::array<row_task, band_rows> tasks_{};
  std::size_t task_top_ = 0;
  std::size_t task_rows_ = 0;
};

} // namespace phaseblit::detail
