// Cuts the destination into regions for threads.
#pragma once

#include "../../core/extent.hpp"
#include "arena.hpp"
#include "arithmetic.hpp"
#include "threads.hpp"

#include <algorithm>
#include <concepts>
#include <cstddef>

namespace phaseblit::detail {

/// Bands of rows, or of columns if there are too few rows. Each region repeats a little work at its
/// start, so there are more regions than threads only while they stay large.
class partition {
public:
  /// With `is_uneven`, it cuts thin bands, which even out the work.
  partition(const rect& area, std::size_t slices, std::size_t threads, bool is_uneven = false)
      : area_(area),
        by_rows_(is_uneven || area.height >= 16 * threads || area.height >= area.width) {
    const std::size_t length = by_rows_ ? area.height : area.width;
    const std::size_t least = divide_up(threads, slices);
    const std::size_t regions =
        least == 1 ? 1 : least * std::clamp<std::size_t>(length / (256 * least), 1, 4);
    step_ = divide_up(length, regions);
    step_ = step_ > 64 ? round_up(step_, 16) : step_;
    step_ = is_uneven && threads > 1 ? 32 : step_;
    count_ = divide_up(length, step_);
  }

  [[nodiscard]] std::size_t size() const { return count_; }

  rect operator[](std::size_t index) const {
    const std::size_t start = index * step_;
    if (by_rows_) {
      return {area_.x, area_.y + start, area_.width, (std::min)(step_, area_.height - start)};
    }
    return {area_.x + start, area_.y, (std::min)(step_, area_.width - start), area_.height};
  }

private:
  rect area_;
  bool by_rows_;
  std::size_t step_ = 1;
  std::size_t count_ = 0;
};

/// Calls `work(scratch, region, z)` for each region of each slice. Each thread has `worker_bytes`
/// of `scratch`.
template <std::invocable<arena&, rect, std::size_t> Work>
void run_regions(const partition& regions, std::size_t slices, std::size_t threads,
                 std::byte* scratch, std::size_t worker_bytes, const Work& work) {
  run_jobs(threads, regions.size() * slices, [&](std::size_t worker, std::size_t job) {
    arena space{scratch + worker * worker_bytes};
    work(space, regions[job % regions.size()], job / regions.size());
  });
}

} // namespace phaseblit::detail
