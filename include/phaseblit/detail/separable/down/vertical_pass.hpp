// The vertical pass: a tile of source lines, small enough for the first-level cache, gives a tile
// of one band's rows.
//
// A line is a unit of the axis table: one row, or two on the integer path. Where it can, the loop
// reads the image itself. Otherwise lines are decoded for each band that needs them, which costs
// less than keeping them decoded.
#pragma once

#include "../../base/arena.hpp"
#include "../../base/assertions.hpp"
#include "../../formats/gather.hpp"
#include "../../pixels/stage.hpp"
#include "../pass.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

/// How tall footprints are split into chunks. Chunks change the rounding of float sums, so the
/// split must not depend on the instruction set.
struct vertical_layout {
  /// The lines in a tile.
  std::size_t lines = 0;
  /// A tall footprint is summed a tile at a time into each row that the tile touches.
  bool in_chunks = false;
  /// The form of the source's lines, and the loop for them. Rows are in pairs only as i16.
  sample_form reads = sample_form::f32;
  vertical_loop loop = nullptr;
  /// Set if tiles are wide. The vertical loop then prefetches a short way along each source row,
  /// and the horizontal pass does not prefetch the source.
  bool in_long_runs = false;
  /// Rows that are a multiple of 4 KB apart share one set of the first-level cache, and would evict
  /// each other before the loop had used them up. If this is set, they are copied first.
  bool copies_clashing_rows = false;

  vertical_layout() = default;
  /// The source can hand over `gives`. Sets the pass's tile width too.
  PHASEBLIT_COLD vertical_layout(pass& plan, form_set gives, bool feeds_transposes)
      : lines(plan.table.widest(band_rows)),
        reads(plan.is_integer() ? sample_form::i16 : sample_form::f32),
        loop(plan.filter().vertical) {
    in_chunks = lines > 256 || plan.has_long_sums();
    lines = in_chunks ? 64 : lines;
    for (const sample_form form : {sample_form::u8, sample_form::u16, sample_form::f16}) {
      if (gives.has(form) && plan.filter().vertical_from_stored[index_of(form)] != nullptr) {
        reads = form;
        loop = plan.filter().vertical_from_stored[index_of(form)];
      }
    }
    const tuning& tuned = plan.loops->tuned();
    if (gives.meets(plain_forms) && tuned.long_run_samples != 0 && plan.terms == 1) {
      in_long_runs = feeds_transposes;
      // The loop reads only part of a cache line of bytes at once. For wider samples the copy
      // loses as often as it gains.
      copies_clashing_rows = reads == sample_form::u8 && 2 * plan.table.taps > tuned.cache_ways;
    }
    const std::size_t least = 2 * block_pixels(plan.channels);
    plan.tile_width =
        in_long_runs ? (std::max)(least, tuned.long_run_samples / plan.channels / least * least)
                     : plan.width_for(lines * plan.table.unit_pixels * size_of(reads) +
                                      (feeds_transposes ? plan.terms * column_bytes : 0));
  }

  /// Of a word of a pair of i16 rows, or else of one sample.
  [[nodiscard]] std::size_t sample_size() const {
    return reads == sample_form::i16 ? 4 : size_of(reads);
  }
};

class vertical_pass final : public tile_source {
public:
  PHASEBLIT_COLD vertical_pass(const pass& plan, const vertical_layout& layout, arena& scratch)
      : plan_(&plan), layout_(layout),

        lines_(take_tile(scratch, plan.tile_width * plan.channels * layout.sample_size(),
                         layout.lines * (layout.reads == sample_form::u8 ? 2 : 1))),
        sums_(take_tile(scratch, sum_bytes(plan.tile_width),
                        layout.in_chunks ? 3 * plan.terms * band_rows : 0)),
        tasks_(scratch.take<row_task>(plan.terms * band_rows)) {}

  /// Bands will be read from top to bottom, each from pixel `left` to `right`.
  void open(tile_source& source, position left, position right) {
    source_ = &source;
    left_ = left;
    right_ = right;
    task_rows_ = 0;
  }

