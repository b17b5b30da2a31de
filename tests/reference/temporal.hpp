// One step of temporal accumulation by its definition, a pixel at a time.
#pragma once

#include "warp.hpp"

namespace reference {

struct temporal_step {
  picture frame;
  place jitter;
  picture history;
  /// Where the centre of a pixel of the result was in the history.
  std::function<place(double, double)> earlier;
  filter with;
  double blend;
  bool clamps_history;
};

/// The result has the history's size, and the frame's format.
picture accumulate(const temporal_step& step);

} // namespace reference
