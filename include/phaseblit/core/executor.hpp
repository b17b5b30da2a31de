// Lets a call run on workers that the caller owns.
#pragma once

#include <concepts>
#include <cstddef>
#include <type_traits>

namespace phaseblit {

/// The numbered tasks of one step of a call. `tasks(i)` runs one of them.
struct task_list {
  void (*function)(void* data, std::size_t index) = nullptr;
  void* data = nullptr;

  void operator()(std::size_t index) const { function(data, index); }
};

/// `run(count, tasks)` calls `tasks(i)` once for each i below `count`, and returns when all have
/// ended. It may run them in any order and on any threads, even one after another, since no task
/// waits for another. `workers()` is how many it can run at once.
template <class Jobs>
concept job_system = requires(Jobs& jobs, std::size_t count, task_list tasks) {
  jobs.run(count, tasks);
  { jobs.workers() } -> std::integral;
};

/// Refers to a job system, which must outlive each call and each plan that is given it.
class executor {
public:
  /// None, so that `threads` applies.
  executor() = default;

  /// As a job system's `run`, in the form that C can give.
  using run_function = void (*)(void* context, std::size_t count, void (*task)(void*, std::size_t),
                                void* data);

  executor(run_function function, void* context, std::size_t at_once)
      : run_(function), context_(context), workers_(at_once > 1 ? at_once : 1) {}

  template <job_system Jobs>
  requires(!std::same_as<std::remove_const_t<Jobs>, executor>) executor(Jobs& jobs)
      : executor(run_on<Jobs>, const_cast<std::remove_const_t<Jobs>*>(&jobs),
                 jobs.workers() > 1 ? static_cast<std::size_t>(jobs.workers()) : 1) {}

  explicit operator bool() const { return run_ != nullptr; }
  [[nodiscard]] std::size_t workers() const { return workers_; }

  /// With no job system, it runs the tasks in turn.
  void run(std::size_t count, task_list tasks) const {
    if (run_ != nullptr) {
      run_(context_, count, tasks.function, tasks.data);
      return;
    }
    for (std::size_t i = 0; i < count; ++i) {
      tasks(i);
    }
  }

private:
  template <job_system Jobs>
  static void run_on(void* jobs, std::size_t count, void (*task)(void*, std::size_t), void* data) {
    static_cast<Jobs*>(jobs)->run(count, task_list{task, data});
  }

  run_function run_ = nullptr;
  void* context_ = nullptr;
  std::size_t workers_ = 1;
};

} // namespace phaseblit