  /// `area` is at most a band high and a tile wide, in the pass's output rows.
  void read(const source_area& area, tile out) override { make(area, out, {}); }

  /// The source rows that `area` adds to those of its first output. The horizontal pass prefetches
  /// them, so that memory is busy during both passes.
  [[nodiscard]] lookahead locate(const source_area& area) const override {
    const axis_table& table = plan_->table;
    const source_area rows = lines_of(area, table.entries[to_size(area.y)].first + table.taps,
                                      table.end_unit(to_size(area.y) + area.height));
    return layout_.in_chunks || layout_.in_long_runs ? lookahead{} : source_->locate(rows);
  }

  /// The same as `read`. It prefetches `sink_ahead` as it goes.
  void make(const source_area& area, tile out, const lookahead& sink_ahead) {
    PHASEBLIT_ASSERT(area.height <= band_rows && area.width <= plan_->tile_width);
    const axis_table& table = plan_->table;
    const std::size_t top = to_size(area.y);
    const std::size_t first = table.entries[top].first;
    const std::size_t end = table.end_unit(top + area.height);
    if (layout_.in_chunks) {
      sum_chunks(area, first, end, out);
      return;
    }
    if (top != task_top_ || area.height != task_rows_) {
      set_tasks(top, area.height, first, end);
    }
    filter(lines_of(area, first, end), upcoming(area, end - first),
           {.rows = area.height,
            .out = out,
            .to = plan_->output,
            .scaling = plan_->scaling,
            .sink_ahead = sink_ahead});
  }

private:
  [[nodiscard]] std::size_t sum_bytes(std::size_t pixels) const {
    return 4 * plan_->padded(pixels) * plan_->channels;
  }

  [[nodiscard]] source_area lines_of(const source_area& area, std::size_t first,
                                     std::size_t end) const {
    return {area.x, plan_->table.position_of(first), area.width,
            (end - first) * plan_->table.unit_pixels};
  }

  /// The source of the tile two after `area`, which is in the next band if this one ends first.
  [[nodiscard]] PHASEBLIT_NOINLINE source_area upcoming(source_area area, std::size_t lines) const {
    const axis_table& table = plan_->table;
    const position width = to_position(plan_->tile_width);
    std::size_t top = to_size(area.y);
    area.x += 2 * width;
    area.width = plan_->tile_width;
    if (area.x >= right_) {
      area.x = left_ + (area.x - right_ >= width ? width : 0);
      top = (std::min)(top + area.height, table.outputs - 1);
    }
    return lines_of(area, table.entries[top].first, table.entries[top].first + lines);
  }

  [[nodiscard]] source_lines read_lines(const source_area& area) const {

    const source_lines lines = source_->lines(area, lines_);
    if (!layout_.copies_clashing_rows || lines.pixels.data == lines_.data ||
        lines.pixels.pitch % to_position(usual_tuning.cache_way_bytes) != 0) {
      return lines;
    }
    copy_rows(lines.pixels, lines_, plan_->padded(lines.width) * plan_->channels, area.height);
    return {lines_, lines.width};
  }

  /// Runs the tasks over `area` of the source, and prefetches the source of a later tile, `next`.
  void filter(const source_area& area, const source_area& next, vertical_job job) const {
    const std::size_t bytes_ahead =
        plan_->loops->tuned().bytes_ahead * (layout_.in_long_runs ? 1 : layout_.sample_size());
    for (std::size_t x = 0; x < area.width;) {
      const source_lines lines =
          read_lines({area.x + to_position(x), area.y, area.width - x, area.height});
      PHASEBLIT_ASSERT(x + lines.width == area.width || plan_->padded(lines.width) == lines.width);
      const bool in_place = lines.pixels.data != lines_.data;
      job.lines = lines.pixels;
      job.samples = plan_->padded(lines.width) * plan_->channels;
      job.source_ahead =
          in_place ? lookahead{}
                   : source_->locate({next.x + to_position(x), next.y, lines.width, next.height});
      job.distance = !in_place ? 0
                               : (next.x == area.x ? (next.y - area.y) * lines.pixels.pitch
                                                   : to_position(bytes_ahead));
      filter_terms(job);
      job.out = job.out.from(lines.width * plan_->channels * size_of(job.to));
      job.sink_ahead = {};
      x += lines.width;
    }
  }

