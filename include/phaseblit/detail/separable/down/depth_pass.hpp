// The pass along z: each tile of an output slice starts as a blend of that tile in several slices.
#pragma once

#include "../../base/arena.hpp"
#include "../../formats/gather.hpp"
#include "../../pixels/stage.hpp"
#include "../pass.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

class depth_pass final : public tile_source {
public:
  depth_pass(const pass& plan, arena& scratch)
      : plan_(&plan), width_(4 * block_pixels(plan.channels)),

        layers_(take_tile(scratch, rows * width_ * plan.input_pixel_size(), chunk + 3)) {}

  tile_source& over(tile_source& slices) {
    slices_ = &slices;
    return *this;
  }

  void seek(position z) override { entry_ = plan_->table.entries[to_size(z)]; }

  void read(const source_area& area, tile out) override {
    for_each_part(area, {width_, rows}, [&](const source_area& part, std::size_t x, std::size_t y) {
      const std::size_t bytes = plan_->padded(part.width) * plan_->input_pixel_size();
      copy_rows({blend(part), to_position(bytes)}, out.from(x * plan_->input_pixel_size(), y),
                bytes, part.height);
    });
  }

private:
  static constexpr std::size_t chunk = 12;
  static constexpr std::size_t rows = 4;

  /// Each slice's tile is packed into one line, so the vertical loop can blend them.
  const std::byte* blend(const source_area& tile_area) {
    const std::size_t taps = plan_->table.taps;
    const std::size_t row_bytes = plan_->padded(tile_area.width) * plan_->input_pixel_size();
    const std::size_t bytes = row_bytes * tile_area.height;
    const tile partial = layers_.from(0, chunk);
    std::byte* total = partial.row(1);
    std::byte* carry = partial.row(2);

    for (std::size_t first = 0; first < taps; first += chunk) {
      const row_task task{plan_->table.words.data() + entry_.words + first, 0,
                          static_cast<std::uint32_t>((std::min)(chunk, taps - first))};
      for (std::size_t i = 0; i < task.taps; ++i) {
        slices_->seek(plan_->table.position_of(entry_.first + first + i));
        slices_->read(tile_area, {layers_.row(i), to_position(row_bytes)});
      }
      plan_->filter().vertical(
          {layers_, &task, 1, bytes / sizeof(float), partial, sample_form::f32, plan_->scaling});
      if (taps > chunk) {
        plan_->merge(first == 0, partial.data, total, carry, bytes);
      }
    }
    return taps > chunk ? total : partial.data;
  }

  const pass* plan_;
  tile_source* slices_ = nullptr;
  std::size_t width_;

  tile layers_;
  table_entry entry_{};
};

} // namespace phaseblit::detail
