// The pass along z: each tile of an output slice starts as a blend of that tile in several slices.
#pragma once

#include "../core/arena.hpp"
#include "pass.hpp"
#include "stage.hpp"
#include "view_reader.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

class depth_pass final : public tile_source {
public:
  depth_pass(const pass& plan, view_reader& slices, arena& scratch)
      : plan_(&plan), slices_(&slices), width_(2 * tile_pixels(plan.channels)),
        row_bytes_(width_ * plan.input_pixel_size()),
        layers_(take_tile(scratch, rows * row_bytes_, plan.table.taps != 0 ? chunk + 3 : 0)) {}

  void seek(std::size_t output_slice) { entry_ = plan_->table.entries[output_slice]; }

  void read(const patch& area, tile out) override {
    for (std::size_t y = 0; y < area.height; y += rows) {
      for (std::size_t x = 0; x < area.width; x += width_) {
        const patch piece{area.x + to_position(x), area.y + to_position(y),
                          (std::min)(width_, area.width - x), (std::min)(rows, area.height - y)};
        const std::size_t bytes = piece.width * plan_->input_pixel_size();
        copy_each<0>({{blend(piece), to_position(bytes)},
                      0,
                      out.from(x * plan_->input_pixel_size(), y),
                      0,
                      bytes,
                      1,
                      piece.height});
      }
    }
  }

private:
  static constexpr std::size_t chunk = 12;
  static constexpr std::size_t rows = 4;

  /// Each slice's piece is packed into one line, so the vertical loop can blend them.
  const std::byte* blend(const patch& piece) {
    const std::size_t taps = plan_->table.taps;
    const std::size_t row_bytes = piece.width * plan_->input_pixel_size();
    const std::size_t bytes = row_bytes * piece.height;
    const tile partial = layers_.from(0, chunk);
    std::byte* total = partial.row(1);
    std::byte* carry = partial.row(2);
    if (taps > chunk) {
      std::memset(total, 0, bytes);
      std::memset(carry, 0, bytes);
    }
    for (std::size_t first = 0; first < taps; first += chunk) {
      const row_task task{plan_->table.words.data() + entry_.words + first, 0,
                          static_cast<std::uint32_t>((std::min)(chunk, taps - first))};
      for (std::size_t i = 0; i < task.taps; ++i) {
        slices_->seek(plan_->table.position_of(entry_.first + first + i));
        slices_->read(piece, {layers_.row(i), to_position(row_bytes)});
      }
      plan_->filter().vertical[0]({layers_, &task, 1, bytes / sizeof(float), partial, {}, {}});
      if (taps > chunk) {
        plan_->filter().merge(partial.data, total, carry, bytes);
      }
    }
    return taps > chunk ? total : partial.data;
  }

  const pass* plan_;
  view_reader* slices_;
  std::size_t width_;
  std::size_t row_bytes_;
  tile layers_;
  table_entry entry_{};
};

} // namespace phaseblit::detail
