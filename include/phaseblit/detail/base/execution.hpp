// Where a call runs: its threads, its instruction set and its memory. They are passed on together,
// so that no inner call is left with a default.
#pragma once

#include "../../core/simd_level.hpp"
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

  execution() = default;
  template <execution_options Options>
  execution(const Options& options) : simd(options.simd), memory(options.memory) {
    if constexpr (requires { options.threads; }) {
      threads = options.threads;
    }
  }

  /// The options of an inner call, which will run in the same way.
  template <execution_options Options = blit_options>
  [[nodiscard]] Options with(Options options = {}) const {
    options.threads = threads;
    options.simd = simd;
    options.memory = memory;
    return options;
  }

  [[nodiscard]] status validate() const {
    PHASEBLIT_REQUIRE(!name_of(simd).empty(), "simd is not a simd_level");
    PHASEBLIT_REQUIRE(threads >= 0, "threads is negative");
    return check_allocator(memory);
  }

  [[nodiscard]] std::size_t thread_count() const {
    return static_cast<std::size_t>(
        std::clamp<long>(threads != 0 ? threads : helper_thread::processors(), 1, max_threads));
  }
};

} // namespace phaseblit::detail
