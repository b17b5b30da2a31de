// What every table of weights refuses.
#pragma once

#include "../../core/status.hpp"
#include "../../kernel/filter.hpp"

#include <span>

namespace phaseblit::detail {

inline constexpr status table_too_large{
    status_code::limit_exceeded,
    "the filter needs more than max_lut_weights weights at this scale"};
inline constexpr status phase_without_weight{
    status_code::invalid_kernel,
    "the kernel leaves an output with no weight: it is too narrow to reach a source pixel at this "
    "scale, or its values cancel"};
inline constexpr status kernel_not_finite{status_code::invalid_kernel,
                                          "the kernel returned a value that is not finite"};

inline status check_filter(const axis_filter& along) {
  const auto check_kernel = [](const any_kernel& k) {
    PHASEBLIT_TRY(k.validate());
    return require_bounded(k);
  };
  PHASEBLIT_TRY(check_kernel(along.resample()));
  return along.reconstruct() != nullptr ? check_kernel(*along.reconstruct()) : status{};
}

struct weight_total {
  double sum = 0;
  /// The sum of the magnitudes.
  double size = 0;

  void add(double weight) {
    sum += weight;
    size += abs(weight);
  }
  /// Whether weights can be divided by `sum`.
  [[nodiscard]] status check_usable() const {
    PHASEBLIT_REQUIRE(is_finite(size), kernel_not_finite);
    return fail_unless(abs(sum) > 1e-3 * size, phase_without_weight);
  }
};

inline weight_total total_of(std::span<const double> weights) {
  weight_total total;
  for (const double weight : weights) {
    total.add(weight);
  }
  return total;
}

/// Scales `weights` to sum to 1.
inline status normalise(std::span<double> weights) {
  const weight_total total = total_of(weights);
  PHASEBLIT_TRY(total.check_usable());
  for (double& weight : weights) {
    weight /= total.sum;
  }
  return {};
}

} // namespace phaseblit::detail
