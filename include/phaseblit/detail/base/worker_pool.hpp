// Threads that wait for batches of numbered tasks.
#pragma once

#include "../../core/executor.hpp"
#include "counter.hpp"
#include "linkage.hpp"
#include "threads.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

inline constexpr std::size_t most_workers = 256;

/// Whoever gives it a batch also works on that batch, so it needs no free thread to make progress.
/// That is why a task may give it a batch of its own.
class worker_pool {
public:
  worker_pool() = default;
  worker_pool(const worker_pool&) = delete;
  worker_pool& operator=(const worker_pool&) = delete;

  PHASEBLIT_COLD ~worker_pool() {
    lock();
    is_ending_ = true;
    unlock_and_raise(posted_);
    for (std::size_t i = 0; i < started_; ++i) {
      join_thread(threads_[i]);
    }
  }

  /// Starts threads until it has so many workers, the caller included. Only its owner may call
  /// this.
  PHASEBLIT_COLD void start(std::size_t workers) {
    while (started_ + 1 < workers && started_ < threads_.size() &&
           start_thread<serve>(threads_[started_], this)) {
      ++started_;
    }
  }

  [[nodiscard]] std::size_t workers() const { return started_ + 1; }

  PHASEBLIT_COLD void run(std::size_t count, task_list tasks) {
    batch own{tasks, count, count, running_batch()};
    lock();
    own.older = newest_;
    newest_ = &own;
    changed_.count.increment();
    unlock_and_raise(posted_);
    changed_.condition.notify_all();
    lock();
    // While it waits, it helps with the batches of its own tasks. Any other might keep it too long.
    while (own.unfinished != 0) {
      work_or_wait(&own, changed_);
    }
    batch** link = &newest_;
    while (*link != &own) {
      link = &(*link)->older;
    }
    *link = own.older;
    mutex_.unlock();
  }

private:
  struct batch {
    task_list tasks;
    std::size_t count;
    std::size_t unfinished;
    /// The batch whose task gave this one, or null.
    const batch* parent;
    std::size_t taken = 0;
    batch* older = nullptr;

    [[nodiscard]] bool is_part_of(const batch* other) const {
      const batch* each = this;
      while (each != other && each != nullptr) {
        each = each->parent;
      }
      return each == other;
    }
  };

  /// Its count rises under the lock, and can be watched without it.
  struct event {
    counter count{0};
    system_condition condition;
  };

  /// Waking a thread takes longer than a small step of a call. So a thread yields this many times,
  /// for about a tenth of a millisecond, before it sleeps.
  static constexpr int patience = 300;

  static const batch*& running_batch() {
    thread_local const batch* running = nullptr;
    return running;
  }

  PHASEBLIT_COLD static void serve(void* self) {
    auto& pool = *static_cast<worker_pool*>(self);
    pool.lock();
    while (!pool.is_ending_) {
      pool.work_or_wait(nullptr, pool.posted_);
    }
    pool.mutex_.unlock();
  }

  PHASEBLIT_COLD void lock() {
    for (int turn = 0; turn < patience; ++turn, yield_thread()) {
      if (mutex_.try_lock()) {
        return;
      }
    }
    mutex_.lock();
  }

  PHASEBLIT_COLD void unlock_and_raise(event& news) {
    news.count.increment();
    mutex_.unlock();
    news.condition.notify_all();
  }

  /// Runs one task that is part of `within`, or of any batch if that is null. If there is none, it
  /// waits for `news`. The lock is held before and after.
  PHASEBLIT_COLD void work_or_wait(const batch* within, event& news) {
    // The oldest comes first, so that no caller starves.
    batch* found = nullptr;
    for (batch* each = newest_; each != nullptr; each = each->older) {
      found = each->taken < each->count && each->is_part_of(within) ? each : found;
    }
    if (found != nullptr) {
      run_task_of(*found);
      return;
    }
    const std::size_t seen = news.count.value();
    mutex_.unlock();
    for (int turn = 0; turn < patience && news.count.value() == seen; ++turn) {
      yield_thread();
    }
    lock();
    if (news.count.value() == seen) {
      news.condition.wait(mutex_);
    }
  }

  void run_task_of(batch& taken) {
    const std::size_t index = taken.taken++;
    mutex_.unlock();
    const batch* outer = running_batch();
    running_batch() = &taken;
    taken.tasks(index);
    running_batch() = outer;
    lock();
    if (--taken.unfinished == 0) {
      unlock_and_raise(changed_);
      lock();
    }
  }

  system_mutex mutex_;
  /// Idle threads wait for the first, which is a new batch. Callers wait for a new or a finished
  /// one.
  event posted_;
  event changed_;
  batch* newest_ = nullptr;
  bool is_ending_ = false;
  std::array<thread_handle, most_workers - 1> threads_{};
  std::size_t started_ = 0;
};

} // namespace phaseblit::detail
