// Rounds weights to integers without changing their sum.
#pragma once

#include "../base/arithmetic.hpp"

#include <cstdint>

namespace phaseblit::detail {

constexpr double fixed_one(int fraction_bits) {
  return to_double(std::int64_t{1} << fraction_bits);
}

/// Rounds a running sum rather than each weight, so that the total is rounded only once.
class running_quantiser {
public:
  /// `one` is the whole number that stands for a weight of 1.
  explicit running_quantiser(double one) : one_(one) {}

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

} // namespace phaseblit::detail
