// Rounds weights to integers without changing their sum.
#pragma once

#include <cstdint>

namespace phaseblit::detail {

/// Rounds a running sum rather than each weight, so that the total is rounded only once.
class running_quantiser {
public:
  explicit running_quantiser(int fraction_bits)
      : one_(to_double(std::int64_t{1} << fraction_bits)) {}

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
