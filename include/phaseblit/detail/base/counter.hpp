// A count that threads share. <atomic> alone would add a twentieth to the cost of compiling a blit.
#pragma once

#include <cstddef>

#if !defined(__GNUC__) && !defined(__clang__)
#include <atomic>
#endif

namespace phaseblit::detail {

class counter {
public:
  explicit counter(std::size_t start = 0) : value_(start) {}

  // Each change returns the count from before.
#if defined(__GNUC__) || defined(__clang__)
  std::size_t increment(std::size_t by = 1) {
    return __atomic_fetch_add(&value_, by, __ATOMIC_RELAXED);
  }
  std::size_t decrement() { return __atomic_fetch_sub(&value_, 1, __ATOMIC_ACQ_REL); }
  [[nodiscard]] std::size_t value() const { return __atomic_load_n(&value_, __ATOMIC_RELAXED); }

private:
  std::size_t value_;
#else
  std::size_t increment(std::size_t by = 1) {
    return value_.fetch_add(by, std::memory_order_relaxed);
  }
  std::size_t decrement() { return value_.fetch_sub(1, std::memory_order_acq_rel); }
  [[nodiscard]] std::size_t value() const { return value_.load(std::memory_order_relaxed); }

private:
  std::atomic<std::size_t> value_;
#endif
};

} // namespace phaseblit::detail
