// Weights that give the slope of a filtered signal.
#pragma once

#include "../pixels/filter_job.hpp"
#include "../weights/axis_weights.hpp"
#include "../weights/polyphase_impl.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace phaseblit::detail {

/// Makes a flat signal's slope exactly 0, and a unit ramp's exactly 1.
inline status normalise_slope(std::span<double> weights) {
  const auto [sum, size] = total_of(weights);
  double moment = 0;
  for (std::size_t tap = 0; size > 0 && tap < weights.size(); ++tap) {
    weights[tap] -= sum * abs(weights[tap]) / size;
    moment += weights[tap] * to_double(tap);
  }
  if (!is_finite(size) || !(abs(moment) > 1e-3 * size)) {
    return {status_code::invalid_kernel, "the filter has no slope at some output: use a smoother "
                                         "one, such as composite(tent, tent)"};
  }
  for (double& weight : weights) {
    weight /= moment;
  }
  return {};
}

/// Beyond each edge, the signal goes on along the line through its last two pixels.
inline result<axis_weights> extrapolate(const polyphase_lut& lut, std::size_t in, std::size_t out,
                                        const allocator& memory) {
  axis_weights axis;
  axis.taps = (std::min)(lut.taps(), in);
  PHASEBLIT_TRY(axis.allocate(out, out, memory));
  std::fill(axis.values.begin(), axis.values.end(), 0.0);
  for_each_output(lut, out, [&](std::size_t o, std::size_t phase, position at) {
    const position first = std::clamp<position>(at, 0, to_position(in - axis.taps));
    axis.first[o] = first;
    axis.row_of[o] = static_cast<std::uint32_t>(o);
    for (std::size_t tap = 0; in > 1 && tap < lut.taps(); ++tap, ++at) {
      const position last = std::clamp<position>(at, 0, to_position(in) - 1);
      const double weight = lut.weights(phase)[tap];
      const double beyond = abs(to_double(at - last));
      axis.row(o)[to_size(last - first)] += weight * (1 + beyond);
      if (at != last) {
        axis.row(o)[to_size(last - first + (at < 0 ? 1 : -1))] -= weight * beyond;
      }
    }
  });
  return axis;
}

inline result<axis_weights> slope_weights(const filter_job& job, std::size_t axis,
                                          const axis_filter& along) {
  lut_builder builder{job.geometry(axis), job.memory};
  PHASEBLIT_TRY(check_filter(along));
  PHASEBLIT_TRY(builder.sample(along, true));
  const result<polyphase_lut> lut = std::move(builder).normalised(normalise_slope);
  PHASEBLIT_TRY(lut.status());
  return job.edge[axis] == edge_mode::renormalise
             ? extrapolate(*lut, job.from[axis], job.to[axis], job.memory)
             : job.with_edge(axis, *lut);
}

} // namespace phaseblit::detail
