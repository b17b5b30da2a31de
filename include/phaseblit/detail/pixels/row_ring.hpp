// Rows that are made a few at a time, and held only while they may still be read.
#pragma once

#include "../base/assertions.hpp"
#include "stage.hpp"

#include <algorithm>
#include <concepts>
#include <cstddef>

namespace phaseblit::detail {

class row_ring {
public:
  /// The capacity that lets any `rows` consecutive rows be held at once.
  static constexpr std::size_t capacity_for(std::size_t rows, std::size_t step = band_rows) {
    return round_up(rows - 1, step) + step;
  }

  static constexpr position band_of(position row) { return row & -to_position(band_rows); }

  /// Rows are made `step` at a time, which is a power of two.
  row_ring(std::size_t row_bytes, std::size_t capacity, arena& scratch,
           std::size_t step = band_rows)
      : step_(to_position(step)), capacity_(to_position(capacity)),
        rows_(take_tile(scratch, row_bytes, capacity)) {
    PHASEBLIT_ASSERT(capacity % step == 0);
  }

  void clear() { begin_ = end_ = 0; }

  [[nodiscard]] tile at(position row) const { return rows_.from(0, slot_of(row)); }

  /// Gives the addresses of `count` rows from `first`, with one division for them all.
  void list_rows(position first, std::size_t count, const std::byte** rows) const {
    for (std::size_t i = 0, slot = slot_of(first); i < count; ++i) {
      rows[i] = rows_.row(slot);
      slot = slot + 1 < to_size(capacity_) ? slot + 1 : 0;
    }
  }

  /// How many rows from `row` on lie one after another in memory.
  [[nodiscard]] std::size_t rows_before_wrap(position row) const {
    return to_size(capacity_) - slot_of(row);
  }

  /// Makes sure that `count` rows from `first` are held. `make(top)` must fill a step at `at(top)`.
  template <std::invocable<position> Make>
  void hold(position first, std::size_t count, const Make& make) {
    if (first < begin_ || (first & -step_) > end_) {
      begin_ = end_ = first & -step_;
    }
    for (; end_ < first + to_position(count); end_ += step_) {
      make(end_);
    }
    begin_ = (std::max)(begin_, end_ - capacity_);
    PHASEBLIT_ASSERT(first >= begin_);
  }

private:
  /// A read that straddles the ring's end needs a copy. Starting one band into the ring makes that
  /// half as common when a mip level is halved.
  [[nodiscard]] std::size_t slot_of(position row) const {
    return to_size(wrap(row + step_, capacity_));
  }

  position step_;
  position capacity_;
  tile rows_;
  /// The rows that are held.
  position begin_ = 0;
  position end_ = 0;
};

} // namespace phaseblit::detail
