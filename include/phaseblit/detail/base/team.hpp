// The workers of one call, and its progress.
#pragma once

#include "arithmetic.hpp"
#include "counter.hpp"
#include "execution.hpp"
#include "worker_pool.hpp"

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>

namespace phaseblit::detail {

static_assert(most_workers == max_threads);

inline constexpr status was_cancelled{status_code::cancelled, "the call was cancelled"};

/// A call makes one, and runs all its steps on it. Without an executor it starts threads of its
/// own, when a step first needs them.
class team {
public:
  /// `instead`, unless it is empty, takes the place of the progress in `how`.
  PHASEBLIT_COLD explicit team(const execution& how, const progress& instead = {})
      : how_(how), size_(how.thread_count()) {
    how_.progress = instead ? instead : how.progress;
  }
  team(const team&) = delete;
  team& operator=(const team&) = delete;

  PHASEBLIT_COLD ~team() {
    if (reported_ >= 0 && !is_cancelled()) {
      how_.progress(1);
    }
  }

  [[nodiscard]] std::size_t workers() const { return size_; }
  [[nodiscard]] simd_level simd() const { return how_.simd; }

  /// How many are worth waking for a step that reads and writes so many pixels.
  [[nodiscard]] std::size_t workers_for(std::size_t pixels) const {
    const std::size_t least = how_.executor || own_ ? 1 << 14 : 1 << 17;
    return std::clamp<std::size_t>(pixels / least, 1, size_);
  }

  /// How many regions such a step needs at least. A watched one has enough to report now and then.
  [[nodiscard]] std::size_t regions_for(std::size_t pixels) const {
    return (std::max)(workers_for(pixels),
                      is_watched() ? (std::min<std::size_t>)(pixels >> 20, 64) : 0);
  }

  /// What runs from now on is the next `share` of the call. Until it is called, a step is all of
  /// it.
  team& next(double share) {
    step_start_ = step_end_;
    step_share_ = share;
    step_end_ += share;
    return *this;
  }

  team& rest() { return next(1 - step_end_); }

  /// For an inner call, which then has these workers, and is the present step.
  [[nodiscard]] execution lend() {
    execution lent = how_;
    lent.executor = size_ > 1 ? executor{*this} : executor{};
    lent.threads = 1;
    lent.progress = is_watched() ? [this](double done) { return report(done); } : progress{};
    return lent;
  }

  /// Calls `work(worker, job)` once for each job, unless the call is cancelled. A worker's number
  /// is below `workers`, and no two jobs have the same one at once.
  template <std::invocable<std::size_t, std::size_t> Work>
  status share(std::size_t workers, std::size_t jobs, const Work& work) {
    return share(workers, jobs, &work, [](const void* own, std::size_t worker, std::size_t job) {
      (*static_cast<const Work*>(own))(worker, job);
    });
  }

  /// As a job system. Only the thread that made the team may call it.
  PHASEBLIT_COLD void run(std::size_t count, task_list tasks) {
    if (count <= 1 || how_.executor) {
      (count <= 1 ? executor{} : how_.executor).run(count, tasks);
      return;
    }
    worker_pool& pool = own_ ? *own_ : own_.emplace();
    pool.start(count);
    pool.run(count, tasks);
  }

private:
  using job_function = void (*)(const void* work, std::size_t worker, std::size_t job);

  struct queue {
    team* owner;
    std::size_t jobs;
    const void* work;
    job_function call;
    counter taken{0};
    counter done{0};
  };

  PHASEBLIT_COLD status share(std::size_t workers, std::size_t jobs, const void* work,
                              job_function call) {
    queue all{this, jobs, work, call};
    if (jobs != 0 && report(0)) {
      run((std::min)({workers, jobs, size_}), {drain, &all});
    }
    return fail_unless(all.done.value() == jobs, was_cancelled);
  }

  PHASEBLIT_COLD static void drain(void* data, std::size_t worker) {
    auto& all = *static_cast<queue*>(data);
    for (std::size_t job = 0;
         !all.owner->is_cancelled() && (job = all.taken.increment()) < all.jobs;) {
      all.call(all.work, worker, job);
      all.owner->report(to_double(all.done.increment() + 1) / to_double(all.jobs));
    }
  }

  [[nodiscard]] bool is_watched() const { return static_cast<bool>(how_.progress); }
  [[nodiscard]] bool is_cancelled() const { return refusals_.value() != 0; }

  /// `done` is a share of the present step. The caller sees only shares that rise. It returns
  /// whether to go on.
  PHASEBLIT_COLD bool report(double done) {
    if (!is_watched()) {
      return true;
    }
    reporting_.lock();
    // Only the end of the call is reported as 1.
    const double of_all = (std::min)(step_start_ + done * step_share_, 0.999);
    if (of_all > reported_ && !is_cancelled() && !how_.progress(reported_ = of_all)) {
      refusals_.increment();
    }
    reporting_.unlock();
    return !is_cancelled();
  }

  execution how_;
  std::size_t size_;
  std::optional<worker_pool> own_;
  double step_start_ = 0;
  double step_share_ = 1;
  double step_end_ = 0;
  double reported_ = -1;
  counter refusals_{0};
  system_mutex reporting_;
};

} // namespace phaseblit::detail
