// Threads that last from one call to the next.
#pragma once

#include "../detail/base/worker_pool.hpp"
#include "executor.hpp"

#include <concepts>
#include <cstddef>

namespace phaseblit {

/// An executor. Any number of threads may use it at once, and so may its own tasks.
class thread_pool {
public:
  /// `threads` includes the one that calls `run`, so it starts one fewer. 0 means one for each
  /// processor that the process may use. If the system refuses a thread, it does without.
  explicit thread_pool(std::size_t threads = 0) {
    pool_.start(threads != 0 ? threads : detail::usable_processors());
  }

  [[nodiscard]] std::size_t workers() const { return pool_.workers(); }

  /// Calls `task(i)` for each i below `count`, and waits for them all. A task must not throw.
  template <std::invocable<std::size_t> Task>
  void run(std::size_t count, const Task& task) {
    const Task* own = &task;
    pool_.run(count, {[](void* data, std::size_t i) { (**static_cast<const Task**>(data))(i); },
                      static_cast<void*>(&own)});
  }

private:
  detail::worker_pool pool_;
};

} // namespace phaseblit
