// Cuts the destination into regions for threads.
#pragma once

#include "../../core/extent.hpp"
#include "arena.hpp"
#include "arithmetic.hpp"
#include "team.hpp"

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

/// The scratch of a team. Each worker has `bytes_each` of its own.
struct worker_scratch {
  std::byte* all = nullptr;
  std::size_t bytes_each = 0;

  arena operator[](std::size_t worker) const { return arena{all + worker * bytes_each}; }
};

/// Calls `work(scratch, region, z)` for each region of each slice.
template <std::invocable<arena&, rect, std::size_t> Work>
status run_regions(team& crew, std::size_t workers, const partition& regions, std::size_t slices,
                   const worker_scratch& scratch, const Work& work) {
  return crew.share(workers, regions.size() * slices, [&](std::size_t worker, std::size_t job) {
    arena space = scratch[worker];
    work(space, regions[job % regions.size()], job / regions.size());
  });
}

/// For work that needs no scratch, and no more than its own pixels. It calls `work(rows, z)` for
/// bands of about a quarter of a million pixels.
template <std::invocable<rect, std::size_t> Work>
status run_bands(team& crew, const extent& size, const Work& work) {
  const std::size_t rows = divide_up(std::size_t{1} << 18, size.width);
  const std::size_t bands = divide_up(size.height, rows);
  // Such work is about as quick as a copy.
  const std::size_t workers = crew.workers_for(size.width * size.height * size.depth / 4);
  return crew.share(workers, bands * size.depth, [&](std::size_t /*worker*/, std::size_t job) {
    const std::size_t top = job % bands * rows;
    work(rect{0, top, size.width, (std::min)(rows, size.height - top)}, job / bands);
  });
}

} // namespace phaseblit::detail