  void filter_terms(vertical_job job) const {
    job.tasks = tasks_;
    if (plan_->make_terms != nullptr) {
      plan_->make_terms(job, plan_->terms);
      return;
    }
    for (std::size_t term = 1; term <= plan_->terms; ++term) {
      layout_.loop(job);
      if (term < plan_->terms) {
        job.tasks += band_rows;
        job.out = job.out.from(0, band_rows);
        job.source_ahead = {};
        job.distance = 0;
      }
    }
  }

  /// Makes a task for each of `rows` output rows: those of its taps that lie in units [first, end).
  PHASEBLIT_NOINLINE void set_tasks(std::size_t top, std::size_t rows, std::size_t first,
                                    std::size_t end) {
    for (std::size_t term = 0; term < plan_->terms; ++term) {
      set_tasks_of(term, top, rows, first, end);
    }
    task_top_ = top;
    task_rows_ = rows;
  }

  void set_tasks_of(std::size_t term, std::size_t top, std::size_t rows, std::size_t first,
                    std::size_t end) {
    for (std::size_t row = 0, reached = 0; row < rows; ++row) {
      row_task task = plan_->table.task_within(top + row, first, end);
      task.weights += term * plan_->term_words();
      // Pairing often leaves the last two weights zero, and integers can skip them. Floats cannot,
      // because a zero weight still spreads a NaN, and that must not depend on the tile.
      if (plan_->is_integer() && task.taps > 1 && task.first_line + task.taps > reached &&
          task.weights[task.taps - 1] == 0) {
        --task.taps;
      }
      reached = task.first_line + task.taps;
      PHASEBLIT_ASSERT(reached <= layout_.lines);
      tasks_[term * band_rows + row] = task;
    }
  }

  void sum_chunks(const source_area& area, std::size_t first, const std::size_t end, tile out) {
    const axis_table& table = plan_->table;
    const std::size_t top = to_size(area.y);
    const tile partials = sums_;
    const std::size_t all_rows = plan_->terms * band_rows;
    const tile totals = sums_.from(0, all_rows);
    const tile carries = sums_.from(0, 2 * all_rows);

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
      set_tasks(top + low, high - low, first, stop);
      filter(lines_of(area, first, stop),
             stop < end ? lines_of(area, stop, stop + (stop - first))
                        : upcoming(area, layout_.lines),
             {.rows = high - low, .out = partials, .scaling = plan_->partial_scaling()});
      for (std::size_t band = 0; band < all_rows; band += band_rows) {
        for (std::size_t row = band + low; row < band + high; ++row) {
          plan_->merge(row >= band + opened, partials.row(row - low), totals.row(row),
                       carries.row(row), sum_bytes(area.width));
        }
      }
      for (first = stop; low < high && table.end_unit(top + low + 1) <= stop; ++low) {
        for (std::size_t row = low; row < all_rows; row += band_rows) {
          finish(totals.row(row), out.row(row), area.width);
        }
      }
    }
  }

  void finish(const std::byte* total, std::byte* out, std::size_t pixels) const {
    if (plan_->is_integer()) {
      plan_->filter().narrow(plan_->output, total, out, plan_->padded(pixels) * plan_->channels,
                             plan_->scaling);
    } else {
      std::memcpy(out, total, sum_bytes(pixels));
    }
  }

  const pass* plan_;
  vertical_layout layout_;

  tile lines_;
  tile sums_;
  /// Every tile of a band has the same tasks.
  row_task* tasks_;

  tile_source* source_ = nullptr;
  position left_ = 0;
  position right_ = 0;

  std::size_t task_top_ = 0;
  std::size_t task_rows_ = 0;
};

} // namespace phaseblit::detail
