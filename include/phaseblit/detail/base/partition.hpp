// Cuts a region into pieces for threads.
#pragma once

#include "../../core/extent.hpp"
#include "arena.hpp"
#include "arithmetic.hpp"
#include "threads.hpp"

#include <algorithm>
#include <concepts>
#include <cstddef>

namespace phaseblit::detail {

/// Bands of rows, or of columns if there are too few rows. Each piece repeats a little work at its
/// start, so there are more pieces than threads only while they stay large.
class partition {
public:
  partition(const rect& area, std::size_t slices, std::size_t threads)
      : area_(area), by_rows_(area.height >= 16 * threads || area.height >= area.width) {
    const std::size_t length = by_rows_ ? area.height : area.width;
    const std::size_t least = divide_up(threads, slices);
    const std::size_t pieces =
        least == 1 ? 1 : least * std::clamp<std::size_t>(length / (256 * least), 1, 4);
    step_ = divide_up(length, pieces);
    step_ = step_ > 64 ? round_up(step_, 16) : step_;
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

/// Calls `work(scratch, piece, z)` for each piece of each slice. Each thread has `worker_bytes` of
/// `scratch`.
template <std::invocable<arena&, rect, std::size_t> Work>
void run_pieces(const rect& area, std::size_t slices, std::size_t threads, std::byte* scratch,
                std::size_t worker_bytes, const Work& work) {
  const partition pieces{area, slices, threads};
  run_jobs(threads, pieces.size() * slices, [&](std::size_t worker, std::size_t job) {
    arena space{scratch + worker * worker_bytes};
    work(space, pieces[job % pieces.size()], job / pieces.size());
  });
}

/// The same over a whole image, with scratch that it allocates.
template <std::invocable<arena&, rect, std::size_t> Work>
status run_over(extent size, const blit_options& options, std::size_t worker_bytes,
                const Work& work) {
  const std::size_t threads = thread_count(options.threads);
  buffer<std::byte> scratch;
  const status allocated =
      scratch.allocate(saturating_product(threads, worker_bytes), options.memory);
  if (allocated) {
    run_pieces({0, 0, size.width, size.height}, size.depth, threads, scratch.data(), worker_bytes,
               work);
  }
  return allocated;
}

} // namespace phaseblit::detail
