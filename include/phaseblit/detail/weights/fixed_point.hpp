// Chooses the precision of the 8-bit integer path, and proves that it meets the contract.
//
// The first pass takes bytes to 16-bit integers, centred on zero and with a few fraction bits. The
// second takes those to bytes. Sums are exact, so error has three sources: each pass's rounded
// weights, and the rounding between the passes.
#pragma once

#include "../../lut/quantise.hpp"
#include "../kernels/dual.hpp"
#include "axis_weights.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

/// Fraction bits of each pass's weights, and of the values between the passes.
struct fixed_point {
  int first = 0;
  int between = 0;
  int second = 0;
};

/// The greatest n with value * 2^n < limit.
PHASEBLIT_COLD inline int headroom(double value, double limit) {
  return static_cast<int>(std::ceil(std::log2(limit / value))) - 1;
}

struct weight_range {
  /// The greatest sum of magnitudes in a row: how far values can grow.
  double gain = 0;
  /// The greatest magnitude of a weight.
  double peak = 0;

  /// The most fraction bits with which every weight fits 16 bits.
  [[nodiscard]] int bits() const { return headroom(peak, 32766); }
};

PHASEBLIT_NOINLINE inline weight_range measure(const axis_weights& axis) {
  double gain = 0;
  double peak = 0;
  for (std::size_t row = 0; row < axis.rows(); ++row) {
    double sum = 0;
    for (const double weight : axis.row(row)) {
      sum += abs(weight);
      peak = (std::max)(peak, abs(weight));
    }
    gain = (std::max)(gain, sum);
  }
  return {gain, peak};
}

/// The worst error from rounding the weights, as a share of the input's range. A row's errors sum
/// to zero, so the worst input is high under the positive ones and low under the others.
PHASEBLIT_NOINLINE inline double rounding_error(const axis_weights& axis, double one) {
  const double step = 1 / one;
  double worst = 0;
  for (std::size_t row = 0; row < axis.rows(); ++row) {
    running_quantiser rounder{one};
    double sum = 0;
    for (const double weight : axis.row(row)) {
      sum += abs(to_double(rounder.next(weight)) * step - weight);
    }
    worst = (std::max)(worst, sum / 2);
  }
  return worst;
}

/// Results that will be filtered again leave the integer path with this many fraction bits.
inline constexpr int kept_fraction_bits = 6;

/// All zero if no choice keeps the error before the last rounding within `tolerance` steps.
PHASEBLIT_COLD inline fixed_point choose_fixed_point(const axis_weights& first,
                                                     const axis_weights& second, double tolerance) {
  const weight_range one = measure(first);
  const weight_range two = measure(second);
  // The largest centred value after each pass, with a margin for the errors themselves.
  const double middle = 128 * one.gain + 1;
  const double last = middle * two.gain + 1;
  const int first_bits = (std::min)(one.bits(), headroom(middle, 0x1p31));
  if (first_bits < 8) {
    return {};
  }
  const double first_error = 255 * rounding_error(first, fixed_one(first_bits));
  for (int between = headroom(middle, 32767); between >= 3; --between) {
    const int second_bits = (std::min)(two.bits(), headroom(last, 0x1p31) - between);
    if (second_bits >= 8 && (first_error + std::ldexp(0.5, -between)) * two.gain +
                                    2 * middle * rounding_error(second, fixed_one(second_bits)) <=
                                tolerance) {
      return fixed_point{first_bits, between, second_bits};
    }
  }
  return {};
}

} // namespace phaseblit::detail
