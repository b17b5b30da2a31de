// How a call runs: its workers, its instruction set, its memory and its progress. They are passed
// on together, so that no inner call is left with a default.
#pragma once

#include "../../blit/options.hpp"
#include "buffer.hpp"
#include "threads.hpp"

#include <algorithm>
#include <concepts>
#include <cstddef>

namespace phaseblit::detail {

/// Calls that run on one thread have no `threads`.
template <class Options>
concept execution_options = std::same_as<decltype(Options::simd), simd_level> &&
    std::same_as<decltype(Options::memory), allocator>;

struct execution {
  int threads = 1;
  simd_level simd = simd_level::best;
  allocator memory = {};
  phaseblit::executor executor = {};
  phaseblit::progress progress = {};

  execution() = default;
  template <execution_options Options>
  execution(const Options& options) : simd(options.simd), memory(options.memory) {
    if constexpr (requires { options.threads; }) {
      threads = options.threads;
      executor = options.executor;
      progress = options.progress;
    }
  }

  /// The options of an inner call, which will run in the same way.
  template <execution_options Options = blit_options>
  [[nodiscard]] Options with(Options options = {}) const {
    options.threads = threads;
    options.simd = simd;
    options.memory = memory;
    options.executor = executor;
    options.progress = progress;
    return options;
  }

  [[nodiscard]] status validate() const {
    PHASEBLIT_REQUIRE(!name_of(simd).empty(), "simd is not a simd_level");
    PHASEBLIT_REQUIRE(threads >= 0, "threads is negative");
    return check_allocator(memory);
  }

  [[nodiscard]] std::size_t thread_count() const {
    const std::size_t asked =
        threads != 0 ? static_cast<std::size_t>(threads) : usable_processors();
    return std::clamp<std::size_t>(executor ? executor.workers() : asked, 1, max_threads);
  }

  /// For a plan. The count of processors may change, and its scratch must not.
  [[nodiscard]] execution settled() const {
    execution same = *this;
    same.threads = static_cast<int>(thread_count());
    return same;
  }

  /// For work that is already one of many jobs.
  [[nodiscard]] execution alone() const {
    execution one;
    one.simd = simd;
    one.memory = memory;
    return one;
  }
};

} // namespace phaseblit::detail
