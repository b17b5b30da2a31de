// The pass along z: each row of an output slice starts as a blend of that row in several slices.
#pragma once

#include "../core/arena.hpp"
#include "pass.hpp"
#include "row_pool.hpp"
#include "rows.hpp"
#include "view_reader.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

class depth_pass final : public row_source {
public:
  depth_pass(const pass& plan, view_reader& slices, std::size_t channels, std::size_t most_pixels,
             arena& scratch)
      : plan_(&plan), slices_(&slices), channels_(channels),
        rows_(plan.table.taps != 0 ? chunk + 2 : 0, most_pixels * channels * sizeof(float),
              scratch) {}

  void seek(std::size_t output_slice) { entry_ = plan_->table.entries[output_slice]; }

  void select(position x, std::size_t pixels) override {
    slices_->select(x, pixels);
    blocks_ = pixels * channels_ / plan_->loops->block();
  }

  void read(position y, std::byte* out) override {
    const std::size_t taps = plan_->table.taps;
    if (taps <= chunk) {
      blend(y, 0, taps, out);
      return;
    }
    std::byte* partial = rows_[chunk];
    std::byte* carry = rows_[chunk + 1];
    std::memset(out, 0, 4 * blocks_ * plan_->loops->vector_bytes());
    std::memset(carry, 0, 4 * blocks_ * plan_->loops->vector_bytes());
    for (std::size_t tap = 0; tap < taps; tap += chunk) {
      blend(y, tap, (std::min)(chunk, taps - tap), partial);
      plan_->filter().merge(partial, out, carry, 4 * blocks_);
    }
  }

private:
  static constexpr std::size_t chunk = 12;

  void blend(position y, std::size_t first_tap, std::size_t taps, std::byte* out) {
    std::array<const std::byte*, chunk> lines;
    for (std::size_t i = 0; i < taps; ++i) {
      slices_->seek(plan_->table.position_of(entry_.first + first_tap + i));
      slices_->read(y, rows_[i]);
      lines[i] = rows_[i];
    }
    const row_task task{lines.data(), plan_->table.words.data() + entry_.words + first_tap, taps,
                        out};
    lookahead none;
    plan_->filter().vertical[0]({&task, 1, blocks_, {}, &none});
  }

  const pass* plan_;
  view_reader* slices_;
  std::size_t channels_;
  row_pool rows_;
  table_entry entry_{};
  std::size_t blocks_ = 0;
};

} // namespace phaseblit::detail
