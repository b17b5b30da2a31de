// One thread's pass over a few levels at once, each fed from the one above while that is in cache.
#pragma once

#include "../pixels/view_source.hpp"
#include "box_stage.hpp"
#include "chain_plan.hpp"
#include "cube_source.hpp"
#include "level_stage.hpp"
#include "streamed_level.hpp"
#include "vectors.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <optional>

namespace phaseblit::detail {

/// A level that is in memory.
template <any_void Void>
struct whole_level {
  held_view<Void> filtered;
  /// The same after anti-ringing, if there was any. Of a summary, the source.
  held_view<Void> second = {};
};

/// What the first level of a sweep reads: the source, or a whole level.
class sweep_input {
public:
  sweep_input(const chain_plan& plan, std::size_t index, tile_source* pixels, arena& scratch,
              bool is_for_fringes = false)
      : head_(pixels) {
    const chain_level& level = plan.levels[index];
    const bool skips = plan.options.skip_non_finite && !level.is_conversion;
    if (level.reads_source && plan.options.normal_map) {
      head_ = &normals_.emplace(plan.normals_in, head_, skips ? plan.loops : nullptr, scratch);
    }
    if (plan.options.slices == slice_kind::cube) {
      const std::size_t side =
          level.reads_source ? plan.source.size.width : plan.levels[index - 1].size.width;
      head_ = &cube_.emplace(
          head_, side, plan.working.channels(),
          is_for_fringes ? std::optional{alpha_index(plan.working)} : std::nullopt, scratch);
    }
  }
  sweep_input(const sweep_input&) = delete;
  sweep_input& operator=(const sweep_input&) = delete;
  ~sweep_input() = default;

  [[nodiscard]] tile_source& source() const { return *head_; }

private:
  std::optional<normal_source> normals_;
  std::optional<cube_source> cube_;
  tile_source* head_;
};

class sweep {
public:
  /// The level at which the sweep that starts at `first` ends.
  static std::size_t last_of(const chain_plan& plan, std::size_t first) {
    while (plan.levels[first].ring_rows != 0) {
      ++first;
    }
    return first;
  }

  sweep(const chain_plan& plan, std::size_t first, const whole_level<const void>& input,
        arena& scratch)
      : plan_(&plan), first_(first), count_(last_of(plan, first) - first + 1) {
    for (std::size_t i = 0; i < count_; ++i) {
      if (plan.levels[first + i].boxed_levels != 0) {
        boxes_.emplace(plan, input.filtered, scratch);
      } else {
        stages_[i].emplace(plan, plan.levels[first + i], input.filtered, scratch);
      }
      if (i + 1 < count_) {
        rings_[i].emplace(plan, plan.levels[first + i], maker(i), scratch);
      }
    }
    if (boxes_) {
      return;
    }
    const chain_level& level = plan.levels[first];
    input_.emplace(plan, first,
                   view_supply{input.filtered}.start(level.steps.decoder(), 0, scratch), scratch);
    const bool defringes_cube = plan.options.slices == slice_kind::cube &&
                                level.steps.has_limiter() && !level.steps.limits_ringing();
    const bool reads_second =
        level.reads_summary ? plan.options.skip_non_finite
                            : !level.reads_source && plan.levels[first - 1].steps.limits_ringing();
    if (reads_second || defringes_cube) {
      const pixel_decoder& decoder = (level.reads_summary ? plan.summary : level.steps).decoder();
      second_input_.emplace(
          plan, first,
          view_supply{defringes_cube ? input.filtered : input.second}.start(decoder, 0, scratch),
          scratch, defringes_cube);
    }
  }
  sweep(const sweep&) = delete;
  sweep& operator=(const sweep&) = delete;
  ~sweep() = default;

  /// Makes `area` of slice `z` of the last level, and the same share of those above it. Unless
  /// `kept` is empty, the last level's working pixels go there.
  template <std::invocable<std::size_t, std::size_t> OutputOf>
  void run(const OutputOf& output_of, const whole_level<void>& kept, const rect& area,
           std::size_t z) {
    const std::size_t last = count_ - 1;
    const std::size_t last_height = plan_->levels[first_ + last].size.height;
    for (std::size_t i = 0; i < count_; ++i) {
      level_output output = output_of(first_ + i, z);
      const std::size_t height = output.stored.whole.height();
      const auto share = [&](std::size_t y) {
        return i == last ? y : (std::min)(height, round_up(y * height / last_height, band_rows));
      };
      output.top = share(area.y);
      output.bottom = share(area.y + area.height);
      if (!stages_[i]) {
        boxes_->open(output_of, output, z);
        continue;
      }
      tile_source& above = i == 0 ? input_->source() : *rings_[i - 1];
      stages_[i]->open(above, second_input_ ? second_input_->source() : above, output, z);
    }
    source_span needed{to_position(area.y), to_position(area.y + area.height)};
    for (std::size_t i = last; i-- > 0;) {
      const level_output& own = maker(i).output();
      needed = pixels_under(plan_->levels[first_ + i + 1].rows_read(needed),
                            own.stored.whole.height(), plan_->blit.edge.y);
      needed = own.top < own.bottom
                   ? joined(needed, {to_position(own.top), to_position(own.bottom)})
                   : needed;
      rings_[i]->open(needed);
    }
    for (std::size_t y = area.y, end = y + area.height; y < end; y += band_rows) {
      const auto rows_of = [&](const held_destination& view) {
        return view.whole.data() != nullptr
                   ? tile{view.addresses().at(0, y, z), view.whole.row_stride()}
                   : tile{};
      };
      maker(last).make({area.x, y, area.width, (std::min)(band_rows, end - y)},
                       {rows_of(kept.filtered), rows_of(kept.second)});
    }
    for (std::size_t i = last; i-- > 0;) {
      rings_[i]->finish();
    }
  }

private:
  level_maker& maker(std::size_t i) {
    return stages_[i] ? static_cast<level_maker&>(*stages_[i]) : *boxes_;
  }

  const chain_plan* plan_;
  std::size_t first_;
  std::size_t count_;

  std::optional<sweep_input> input_;
  std::optional<sweep_input> second_input_;
  /// It takes the place of the first stage.
  std::optional<box_stage> boxes_;
  std::array<std::optional<level_stage>, chain_plan::most_streamed + 1> stages_;
  std::array<std::optional<streamed_level>, chain_plan::most_streamed> rings_;
};

} // namespace phaseblit::detail
