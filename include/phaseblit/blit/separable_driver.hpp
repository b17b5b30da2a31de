// Runs a separable plan over a rectangle, one strip of columns after another.
#pragma once

#include "../core/arena.hpp"
#include "../core/extent.hpp"
#include "horizontal_pass.hpp"
#include "row_pool.hpp"
#include "rows.hpp"
#include "separable_plan.hpp"
#include "vertical_pass.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace phaseblit::detail {

class separable_driver final : line_feed {
public:
  separable_driver(const separable_plan& plan, arena& scratch)
      : plan_(&plan), lanes_(plan.x.loops->lanes),
        in_band_(lanes_, plan.source_pixels * plan.channels * (plan.is_integer() ? 2 : 4), scratch),
        out_band_(lanes_, plan.strip * plan.channels * (plan.is_integer() ? 2 : 4), scratch),
        finished_(vertical_layout::batch, plan.strip * plan.channels * (plan.is_integer() ? 1 : 4),
                  scratch),
        across_(plan.x, plan.x_layout, scratch),
        down_(plan.y, plan.y_layout, plan.reads_bands() ? lanes_ / plan.y.table.unit_pixels : 1,
              (plan.reads_bands() ? plan.strip : plan.source_pixels) * plan.channels, scratch) {}

  void run(row_source& source, row_sink& sink, const rect& area) {
    source_ = &source;
    for (std::size_t i = 0; i < lanes_; ++i) {
      in_rows_[i] = in_band_[i];
      out_rows_[i] = out_band_[i];
    }
    for (x_ = area.x; x_ < area.x + area.width; x_ += plan_->strip) {
      width_ = (std::min)(plan_->strip, area.x + area.width - x_);
      run_strip(sink, area.y, area.y + area.height);
    }
  }

private:
  void run_strip(row_sink& sink, std::size_t top, std::size_t bottom) {
    const auto [source_x, source_pixels] = plan_->source_of(x_, width_);
    source_->select(source_x, source_pixels);
    ahead_ = source_->ahead_from(plan_->y.table.position_of(plan_->y.table.entries[top].first));
    const std::size_t line_pixels = plan_->reads_bands() ? plan_->in_blocks(width_) : source_pixels;
    line_blocks_ = line_pixels * plan_->channels / plan_->x.loops->block();
    down_.start(top, bottom, line_blocks_, *this, ahead_);

    // Rows that skip the horizontal pass go out a few at a time, while they are still in cache.
    const bool ends_across =
        plan_->order == pass_order::vertical_first || plan_->order == pass_order::horizontal_only;
    const std::size_t step = ends_across ? lanes_ : vertical_layout::batch;
    std::array<std::byte*, max_lanes> done = out_rows_;
    for (std::size_t i = 0; !ends_across && i < step; ++i) {
      done[i] = finished_[i];
    }
    for (std::size_t y = top; y < bottom; y += step) {
      const std::size_t rows = (std::min)(step, bottom - y);
      if (plan_->order == pass_order::vertical_first) {
        down_.produce(rows, in_rows_.data());
        across_.run(in_rows_.data(), out_rows_.data(), rows, x_, width_, ahead_);
      } else if (plan_->order == pass_order::horizontal_only) {
        filter_band(plan_->y.table.origin + to_position(y), rows, out_rows_.data());
      } else {
        down_.produce(rows, done.data());
      }
      for (std::size_t i = 0; i < rows; ++i) {
        sink.write(x_, y + i, width_, done[i]);
      }
    }
  }

  void look_past(position y) {
    constexpr std::size_t bytes_ahead = std::size_t{128} * 1024;
    ahead_.cover(y, bytes_ahead);
  }

  void filter_band(position y, std::size_t rows, std::byte* const* out) {
    for (std::size_t i = 0; i < rows; ++i) {
      source_->read(y + to_position(i), in_rows_[i]);
    }
    look_past(y + to_position(rows));
    across_.run(in_rows_.data(), out, rows, x_, width_, ahead_);
  }

  void feed(std::size_t first, std::size_t count, std::byte* const* lines) override {
    const position y = plan_->y.table.position_of(first);
    if (!plan_->reads_bands()) {
      if (plan_->is_integer()) {
        source_->read_pair(y, lines[0]);
      } else {
        source_->read(y, lines[0]);
      }
      look_past(plan_->y.table.position_of(first + 1));
    } else if (plan_->is_integer()) {

      filter_band(y, 2 * count, out_rows_.data());
      for (std::size_t i = 0; i < count; ++i) {
        plan_->x.loops->codec.pair_halfwords(out_rows_[2 * i], out_rows_[2 * i + 1], lines[i],
                                             line_blocks_);
      }
    } else {
      filter_band(y, count, lines);
    }
  }

  const separable_plan* plan_;
  std::size_t lanes_;
  row_pool in_band_;
  row_pool out_band_;
  /// Where the vertical pass writes when it comes last.
  row_pool finished_;
  horizontal_pass across_;
  vertical_pass down_;

  std::array<std::byte*, max_lanes> in_rows_{};
  std::array<std::byte*, max_lanes> out_rows_{};
  row_source* source_ = nullptr;
  lookahead ahead_;
  /// The strip's first output and width, and the width of its lines.
  std::size_t x_ = 0;
  std::size_t width_ = 0;
  std::size_t line_blocks_ = 0;
};

} // namespace phaseblit::detail
