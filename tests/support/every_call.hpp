// One call of each kind that takes threads, large enough to be shared among several.
#pragma once

#include "images.hpp"

#include <functional>

/// The options that say how a call runs.
struct way_of_running {
  int threads = 1;
  pb::executor executor = {};
  pb::progress progress = {};
  pb::allocator memory = {};

  template <class Options>
  [[nodiscard]] Options in(Options options) const {
    options.threads = threads;
    options.executor = executor;
    options.progress = progress;
    options.memory = memory;
    return options;
  }
};

struct library_call {
  const char* name;
  /// It gives all the bytes that were made.
  std::function<pb::result<std::vector<std::byte>>(const way_of_running&)> run;
};

std::vector<library_call> every_call();
