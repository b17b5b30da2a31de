// The vertical pass: lines stream through a ring, and rows come out in order.
//
// A line is a unit of the axis table: one row of floats, or two interleaved rows of integers.
#pragma once

#include "../core/arena.hpp"
#include "pass.hpp"
#include "row_pool.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

class line_feed {
public:
  /// Fills `count` lines, from unit `first` on.
  virtual void feed(std::size_t first, std::size_t count, std::byte* const* lines) = 0;

protected:
  line_feed() = default;
  line_feed(const line_feed&) = default;
  line_feed& operator=(const line_feed&) = default;
  ~line_feed() = default;
};

/// How the pass holds its lines. This depends on the table alone, as the rounding of sums does.
///
/// Usually the ring holds every line that a few rows need. A tall footprint would not fit the cache
/// that way, so it is summed a chunk of lines at a time into each row that the chunk touches.
struct vertical_layout {
  static constexpr std::size_t batch = 4;
  static constexpr std::size_t chunk = 32;

  /// Rows made in one call of the loop.
  std::size_t rows_at_once = 1;
  /// Lines that must be in the ring together.
  std::size_t lines = chunk;
  /// Rows with a sum under way. 0 unless the footprint is tall.
  std::size_t open_rows = 0;

  vertical_layout() = default;
  explicit vertical_layout(const axis_table& table) {
    if (table.taps <= chunk * 3 / 2) {
      // Rows that skip lines, as `nearest` does, share none.
      rows_at_once = table.widest(batch) <= batch * table.taps ? batch : 1;
      lines = table.widest(rows_at_once);
      return;
    }
    for (std::size_t o = 0, reached = 0; o < table.outputs; ++o) {
      while (reached < table.outputs &&
             table.entries[reached].first < table.end_unit(o + 1) + chunk) {
        ++reached;
      }
      open_rows = (std::max)(open_rows, reached - o);
    }
  }

  [[nodiscard]] std::size_t rows_held() const { return lines + 2 * open_rows; }
};

class vertical_pass {
public:
  /// The feed fills up to `feed_lines` lines at once, each of up to `most_samples` words.
  vertical_pass(const pass& plan, const vertical_layout& layout, std::size_t feed_lines,
                std::size_t most_samples, arena& scratch)
      : plan_(&plan), layout_(layout), feed_lines_(feed_lines),
        capacity_(layout.lines + feed_lines - 1), ring_(capacity_, 4 * most_samples, scratch),
        slots_(scratch.take<std::byte*>(2 * capacity_)),
        totals_(2 * layout.open_rows, 4 * most_samples, scratch),
        partials_(layout.open_rows != 0 ? vertical_layout::batch : 0, 4 * most_samples, scratch) {}

  /// Begins a run of rows [first, end) that are `blocks` blocks wide.
  void start(std::size_t first, std::size_t end, std::size_t blocks, line_feed& source,
             lookahead& ahead) {
    // Twice over, so that any run of lines is a run of slots.
    for (std::size_t i = 0; i < capacity_; ++i) {
      slots_[i] = slots_[i + capacity_] = ring_[i];
    }
    source_ = &source;
    ahead_ = &ahead;
    blocks_ = blocks;
    next_row_ = opened_ = first;
    end_row_ = end;
    fed_ = summed_ = 0;
  }

  /// Makes the next `count` rows.
  void produce(std::size_t count, std::byte* const* rows) {
    for (std::size_t done = 0; done < count; done += layout_.rows_at_once) {
      if (layout_.open_rows == 0) {
        gather((std::min)(layout_.rows_at_once, count - done), rows + done);
      } else {
        accumulate(rows[done]);
      }
    }
  }

private:
  using task_list = std::array<row_task, vertical_layout::batch>;

  void load(std::size_t first, std::size_t end) {
    const std::size_t last_needed = plan_->table.end_unit(end_row_);
    for (fed_ = (std::max)(fed_, first); fed_ < end;) {
      const std::size_t count = (std::min)(feed_lines_, last_needed - fed_);
      source_->feed(fed_, count, slots_ + fed_ % capacity_);
      fed_ += count;
    }
  }

