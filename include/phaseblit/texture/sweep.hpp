// One thread's pass over a few levels at once, each fed from the one above while that is in cache.
#pragma once

#include "../blit/view_reader.hpp"
#include "chain_plan.hpp"
#include "cube_source.hpp"
#include "level_ring.hpp"
#include "level_stage.hpp"
#include "vectors.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <optional>

namespace phaseblit::detail {

class sweep {
public:
  /// The level at which the sweep that starts at `first` ends.
  static std::size_t last_of(const chain_plan& plan, std::size_t first) {
    while (plan.levels[first].ring_rows != 0) {
      ++first;
    }
    return first;
  }

  sweep(const chain_plan& plan, std::size_t first, arena& scratch)
      : plan_(&plan), first_(first), count_(last_of(plan, first) - first + 1),
        reader_(plan.levels[first].reads_source ? plan.source_decoder : plan.working_decoder,
                scratch),
        head_(&reader_) {
    const chain_level& level = plan.levels[first];
    if (plan.options.normal_map && level.reads_source) {
      head_ = &normals_.emplace(plan.normals_in, *head_, scratch);
    }
    if (plan.options.slices == slice_kind::cube) {
      const std::size_t side =
          level.reads_source ? plan.source.size.width : plan.levels[first - 1].size.width;
      head_ = &cube_.emplace(*head_, side, plan.working.channels(), level.filter.reach(), scratch);
    }
    for (std::size_t i = 0; i < count_; ++i) {
      stages_[i].emplace(plan, plan.levels[first + i], scratch);
      if (i + 1 < count_) {
        rings_[i].emplace(plan, plan.levels[first + i], *stages_[i], scratch);
      }
    }
  }
  sweep(const sweep&) = delete;
  sweep& operator=(const sweep&) = delete;
  ~sweep() = default;

  /// Makes `area` of slice `z` of the last level, and the same share of those above it. Unless
  /// `kept` is empty, the last level's working pixels go there.
  template <std::invocable<std::size_t, std::size_t> OutputOf>
  void run(const const_image_view& input, const OutputOf& output_of, const image_view& kept,
           const rect& area, std::size_t z) {
    reader_.open(input);
    const std::size_t last = count_ - 1;
    const std::size_t last_height = plan_->levels[first_ + last].size.height;
    for (std::size_t i = 0; i < count_; ++i) {
      level_output output = output_of(first_ + i, z);
      const std::size_t height = output.stored.height();
      const auto share = [&](std::size_t y) {
        return i == last ? y : (std::min)(height, round_up(y * height / last_height, band_rows));
      };
      output.top = share(area.y);
      output.bottom = share(area.y + area.height);
      stages_[i]->open(i == 0 ? *head_ : *rings_[i - 1], output, z);
      if (i < last) {
        rings_[i]->open();
      }
    }
    for (std::size_t y = area.y, end = y + area.height; y < end; y += band_rows) {
      stages_[last]->make({area.x, y, area.width, (std::min)(band_rows, end - y)},
                          kept.data() != nullptr ? tile{kept.at(0, y, z), kept.row_stride()}
                                                 : tile{});
    }
    for (std::size_t i = last; i-- > 0;) {
      rings_[i]->finish();
    }
  }

private:
  const chain_plan* plan_;
  std::size_t first_;
  std::size_t count_;
  view_reader reader_;
  std::optional<normal_source> normals_;
  std::optional<cube_source> cube_;
  tile_source* head_;
  std::array<std::optional<level_stage>, chain_plan::most_streamed + 1> stages_;
  std::array<std::optional<level_ring>, chain_plan::most_streamed> rings_;
};

} // namespace phaseblit::detail
