// Runs tasks that may throw on an executor, whose own tasks may not.
#pragma once

#include <phaseblit/core/executor.hpp>

#include <concepts>
#include <exception>
#include <vector>

/// Waits for them all, and then throws what the one with the lowest number threw.
template <std::invocable<std::size_t> Task>
void run_tasks(const phaseblit::executor& workers, std::size_t count, const Task& task) {
  std::vector<std::exception_ptr> failures(count);
  auto guarded = [&](std::size_t i) {
    try {
      task(i);
    } catch (...) {
      failures[i] = std::current_exception();
    }
  };
  workers.run(count, {[](void* own, std::size_t i) { (*static_cast<decltype(guarded)*>(own))(i); },
                      &guarded});
  for (const std::exception_ptr& each : failures) {
    if (each) {
      std::rethrow_exception(each);
    }
  }
}
