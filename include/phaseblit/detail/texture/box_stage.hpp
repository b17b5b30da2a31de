// Makes the first levels of a box chain of linear bytes together, in integers, which is exact.
#pragma once

#include "../pixels/view_source.hpp"
#include "../pixels/view_writer.hpp"
#include "chain_plan.hpp"
#include "level_stage.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

namespace phaseblit::detail {

/// It stands for the last of its levels. It stores the same share of those above.
class box_stage final : public level_maker {
public:
  box_stage(const chain_plan& plan, const held_source& source, arena& scratch)
      : plan_(&plan), count_(plan.boxes.count), channels_(plan.working.channels()),
        source_(view_supply{source}.start(plan.boxes.decoder, 0, scratch)),
        staging_(take_tile(scratch, 2 * row_samples, std::size_t{1} << count_)),
        bytes_(take_tile(scratch, row_samples, std::size_t{1} << (count_ - 1))),
        exact_{take_tile(scratch, 2 * row_samples, std::size_t{1} << (count_ - 1)),
               take_tile(scratch, 2 * row_samples, std::size_t{1} << (count_ - 2))} {
    for (std::size_t i = 0; i < count_; ++i) {
      writers_[i].emplace(plan.boxes.encoder, scratch);
    }
  }

  template <std::invocable<std::size_t, std::size_t> OutputOf>
  void open(const OutputOf& output_of, const level_output& last, std::size_t z) {
    output_ = last;
    source_->seek(to_position(z));
    for (std::size_t i = 0; i < count_; ++i) {
      writers_[i]->open(output_of(i, z).stored);
    }
  }

  void make(const rect& band, kept_rows kept) override {
    const std::size_t block = block_pixels(channels_);
    const std::size_t most = row_samples / channels_ >> (count_ - 1);
    for (std::size_t y = 0; y < band.height; ++y) {
      // A block that reaches past the edge is a tile of its own, so that the rest is read in place.
      for (std::size_t x = band.x, width = 0; x < band.x + band.width; x += width) {
        const std::size_t left = band.x + band.width - x;
        width = left < block ? left : (std::min)(most, left & ~(block - 1));
        const const_tile means = store_levels({x, band.y + y, width, 1});
        if (kept.filtered.data != nullptr) {
          keep(means, kept.filtered.from(x * plan_->working.pixel_size(), y), width);
        }
      }
    }
  }

private:
  /// Of a tile, in the first level. Its exact means then fit the nearest cache.
  static constexpr std::size_t row_samples = 2048;

  /// Returns the exact means of `last`, in the form `i16`.
  const_tile store_levels(const rect& last) {
    const auto scaled = [&](std::size_t by) {
      return rect{last.x << by, last.y << by, last.width << by, last.height << by};
    };
    const rect read = scaled(count_);
    const_tile in = source_->whole_lines({to_position(read.x), to_position(read.y),
                                          2 * in_blocks(read.width / 2, channels_), read.height},
                                         staging_);
    for (std::size_t i = 0; i < count_; in = exact_[i++ % 2]) {
      const rect area = scaled(count_ - 1 - i);
      const auto average = [&](tile bytes) {
        (i == 0 ? plan_->boxes.loops->from_bytes : plan_->boxes.loops->from_exact)(
            {in, bytes, exact_[i % 2], in_blocks(area.width, channels_) * channels_, area.height,
             channels_, i + 1 == count_});
      };
      if (last.y >= output_.top && last.y < output_.bottom) {
        write_through(*writers_[i], area, channels_, bytes_, average);
      } else {
        average(bytes_);
      }
    }
    return in;
  }

  void keep(const_tile means, tile row, std::size_t width) const {
    const std::size_t padded = in_blocks(width, channels_);
    plan_->loops->codec.load_fixed(
        {means, padded == width ? row : staging_, padded * channels_, 1, &no_context});
    if (padded != width) {
      copy_rows(staging_, row, width * plan_->working.pixel_size(), 1);
    }
  }

  const chain_plan* plan_;
  std::size_t count_;
  std::size_t channels_;
  tile_source* source_;
  tile staging_;
  tile bytes_;
  /// The levels take turns.
  std::array<tile, 2> exact_;
  std::array<std::optional<view_writer>, box_plan::most_levels> writers_;
};

} // namespace phaseblit::detail
