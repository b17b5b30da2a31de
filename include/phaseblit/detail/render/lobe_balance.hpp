// Keeps a weighted mean of a few samples sound when a kernel's negative lobes nearly cancel it.
#pragma once

#include "../weights/weight_checks.hpp"

namespace phaseblit::detail {

/// What to multiply the negative weights by, so that the magnitudes of all the weights sum to at
/// most 2.5 times their total. On a full grid of samples, Lanczos-3 stays below that.
constexpr double negative_lobe_scale(const weight_total& total) {
  constexpr double most_gain = 2.5;
  const double positive = (total.size + total.sum) / 2;
  const double negative = (total.size - total.sum) / 2;
  const double allowed = positive * (most_gain - 1) / (most_gain + 1);
  return negative > allowed ? allowed / negative : 1;
}

} // namespace phaseblit::detail
