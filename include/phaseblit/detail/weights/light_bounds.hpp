// Chooses the precision of weights for short light, and proves that they keep within a tolerance.
//
// Sums are exact, so error comes only from the decoded light, the rounded weights, and any rounding
// between the passes. Each is a share of white.
#pragma once

#include "../formats/short_light.hpp"
#include "fixed_point.hpp"

#include <algorithm>
#include <cmath>

namespace phaseblit::detail {

/// 16-bit values times weights whose magnitudes add up to this fit 32 bits.
inline constexpr int most_light_weight = 65535;

/// Where an axis has one row of weights it is cheap to try a few units, some of which round it far
/// better than others.
inline constexpr int unit_tries = 32;
inline constexpr double unit_step = 97;

/// The whole numbers that stand for a weight of 1. Both are 0 if none would do.
struct light_units {
  double down = 0;
  double across = 0;
};

/// The greatest unit with which the weights fit 16 bits, and a row can be summed in so many parts.
PHASEBLIT_COLD inline double greatest_unit(const axis_weights& axis, const weight_range& range,
                                           double parts = 1) {
  return std::floor((std::min)(32766 / range.peak,
                               parts * (most_light_weight - to_double(axis.taps)) / range.gain));
}

/// The error of a pass over values that span `range`, and are within `given` of the truth.
PHASEBLIT_COLD inline double error_after(const axis_weights& axis, double gain, double one,
                                         double range, double given) {
  const double weights = rounding_error(axis, one);
  return weights * range + given * (gain + 2 * weights);
}

/// For a pass down that leaves as floats. More parts allow finer weights.
PHASEBLIT_COLD inline double unit_before_floats(const axis_weights& down,
                                                const axis_weights& across, double tolerance) {
  const weight_range range = measure(down);
  const double gain_across = measure(across).gain;
  const double allowed = tolerance / gain_across;
  const double decoding = short_light.error * range.gain;
  double last = 255;
  for (double parts = 1; decoding < allowed;) {
    const double one = greatest_unit(down, range, parts);
    if (one <= last) {
      break;
    }
    const double error = error_after(down, range.gain, one, 1, short_light.error);
    if (error <= allowed) {
      return one;
    }
    parts *= 1.05 * (error - decoding) / (allowed - decoding);
    last = one;
  }
  for (int tried = 1; down.rows() == 1 && tried < unit_tries && last > 4096; ++tried) {
    if (error_after(down, range.gain, last -= unit_step, 1, short_light.error) <= allowed) {
      return last;
    }
  }
  return 0;
}

/// For two passes in integers, with the top halves of the first one's sums between them. Each axis
/// has one row of weights.
PHASEBLIT_COLD inline light_units units_in_integers(const axis_weights& down,
                                                    const axis_weights& across, double tolerance) {
  const weight_range first = measure(down);
  const weight_range second = measure(across);
  light_units units{greatest_unit(down, first), greatest_unit(across, second)};
  for (int tried = 0; tried < unit_tries && (std::min)(units.down, units.across) > 4096; ++tried) {
    const double between = error_after(down, first.gain, units.down, 1, short_light.error) +
                           0x8000 / (units.down * short_white);
    if (error_after(across, second.gain, units.across, first.gain, between) <= tolerance) {
      return units;
    }
    units = {units.down - unit_step, units.across - unit_step};
  }
  return {};
}

} // namespace phaseblit::detail
