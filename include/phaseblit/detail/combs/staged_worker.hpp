// Runs two engines, one after the other. The image between them is only ever a ring of rows.
#pragma once

#include "../formats/gather.hpp"
#include "../pixels/engine.hpp"
#include "../pixels/row_ring.hpp"
#include "../pixels/step_list.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

struct staged_plan {
  engine first;
  engine second;
  const loop_table* loops = nullptr;
  std::size_t channels = 0;
  extent middle;
  /// In outputs.
  std::size_t strip = 0;
  extent ring;

  /// The part of the middle image that `region` reads, in whole bands.
  [[nodiscard]] rect middle_of(const rect& region) const {
    const source_area read = second.source_of(region);
    const auto within = [](position at, std::size_t low, std::size_t high) {
      return to_size(std::clamp(at, to_position(low), to_position(high)));
    };
    const std::size_t left = within(read.x, 0, middle.width - 1);
    const std::size_t top =
        within(row_ring::band_of(read.y), 0, (middle.height - 1) / band_rows * band_rows);
    const std::size_t bottom = round_up(within(read.bottom(), top + 1, middle.height), band_rows);
    return {left, top, within(read.right(), left + 1, middle.width) - left,
            (std::min)(bottom, middle.height) - top};
  }

  [[nodiscard]] source_area source_of(const rect& region) const {
    return first.source_of(middle_of(region));
  }
};

/// A strip of the middle image. Reading its rows makes them. Beyond the strip it is clamped, and
/// what is read there has no weight.
class middle_strip final : public tile_source, private tile_sink {
public:
  middle_strip(const staged_plan& plan, arena& scratch)
      : plan_(&plan), maker_(plan.first.start(scratch)), pixel_size_(plan.channels * sizeof(float)),
        ring_((plan.ring.width + 2 * block_samples) * pixel_size_, plan.ring.height, scratch) {}

  void open(tile_source& source, const rect& columns, std::size_t z) {
    PHASEBLIT_ASSERT(columns.width <= plan_->ring.width);
    source_ = &source;
    held_ = {columns.x, 0, columns.width, plan_->middle.height};
    z_ = z;
    ring_.clear();
  }

  void read(const source_area& area, tile out) override {
    for (std::size_t y = 0; y < area.height; ++y) {
      const position row =
          std::clamp<position>(area.y + to_position(y), 0, to_position(held_.height) - 1);
      const const_tile pixels = hold(row, 1);
      const position x = area.x - to_position(held_.x);
      if (has_columns(area)) {
        copy_floats(*plan_->loops, pixels.from(to_size(x) * pixel_size_), out.from(0, y),
                    area.width * pixel_size_, 1);
      } else {
        endless_rows{pixels,      to_position(pixel_size_), held_.width,
                     pixel_size_, edge_mode::clamp,         nullptr}
            .gather(x, area.width, 1, out.from(0, y));
      }
    }
  }

  source_lines lines(const source_area& area, tile scratch) override {
    // Loops load whole blocks, and stale bytes in the ring could be slow denormals.
    const source_area padded{area.x, area.y, in_blocks(area.width, plan_->channels), area.height};
    if (has_columns(padded) && area.y >= 0 && to_size(area.y) + area.height <= held_.height &&
        area.height <= (std::min)(ring_.rows_before_wrap(area.y), plan_->ring.height - band_rows)) {
      return {hold(area.y, area.height).from((to_size(area.x) - held_.x) * pixel_size_),
              area.width};
    }
    return tile_source::lines(area, scratch);
  }

private:
  [[nodiscard]] bool has_columns(const source_area& area) const {
    return area.x >= to_position(held_.x) && to_size(area.x) + area.width <= held_.x + held_.width;
  }

  tile hold(position first, std::size_t count) {
    ring_.hold(first, count, [&](position top) {
      const std::size_t rows = (std::min)(band_rows, held_.height - to_size(top));
      maker_.run(*source_, *this, {held_.x, to_size(top), held_.width, rows}, z_);
    });
    return ring_.at(first);
  }

  [[nodiscard]] tile direct(std::size_t x, std::size_t y) override {
    return ring_.at(to_position(y)).from((x - held_.x) * pixel_size_);
  }
  [[nodiscard]] tile final_place(std::size_t x, std::size_t y) override { return direct(x, y); }
  void write(const rect& area, tile pixels) override {
    copy_floats(*plan_->loops, pixels, direct(area.x, area.y), area.width * pixel_size_,
                area.height);
  }

  const staged_plan* plan_;
  engine_worker maker_;
  std::size_t pixel_size_;
  row_ring ring_;
  tile_source* source_ = nullptr;
  rect held_;
  std::size_t z_ = 0;
};

class staged_worker {
public:
  PHASEBLIT_COLD staged_worker(const staged_plan& plan, arena& scratch)
      : plan_(&plan), middle_(plan, scratch), second_(plan.second.start(scratch)) {}

  void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) {
    for_each_strip(region, plan_->strip, [&](const rect& strip) {
      if (!last_.is_carried_on(source, strip)) {
        middle_.open(source, plan_->middle_of(strip), z);
      }
      last_ = {&source, strip};
      for_each_tile(strip, strip.width,
                    [&](const rect& band) { second_.run(middle_, sink, band, z); });
    });
  }

private:
  const staged_plan* plan_;
  middle_strip middle_;
  engine_worker second_;
  finished_strip last_;
};

} // namespace phaseblit::detail
