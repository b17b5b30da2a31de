// One pass of a separable blit, as planned.
#pragma once

#include "../lut/axis_table.hpp"
#include "../simd/loop_table.hpp"

#include <cstddef>

namespace phaseblit::detail {

struct pass {
  const loop_table* loops = nullptr;
  arithmetic kind = arithmetic::fused;
  axis_table table;
  sum_scaling scaling;
  narrowing output = narrowing::words;

  [[nodiscard]] const filter_loops& filter() const { return loops->filter(kind); }
  [[nodiscard]] std::size_t output_index() const { return static_cast<std::size_t>(output); }
  [[nodiscard]] std::size_t output_sample_size() const { return std::size_t{4} >> output_index(); }
};

} // namespace phaseblit::detail
