// Weights as fixed-point integers.
#pragma once

#include "../core/status.hpp"
#include "../detail/base/numbers.hpp"

#include <cstddef>
#include <cstdint>
#include <span>

namespace phaseblit {
namespace detail {

/// Rounds a running sum rather than each weight, so that the total is rounded only once.
class running_quantiser {
public:
  explicit running_quantiser(int fraction_bits)
      : one_(static_cast<double>(std::int64_t{1} << fraction_bits)) {}

  std::int64_t next(double weight) {
    sum_ += weight * one_;
    const std::int64_t before = rounded_;
    rounded_ = static_cast<std::int64_t>(sum_ + (sum_ < 0 ? -0.5 : 0.5));
    return rounded_ - before;
  }

private:
  double one_;
  double sum_ = 0;
  std::int64_t rounded_ = 0;
};

} // namespace detail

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
  detail::running_quantiser rounder{fraction_bits};
  for (std::size_t i = 0; i < weights.size(); ++i) {
    quantised[i] = static_cast<std::int16_t>(rounder.next(weights[i]));
  }
  return {};
}

} // namespace phaseblit
