// The horizontal pass: a band is transposed into columns, filtered, and transposed back.
//
// A window of columns slides along the band, a tile at a time, so they stay in the first-level
// cache.
#pragma once

#include "../../base/arena.hpp"
#include "../../base/assertions.hpp"
#include "../../pixels/stage.hpp"
#include "../pass.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

class horizontal_pass {
public:
  /// `group_units` is the most units that one group of outputs reads.
  PHASEBLIT_COLD horizontal_pass(const pass& plan, std::size_t group_units, arena& scratch)
      : plan_(&plan), unit_bytes_(plan.channels * column_bytes), term_words_(plan.term_words()),
        out_width_(2 * block_pixels(plan.channels)),
        // With room for two windows, each column is moved at most once.
        capacity_(2 * group_units + plan.tile_width / plan.table.unit_pixels),
        in_(take_tile(scratch, plan.tile_width * plan.input_pixel_size(), plan.terms * band_rows)),
        columns_(scratch.take<std::byte>(saturating_product(capacity_, plan.terms * unit_bytes_))),
        results_(
            scratch.take<std::byte>(out_width_ * unit_bytes_ * (plan.has_long_sums() ? 3 : 1))),
        out_(take_tile(scratch, out_width_ * plan.output_pixel_size(), band_rows)) {}

  /// Filters the source's rows from `source_y` into `area`, which is at most a band high.
  void run(tile_source& source, position source_y, tile_sink& sink, const rect& area) {
    PHASEBLIT_ASSERT(area.height <= band_rows && area.x + area.width <= plan_->table.outputs);
    const axis_table& table = plan_->table;
    // Spare rows are filtered too, and stale bytes there could be slow denormals.
    for (std::size_t term = 0; term < plan_->terms; ++term) {
      std::memset(in_.row(term * band_rows + area.height), 0,
                  (band_rows - area.height) * to_size(in_.pitch));
    }
    begin_ = end_ = table.entries[area.x].first;
    const std::size_t last_unit = table.end_unit(area.x + round_up(area.width, output_group));

    for (std::size_t done = 0; done < area.width; done += out_width_) {
      const rect tile_area{area.x + done, area.y, (std::min)(out_width_, area.width - done),
                           area.height};
      const std::size_t stop = tile_area.x + round_up(tile_area.width, output_group);
      for (std::size_t next = tile_area.x; next < stop;) {
        while (end_ < table.end_unit(next + output_group)) {
          load(source, source_y, area.height, table.entries[next].first, last_unit);
        }
        std::size_t ready = table.end_unit(stop) <= end_ ? stop : next + output_group;
        while (ready < stop && table.end_unit(ready + output_group) <= end_) {
          ready += output_group;
        }
        filter(next, ready - next, area.y, results_ + (next - tile_area.x) * unit_bytes_);
        next = ready;
      }
      write_rows(sink, tile_area);
    }
  }

private:
  /// Adds a tile's columns to the window, which need no longer hold units below `keep`.
  void load(tile_source& source, position y, std::size_t rows, std::size_t keep,
            std::size_t last_unit) {
    const axis_table& table = plan_->table;
    if (keep >= end_) {
      begin_ = end_ = keep;
    }
    const source_area wanted{table.position_of(end_), y,
                             (std::min)(plan_->tile_width, (last_unit - end_) * table.unit_pixels),
                             rows};
    // Only a whole band can be transposed where it lies.
    const source_lines got =
        rows == band_rows ? source.lines(wanted, in_) : source.tile_source::lines(wanted, in_);
    const std::size_t units = plan_->padded(got.width) / (plan_->is_integer() ? 2 : 1);
    const std::size_t begin = end_ + units > begin_ + capacity_ ? keep : begin_;
    lookahead ahead =
        source.locate({wanted.x + to_position(2 * plan_->tile_width), y, plan_->tile_width, rows});
    for (std::size_t term = 0; term < plan_->terms; ++term, ahead = {}) {
      std::byte* window = columns_ + term * capacity_ * unit_bytes_;
      if (begin != begin_) {
        std::memmove(window, window + (begin - begin_) * unit_bytes_, (end_ - begin) * unit_bytes_);
      }
      plan_->filter().to_columns[plan_->channels - 1](
          {got.pixels.from(0, term * band_rows), window + (end_ - begin) * unit_bytes_,
           units * plan_->channels, plan_->channels, ahead});
    }
    begin_ = begin;
    end_ += units;
    PHASEBLIT_ASSERT(end_ - begin_ <= capacity_);
  }

  void filter(std::size_t first, std::size_t count, std::size_t top, std::byte* out) {
    PHASEBLIT_ASSERT(count % output_group == 0);
    PHASEBLIT_ASSERT(plan_->table.entries[first].first >= begin_ &&
                     plan_->table.end_unit(first + count) <= end_);
    const axis_table& table = plan_->table;
    horizontal_job job{columns_,
                       -to_position(begin_ * unit_bytes_),
                       plan_->channels,
                       &table.entries[first],
                       table.words.data(),
                       table.taps,
                       count,
                       out,
                       plan_->scaling};
    if (plan_->sum_terms != nullptr) {
      plan_->sum_terms(job, {plan_->terms, capacity_ * unit_bytes_, term_words_,
                             plan_->across.from(first), plan_->down.from(top)});
      return;
    }
    const horizontal_loop loop = plan_->filter().horizontal[plan_->channels - 1];
    if (!plan_->has_long_sums()) {
      loop(job);
      return;
    }
    const std::size_t bytes = count * unit_bytes_;
    job.out = results_ + out_width_ * unit_bytes_;
    std::byte* carry = job.out + bytes;

    for (std::size_t tap = 0; tap < table.taps; tap += longest_float_sum) {
      job.taps = (std::min)(longest_float_sum, table.taps - tap);
      loop(job);
      plan_->merge(tap == 0, job.out, out, carry, bytes);
      job.weights += job.taps;
      job.offset += to_position(job.taps * unit_bytes_);
    }
  }

  void write_rows(tile_sink& sink, const rect& tile_area) {
    const bool whole = tile_area.width == out_width_ && tile_area.height == band_rows;
    const tile direct = whole ? sink.direct(tile_area.x, tile_area.y) : tile{};
    const std::size_t words =
        round_up(tile_area.width * plan_->output_pixel_size(), column_bytes) / 4;
    (plan_->output == sample_form::u8 ? plan_->filter().to_byte_rows : plan_->filter().to_rows)(
        {results_, direct.data != nullptr ? direct : out_, words,
         sink.locate_output(
             {tile_area.x + out_width_, tile_area.y, out_width_, tile_area.height})});
    if (direct.data == nullptr) {
      sink.write(tile_area, out_);
    } else {
      sink.placed(tile_area);
    }
  }

  const pass* plan_;
  std::size_t unit_bytes_;
  std::size_t term_words_;
  /// The width of the tiles that it writes.
  std::size_t out_width_;
  /// In units, as are the ends of the window.
  std::size_t capacity_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  tile in_;
  std::byte* columns_;
  std::byte* results_;
  tile out_;
};

} // namespace phaseblit::detail
