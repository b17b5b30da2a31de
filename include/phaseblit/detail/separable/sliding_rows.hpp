// The source filtered down, a band at a time, with each source row decoded once.
//
// A few rows are decoded into the first-level cache, and added to every output row that they
// reach. The rows that a band leaves unfinished are kept for the next.
#pragma once

#include "../base/assertions.hpp"
#include "../formats/gather.hpp"
#include "../pixels/stage.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

struct sliding_pass {
  /// Each output starts on a later row than the one before.
  axis_table table;
  vertical_loop sum = nullptr;
  std::size_t channels = 1;
  /// The most rows below a band that have started when it ends.
  std::size_t in_flight = 0;
  /// The most source pixels across a strip. It is whole blocks.
  std::size_t width = 0;
};

class sliding_rows final : public tile_source {
public:
  sliding_rows(const sliding_pass& pass, arena& scratch)
      : pass_(&pass), pixel_size_(pass.channels * sizeof(float)),
        tile_width_(in_blocks(tile_samples / pass.channels, pass.channels)),
        decoded_(take_tile(scratch, tile_width_ * pixel_size_, group_rows)),
        sums_(take_tile(scratch, (pass.width + block_samples) * pixel_size_,
                        band_rows + pass.in_flight)) {}

  /// Rows will be read in order. `strip` has the source's columns, and the pass's output rows. If
  /// it carries on from the last, so do the sums.
  void open(tile_source& source, const source_area& strip) {
    PHASEBLIT_ASSERT(strip.width <= pass_->width);
    if (&source != source_ || strip.x != strip_.x || strip.width != strip_.width ||
        strip.y != to_position(end_)) {
      end_ = to_size(strip.y);
      carried_ = 0;
      clear_padding(strip.width);
    }
    source_ = &source;
    strip_ = strip;
    top_ = end_;
  }

  /// Pixels outside the strip read as any finite values.
  void read(const source_area& area, tile out) override {
    const const_tile rows = hold(area);
    const position left = (std::max)(area.x, strip_.x);
    const position right =
        (std::min)(area.x + to_position(area.width), strip_.x + to_position(strip_.width));
    for (std::size_t y = 0; y < area.height; ++y) {
      std::memset(out.row(y), 0, in_blocks(area.width, pass_->channels) * pixel_size_);
    }
    if (left < right) {
      copy_rows(rows.from(to_size(left - strip_.x) * pixel_size_),
                out.from(to_size(left - area.x) * pixel_size_), to_size(right - left) * pixel_size_,
                area.height);
    }
  }

  source_lines lines(const source_area& area, tile scratch) override {
    const position x = area.x - strip_.x;
    if (x < 0 ||
        to_size(x) + in_blocks(area.width, pass_->channels) > strip_.width + block_samples) {
      return tile_source::lines(area, scratch);
    }
    return {hold(area).from(to_size(x) * pixel_size_), area.width};
  }

private:
  /// What is decoded at once.
  static constexpr std::size_t tile_samples = 512;
  static constexpr std::size_t group_rows = 16;

  /// Readers load whole blocks, and may weigh what lies past the strip by zero.
  void clear_padding(std::size_t width) const {
    for (std::size_t row = 0; row < band_rows; ++row) {
      std::memset(sums_.row(row) + width * pixel_size_, 0, block_samples * pixel_size_);
    }
  }

  /// The rows of `area`, which lie in one band.
  const_tile hold(const source_area& area) {
    if (to_size(area.y) >= end_) {
      make_band();
    }
    PHASEBLIT_ASSERT(to_size(area.y) >= top_ && to_size(area.y) + area.height <= end_);
    return sums_.from(0, to_size(area.y) - top_);
  }

  PHASEBLIT_NOINLINE void make_band() {
    const axis_table& table = pass_->table;
    const std::size_t first = carried_ != 0 ? table.end_unit(end_) : table.entries[end_].first;
    top_ = end_;
    end_ = (std::min)(top_ + band_rows, to_size(strip_.y) + strip_.height);
    std::size_t started = 0;
    for (std::size_t x = 0; x < strip_.width; x += tile_width_) {
      started = make_tile(x, (std::min)(tile_width_, strip_.width - x), first);
    }
    carried_ = started - end_;
    carried_from_ = end_ - top_;
  }

  /// Adds source rows from unit `first` on until the band is done. Returns one past the last output
  /// row that has started.
  std::size_t make_tile(std::size_t x, std::size_t width, std::size_t first) {
    const axis_table& table = pass_->table;
    const std::size_t samples = in_blocks(width, pass_->channels) * pass_->channels;
    const std::size_t last = table.end_unit(end_);
    const tile sums = sums_.from(x * pixel_size_);
    std::size_t started = top_ + carried_;
    std::size_t shift = carried_from_;
    std::array<row_task, 2 * band_rows> tasks;
    for (std::size_t open = top_; open < end_; shift = 0) {
      first = (std::max<std::size_t>)(first, table.entries[open].first);
      const std::size_t count = divide_up(last - first, divide_up(last - first, group_rows));
      const std::size_t stop = first + count;
      const const_tile decoded = source_->whole_lines(
          {strip_.x + to_position(x), table.position_of(first), width, count}, decoded_);
      std::size_t row = open;
      for (; row < table.outputs && table.entries[row].first < stop; ++row) {
        PHASEBLIT_ASSERT(row - top_ < band_rows + pass_->in_flight);
        tasks[row - open] = table.task_within(row, first, stop);
      }
      pass_->sum({.lines = decoded,
                  .tasks = tasks.data(),
                  .rows = row - open,
                  .samples = samples,
                  .out = sums.from(0, open - top_),
                  .resumed = started - open,
                  .partial = sums.from(0, open - top_ + shift)});
      while (open < end_ && table.end_unit(open + 1) <= stop) {
        ++open;
      }
      started = row;
      first = stop;
    }
    return started;
  }

  const sliding_pass* pass_;
  std::size_t pixel_size_;
  std::size_t tile_width_;
  tile decoded_;
  /// Row 0 is output row `top_`.
  tile sums_;
  tile_source* source_ = nullptr;
  source_area strip_;
  /// The rows that are finished.
  std::size_t top_ = 0;
  std::size_t end_ = 0;
  /// The rows after them that have started, and where the first of those lies in `sums_`.
  std::size_t carried_ = 0;
  std::size_t carried_from_ = 0;
};

} // namespace phaseblit::detail
