// Between the passes when the horizontal one comes first: its rows stream through a ring.
#pragma once

#include "../../formats/gather.hpp"
#include "../../pixels/row_ring.hpp"
#include "../../pixels/stage.hpp"
#include "../../pixels/step_list.hpp"
#include "horizontal_pass.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

/// Reading a row has it filtered, with the rest of its band, across the whole strip. Integer rows
/// are paired into lines as they are read.
class filtered_rows final : public tile_source, tile_sink {
public:
  /// Reads are of up to `most_rows` rows, and strips up to `most_pixels` wide.
  filtered_rows(const pass& plan, std::size_t most_rows, std::size_t most_pixels, arena& scratch)
      : plan_(&plan), pixel_size_(plan.output_pixel_size()),
        ring_(plan.padded(most_pixels) * pixel_size_,
              most_rows != 0 ? row_ring::capacity_for(most_rows) : 0, scratch) {}

  /// `strip` is in the pass's output columns and its source's rows.
  void open(horizontal_pass& filter, tile_source& source, const source_area& strip) {
    filter_ = &filter;
    source_ = &source;
    strip_ = strip;
    ring_.clear();
  }

  void read(const source_area& area, tile out) override {
    const position top = fill(area);
    const std::size_t pixels = plan_->padded(area.width);
    for (std::size_t y = 0, count = 0; y < area.height; y += count) {
      count = (std::min)(area.height - y, ring_.rows_before_wrap(top + to_position(y)));
      const tile rows = direct(to_size(area.x), to_size(top) + y);
      if (plan_->is_integer()) {
        plan_->loops->codec.pair_halfwords(rows, out.from(0, y / 2), pixels * plan_->channels,
                                           count / 2);
      } else {
        copy_floats(*plan_->loops, rows, out.from(0, y), pixels * pixel_size_, count);
      }
    }
  }

  source_lines lines(const source_area& area, tile scratch) override {
    const position top = fill(area);
    const bool in_place = !plan_->is_integer() && area.height <= ring_.rows_before_wrap(top);
    return in_place ? source_lines{direct(to_size(area.x), to_size(top)), area.width}
                    : tile_source::lines(area, scratch);
  }

private:
  /// Returns the first row of `area`, counted from the top of the strip.
  position fill(const source_area& area) {
    ring_.hold(area.y - strip_.y, area.height, [&](position top) {
      filter_->run(
          *source_, strip_.y + top, *this,
          {strip_.x, top, strip_.width, (std::min)(band_rows, strip_.height - to_size(top))});
    });
    return area.y - strip_.y;
  }

  [[nodiscard]] tile direct(std::size_t x, std::size_t y) override {
    return ring_.at(to_position(y)).from((x - to_size(strip_.x)) * pixel_size_);
  }

  /// The padding goes too, so that the next pass meets no stale bytes.
  void write(const rect& area, tile pixels) override {
    copy_rows(pixels, direct(area.x, area.y), plan_->padded(area.width) * pixel_size_, area.height);
  }

  const pass* plan_;
  std::size_t pixel_size_;
  row_ring ring_;
  horizontal_pass* filter_ = nullptr;
  tile_source* source_ = nullptr;
  source_area strip_;
};

} // namespace phaseblit::detail