  /// The part of `row`'s sum that falls in units [first, end).
  [[nodiscard]] row_task task_for(std::size_t row, std::size_t first, std::size_t end,
                                  std::byte* out) const {
    const axis_table& table = plan_->table;
    const table_entry entry = table.entries[row];
    first = (std::max<std::size_t>)(first, entry.first);
    end = (std::min)(end, entry.first + table.taps);
    const std::uint32_t* weights = table.words.data() + entry.words + (first - entry.first);
    while (end > first + 1 && weights[end - first - 1] == 0) {
      --end;
    }
    return {slots_ + first % capacity_, weights, end - first, out};
  }

  void gather(std::size_t count, std::byte* const* rows) {
    const std::size_t first = plan_->table.entries[next_row_].first;
    const std::size_t end = plan_->table.end_unit(next_row_ + count);
    load(first, end);
    task_list tasks;
    for (std::size_t i = 0; i < count; ++i) {
      tasks[i] = task_for(next_row_++, first, end, rows[i]);
    }
    plan_->filter().vertical[plan_->output_index()](
        {tasks.data(), count, blocks_, plan_->scaling, ahead_});
  }

  [[nodiscard]] std::byte* total_of(std::size_t row) const {
    return totals_[row % layout_.open_rows * 2];
  }
  [[nodiscard]] std::byte* carry_of(std::size_t row) const {
    return totals_[row % layout_.open_rows * 2 + 1];
  }

  void accumulate(std::byte* out) {
    const axis_table& table = plan_->table;
    while (summed_ < table.end_unit(next_row_ + 1)) {
      // Chunks end at fixed units, so that a sum does not depend on where its tile starts.
      const std::size_t first = (std::max<std::size_t>)(summed_, table.entries[next_row_].first);
      summed_ = (std::min)(round_up(first + 1, vertical_layout::chunk), table.end_unit(end_row_));
      sum_chunk(first, summed_);
    }
    plan_->filter().narrow[plan_->output_index()](total_of(next_row_++), out, blocks_,
                                                  plan_->scaling);
  }

  void sum_chunk(std::size_t first, std::size_t end) {
    const filter_loops& loops = plan_->filter();
    const std::size_t vectors = 4 * blocks_;
    load(first, end);
    for (; opened_ < end_row_ && plan_->table.entries[opened_].first < end; ++opened_) {
      std::memset(total_of(opened_), 0, vectors * plan_->loops->vector_bytes());
      std::memset(carry_of(opened_), 0, vectors * plan_->loops->vector_bytes());
    }
    for (std::size_t row = next_row_; row < opened_; row += vertical_layout::batch) {
      const std::size_t count = (std::min)(vertical_layout::batch, opened_ - row);
      task_list tasks;
      for (std::size_t i = 0; i < count; ++i) {
        tasks[i] = task_for(row + i, first, end, partials_[i]);
      }
      loops.vertical[0]({tasks.data(), count, blocks_, {}, ahead_});
      for (std::size_t i = 0; i < count; ++i) {
        loops.merge(partials_[i], total_of(row + i), carry_of(row + i), vectors);
      }
    }
  }

  const pass* plan_;
  vertical_layout layout_;
  std::size_t feed_lines_;
  std::size_t capacity_;
  row_pool ring_;
  std::byte** slots_;
  row_pool totals_;
  row_pool partials_;

  line_feed* source_ = nullptr;
  lookahead* ahead_ = nullptr;
  std::size_t blocks_ = 0;
  std::size_t next_row_ = 0;
  std::size_t end_row_ = 0;
  /// Rows below this have a sum under way; units below these have been fed, and summed.
  std::size_t opened_ = 0;
  std::size_t fed_ = 0;
  std::size_t summed_ = 0;
};

} // namespace phaseblit::detail
