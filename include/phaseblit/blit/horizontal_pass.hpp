// The horizontal pass, on a band of as many rows as a vector has lanes.
//
// The band is transposed into columns, filtered, and transposed back, a stretch at a time so that
// the columns never leave the first-level cache.
#pragma once

#include "../core/arena.hpp"
#include "pass.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

struct horizontal_layout {
  /// Floats are summed this many taps at a time, to bound their rounding.
  static constexpr std::size_t chunk = 64;

  std::size_t channels = 1;
  /// Outputs in one call of the filter loop, and in one transposition back. The latter makes whole
  /// blocks.
  std::size_t step = 0;
  std::size_t stretch = 0;
  /// Source columns held at once.
  std::size_t capacity = 0;

  horizontal_layout() = default;
  horizontal_layout(const pass& plan, std::size_t channel_count) : channels(channel_count) {
    const loop_table& loops = *plan.loops;
    const std::size_t columns = 8192 / loops.vector_bytes();
    stretch = round_up(columns / channels, loops.block_pixels(channels));
    step = stretch;
    std::size_t window = plan.table.widest(step) * channels;
    while (step > output_group && window > 2 * columns) {
      step = round_up(step / 2, output_group);
      window = plan.table.widest(step) * channels;
    }
    // With room for the overlap of two steps, each column is moved at most once.
    capacity = window + plan.table.taps * channels + 2 * loops.lanes;
  }
};

class horizontal_pass {
public:
  horizontal_pass(const pass& plan, const horizontal_layout& layout, arena& scratch)
      : plan_(&plan), layout_(layout), vector_(plan.loops->vector_bytes()),
        per_square_(plan.kind == arithmetic::pairs && layout.channels == 3
                        ? plan.loops->lanes / 4 * 3
                        : plan.loops->lanes),
        chunked_(plan.kind != arithmetic::pairs && plan.table.taps > horizontal_layout::chunk),
        columns_(scratch.take<std::byte>(saturating_product(layout.capacity, vector_))),
        results_(scratch.take<std::byte>(layout.stretch * layout.channels * vector_)),
        partials_(
            scratch.take<std::byte>(chunked_ ? 2 * layout.step * layout.channels * vector_ : 0)) {}

  /// Filters `rows` rows to outputs [first, first + count). They start at the first output's first
  /// unit, and hold those of `count` rounded up to a whole group.
  void run(std::byte* const* in, std::byte* const* out, std::size_t rows, std::size_t first,
           std::size_t count, lookahead& ahead) {
    // Spare lanes repeat the last row.
    std::array<std::byte*, max_lanes> out_rows;
    for (std::size_t i = 0; i < plan_->loops->lanes; ++i) {
      in_rows_[i] = in[(std::min)(i, rows - 1)];
      out_rows[i] = out[(std::min)(i, rows - 1)];
    }
    ahead_ = &ahead;
    first_unit_ = plan_->table.entries[first].first;
    begin_ = end_ = 0;

    const std::size_t pixel_size = layout_.channels * plan_->output_sample_size();
    for (std::size_t done = 0; done < count; done += layout_.stretch) {
      const std::size_t outputs = (std::min)(layout_.stretch, round_up(count - done, output_group));
      for (std::size_t o = 0; o < outputs; o += layout_.step) {
        filter(first + done + o, (std::min)(layout_.step, outputs - o),
               results_ + o * layout_.channels * vector_);
      }
      plan_->filter().to_rows[plan_->output_index()]({out_rows.data(), done * pixel_size, results_,
                                                      divide_up(outputs * pixel_size, vector_),
                                                      layout_.channels, ahead_});
    }
  }

private:
  /// Slides the window of columns on to hold [first, end).
  void load(std::size_t first, std::size_t end) {
    if (first >= end_) {
      begin_ = end_ = first - first % per_square_;
    } else if (end + per_square_ > begin_ + layout_.capacity) {
      std::memmove(columns_, columns_ + (first - begin_) * vector_, (end_ - first) * vector_);
      begin_ = first;
    }
    if (end > end_) {
      const std::size_t squares = divide_up(end - end_, per_square_);
      plan_->filter().to_columns[layout_.channels - 1]({in_rows_.data(), end_ * 4,
                                                        columns_ + (end_ - begin_) * vector_,
                                                        squares, layout_.channels, ahead_});
      end_ += squares * per_square_;
    }
  }

  void filter(std::size_t first, std::size_t count, std::byte* out) {
    const axis_table& table = plan_->table;
    const std::size_t channels = layout_.channels;
    load((table.entries[first].first - first_unit_) * channels,
         (table.end_unit(first + count) - first_unit_) * channels);
    horizontal_job job{columns_,
                       -to_position((first_unit_ * channels + begin_) * vector_),
                       &table.entries[first],
                       table.words.data(),
                       table.taps,
                       count,
                       out,
                       plan_->scaling,
                       ahead_};
    const horizontal_loop loop = plan_->filter().horizontal[channels - 1];
    if (!chunked_) {
      loop(job);
      return;
    }
    const std::size_t vectors = count * channels;
    std::byte* carry = partials_ + vectors * vector_;
    std::memset(out, 0, vectors * vector_);
    std::memset(carry, 0, vectors * vector_);
    job.out = partials_;
    for (std::size_t tap = 0; tap < table.taps; tap += horizontal_layout::chunk) {
      job.taps = (std::min)(horizontal_layout::chunk, table.taps - tap);
      loop(job);
      plan_->filter().merge(partials_, out, carry, vectors);
      job.weights += job.taps;
      job.offset += to_position(job.taps * channels * vector_);
    }
  }

  const pass* plan_;
  horizontal_layout layout_;
  std::size_t vector_;
  std::size_t per_square_;
  bool chunked_;
  std::byte* columns_;
  std::byte* results_;
  std::byte* partials_;

  std::array<std::byte*, max_lanes> in_rows_{};
  lookahead* ahead_ = nullptr;
  std::size_t first_unit_ = 0;
  /// The columns held, counted from `first_unit_`.
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
};

} // namespace phaseblit::detail
