// Runs a row layout over a region, a strip at a time.
#pragma once

#include "../../pixels/engine.hpp"
#include "row_layout.hpp"

#include <algorithm>
#include <concepts>
#include <cstring>

namespace phaseblit::detail {

/// A part of some output rows, and the lines of the ring that they read.
struct ring_tile {
  rect area;
  /// From the first row's first tap.
  const std::byte* const* lines;
  /// Where in each line the area starts.
  std::size_t first_sample;
  /// The pixels to make in each row. They are at least a block.
  std::size_t pixels;
  tile out;
  /// The memory this many bytes on from each store may be prefetched.
  position distance;
};

/// `start` begins a strip.
template <class Pass>
concept last_row_pass = requires(Pass& last, rect strip, ring_tile part) {
  requires std::derived_from<typename Pass::plan, row_layout>;
  last.start(strip);
  last.make(part);
};

template <last_row_pass Last>
class row_worker {
public:
  PHASEBLIT_COLD row_worker(const typename Last::plan& plan, arena& scratch)
      : plan_(&plan), down_(plan, scratch), channels_(plan.down.channels),
        lanes_(plan.across.shape.lanes),
        staging_(take_tile(scratch,
                           plan.down.padded(plan.read_pixels) * plan.across.shape.pixel_size(),
                           across_rows)),
        ring_(plan.down.terms * plan.term_bytes(), plan.ring_capacity(), scratch, plan.ring_step()),
        lines_(scratch.take<const std::byte*>(plan.ring_lines)),
        finished_(take_tile(scratch, plan.tile_width * plan.down.output_pixel_size(),
                            plan.tile_height)) {}

  void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) {
    source.seek(to_position(z));
    for_each_strip(region, plan_->strip,
                   [&](const rect& strip) { run_strip(source, sink, strip); });
  }

private:
  void run_strip(tile_source& source, tile_sink& sink, const rect& strip) {
    const axis_table& rows = plan_->down.table;
    const std::size_t bottom = strip.y + strip.height;
    if (!plan_->keeps_ring || !last_.is_carried_on(source, strip)) {
      top_line_ = rows.entries[strip.y].first;
      first_vector_ = strip.x * channels_ / lanes_;
      end_vector_ = divide_up((strip.x + strip.width) * channels_, lanes_);
      ring_.clear();
      clear_padding(strip);
      down_.start(strip);
    }
    last_ = {&source, strip};
    const std::size_t end_line = rows.end_unit(plan_->keeps_ring ? rows.outputs : bottom);
    for (std::size_t y = strip.y; y < bottom; y += plan_->tile_height) {
      const std::size_t height = (std::min)(plan_->tile_height, bottom - y);
      const std::size_t first = rows.entries[y].first - top_line_;
      const std::size_t count = rows.end_unit(y + height) - top_line_ - first;
      PHASEBLIT_ASSERT(count <= plan_->ring_lines);
      ring_.hold(to_position(first), count, [&](position line) {
        const std::size_t unit = top_line_ + to_size(line);
        filter_rows_across(source, rows.position_of(unit),
                           (std::min)(across_rows, (end_line - unit) * rows.unit_pixels),
                           ring_.at(line));
      });
      ring_.list_rows(to_position(first), count, lines_);
      write_rows(sink, {strip.x, y, strip.width, height});
    }
  }

  /// The loop takes all its rows, so at the bottom of a region the missing ones are zeros.
  [[nodiscard]] const_tile read_rows(tile_source& source, const source_area& area) const {
    const const_tile in = source.whole_lines(area, staging_);
    if (area.height == across_rows) {
      return in;
    }
    const std::size_t bytes = area.width * plan_->across.shape.pixel_size();
    if (in.data != staging_.data) {
      copy_rows(in, staging_, bytes, area.height);
    }
    for (std::size_t row = area.height; row < across_rows; ++row) {
      std::memset(staging_.row(row), 0, bytes);
    }
    return staging_;
  }

  /// The vectors near the edges are read on their own, so that the rest may be read in place.
  void filter_rows_across(tile_source& source, position y, std::size_t rows, tile out) const {
    const window_table& table = plan_->across;
    if (plan_->copies_across) {
      const rect& strip = last_.area;
      source.read({table.origin + to_position(strip.x), y, strip.width, rows},
                  out.from(4 * (strip.x * channels_ - first_vector_ * lanes_)));
      return;
    }
    for (std::size_t v = first_vector_, end = 0; v < end_vector_; v = end) {
      end = (std::min)(v + plan_->read_vectors, end_vector_);
      if (v < plan_->inner_end) {
        end = (std::min)(end, v < plan_->inner_begin ? plan_->inner_begin : plan_->inner_end);
      }
      source_area area = table.source_of(v, end);
      PHASEBLIT_ASSERT(area.width <= plan_->read_pixels);
      area.y = y;
      area.height = rows;
      plan_->filter_across(
          {read_rows(source, area), (table.origin - area.x) * to_position(table.shape.pixel_size()),
           out.from((v - first_vector_) * lanes_ * 4), &table.entries[v], end - v,
           table.words.data(), table.walk, plan_->across_scaling,
           source.locate({area.x, y + to_position(across_rows), area.width, across_rows}),
           plan_->down.terms, plan_->term_bytes()});
    }
  }

  /// The last pass sums whole blocks, and stale bytes there could be slow denormals.
  void clear_padding(const rect& strip) const {
    const std::size_t made = end_vector_ * lanes_;
    const std::size_t summed = (strip.x + plan_->down.padded(strip.width)) * channels_;
    const std::size_t terms = plan_->down.terms;
    for (std::size_t part = 0; summed > made && part < plan_->ring_capacity() * terms; ++part) {
      std::memset(ring_.at(to_position(part / terms)).data + part % terms * plan_->term_bytes() +
                      4 * (made - first_vector_ * lanes_),
                  0, 4 * (summed - made));
    }
  }

  void write_rows(tile_sink& sink, const rect& area) {
    const pass& down = plan_->down;
    const tile target =
        area.width * channels_ >= block_samples ? sink.final_place(area.x, area.y) : tile{};
    if (target.data != nullptr) {
      const std::size_t width = plan_->final_width;
      for (std::size_t x = 0, count = 0; x < area.width; x += count) {
        // The last part takes in any remainder that is less than a block.
        count = (area.width - x) * channels_ < width * channels_ + block_samples ? area.width - x
                                                                                 : width;
        sum_lines({area.x + x, area.y, count, area.height}, count,
                  target.from(x * channels_ * size_of(plan_->form)),
                  to_position(area.height) * target.pitch);
      }
      return;
    }
    for_each_tile(area, plan_->tile_width, [&](const rect& tile_area) {
      write_through(sink, tile_area, channels_, finished_,
                    [&](tile out) { sum_lines(tile_area, down.padded(tile_area.width), out, 0); });
    });
  }

  void sum_lines(const rect& area, std::size_t pixels, tile out, position distance) {
    down_.make({area, lines_, area.x * channels_ - first_vector_ * lanes_, pixels, out, distance});
  }

  const row_layout* plan_;
  Last down_;
  std::size_t channels_;
  std::size_t lanes_;
  tile staging_;
  row_ring ring_;
  /// Where the lines that the current tiles read lie in the ring.
  const std::byte** lines_;
  tile finished_;

  /// The vectors of the current strip.
  std::size_t first_vector_ = 0;
  std::size_t end_vector_ = 0;
  /// The unit that is line 0 of the ring.
  std::size_t top_line_ = 0;
  finished_strip last_;
};

} // namespace phaseblit::detail
