// Between the passes when the horizontal one comes first: its rows stream through a ring.
#pragma once

#include "../formats/gather.hpp"
#include "../pixels/stage.hpp"
#include "../pixels/step_list.hpp"
#include "horizontal_pass.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

/// Reading a row has it filtered, with the rest of its band, across the whole strip. Integer rows
/// are read as lines.
class row_ring final : public tile_source, tile_sink {
public:
  /// Reads are of up to `most_rows` rows, and strips up to `most_pixels` wide.
  row_ring(const pass& plan, std::size_t most_rows, std::size_t most_pixels, arena& scratch)
      : plan_(&plan), pixel_size_(plan.output_pixel_size()),
        capacity_(most_rows != 0 ? capacity_for(most_rows) : 0),
        ring_(take_tile(scratch, plan.padded(most_pixels) * pixel_size_, capacity_)) {}

  static constexpr std::size_t capacity_for(std::size_t rows) {
    return round_up(rows - 1, band_rows) + band_rows;
  }

  /// `strip` is in the pass's output columns and its source's rows.
  void open(horizontal_pass& filter, tile_source& source, const patch& strip) {
    filter_ = &filter;
    source_ = &source;
    strip_ = strip;
    filled_ = 0;
  }

  void read(const patch& area, tile out) override {
    const std::size_t top = fill(area);
    const std::size_t pixels = plan_->padded(area.width);
    for (std::size_t y = 0, count = 0; y < area.height; y += count) {
      count = (std::min)(area.height - y, capacity_ - (top + y) % capacity_);
      const tile rows = direct(to_size(area.x), top + y);
      if (plan_->is_integer()) {
        plan_->loops->codec.pair_halfwords(rows, out.from(0, y / 2), pixels * plan_->channels,
                                           count / 2);
      } else {
        copy_floats(*plan_->loops, rows, out.from(0, y), pixels * pixel_size_, count);
      }
    }
  }

  source_lines lines(const patch& area, tile scratch) override {
    const std::size_t top = fill(area);
    const bool in_place = !plan_->is_integer() && top % capacity_ + area.height <= capacity_;
    return in_place ? source_lines{direct(to_size(area.x), top), area.width}
                    : tile_source::lines(area, scratch);
  }

private:
  /// Returns the first row of `area`, counted from the top of the strip.
  std::size_t fill(const patch& area) {
    const std::size_t top = to_size(area.y - strip_.y);
    for (filled_ = (std::max)(filled_, top - top % band_rows); filled_ < top + area.height;
         filled_ += band_rows) {
      filter_->run(
          *source_, strip_.y + to_position(filled_), *this,
          {strip_.x, filled_, strip_.width, (std::min)(band_rows, strip_.height - filled_)});
    }
    return top;
  }

  [[nodiscard]] tile direct(std::size_t x, std::size_t y) override {
    return ring_.from((x - to_size(strip_.x)) * pixel_size_, y % capacity_);
  }

  /// The padding goes too, so that the next pass meets no stale bytes.
  void write(const rect& area, tile pixels) override {
    copy_rows(pixels, direct(area.x, area.y), plan_->padded(area.width) * pixel_size_, area.height);
  }

  const pass* plan_;
  std::size_t pixel_size_;
  std::size_t capacity_;
  tile ring_;

  horizontal_pass* filter_ = nullptr;
  tile_source* source_ = nullptr;
  patch strip_;
  std::size_t filled_ = 0;
};

} // namespace phaseblit::detail
