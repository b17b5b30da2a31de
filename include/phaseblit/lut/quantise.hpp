// Weights as fixed-point integers.
#pragma once

#include "../core/status.hpp"
#include "../detail/base/numbers.hpp"
#include "../detail/weights/running_quantiser.hpp"

#include <cstddef>
#include <cstdint>
#include <span>

namespace phaseblit {

/// Writes `weights` with `fraction_bits` bits after the point. Each is within 1 of exact, and
/// weights that sum to 1 come to exactly 2^fraction_bits. It takes one phase or a whole table.
inline status quantise(std::span<const double> weights, int fraction_bits,
                       std::span<std::int16_t> quantised) {
  if (quantised.size() != weights.size()) {
    return {status_code::invalid_option, "quantised has not one element for each weight"};
  }
  if (fraction_bits < 0 || fraction_bits > 30) {
    return {status_code::invalid_option, "fraction_bits is not between 0 and 30"};
  }
  const double limit = 32766.0 / static_cast<double>(1 << fraction_bits);
  for (const double weight : weights) {
    if (!detail::is_within(weight, -limit, limit)) {
      return {status_code::limit_exceeded, "a weight does not fit 16 bits: lower fraction_bits"};
    }
  }
  detail::running_quantiser rounder{detail::fixed_one(fraction_bits)};
  for (std::size_t i = 0; i < weights.size(); ++i) {
    quantised[i] = static_cast<std::int16_t>(rounder.next(weights[i]));
  }
  return {};
}

} // namespace phaseblit
