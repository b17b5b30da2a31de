// The kernel of `smooth_area` at one scale, over source pixels.
#pragma once

#include "../../kernel/any_kernel.hpp"

#include <algorithm>

namespace phaseblit::detail {

/// Three boxes, convolved. One is a source pixel, so each output's weights sum to 1. One is an
/// output pixel, so each source pixel's light is shared out exactly. The third smooths an
/// enlargement: it has no width in a shrink, and grows to a source pixel by twice the size.
class smooth_area_kernel {
public:
  /// `scale` is in / out.
  explicit smooth_area_kernel(double scale) : wide_((std::max)(scale, 1.0)) {
    const double finer = (std::min)(scale, 1.0);
    const double smoothing = (std::min)(2 * (1 - finer), 1.0);
    middle_ = (std::max)(finer, smoothing);
    narrow_ = (std::min)(finer, smoothing);
  }

  [[nodiscard]] double radius() const { return (wide_ + middle_ + narrow_) / 2; }
  double operator()(double x) const {
    const double inside = radius() - abs(x);
    return area_before(inside) - area_before(inside - wide_);
  }

private:
  /// The area under the convolution of the two lesser boxes, from its left end to `x` beyond that.
  [[nodiscard]] double area_before(double x) const {
    const double after = middle_ + narrow_ - x;
    if (x <= 0 || after <= 0) {
      return x <= 0 ? 0 : 1;
    }
    if (x < narrow_) {
      return x * x / (2 * narrow_ * middle_);
    }
    return after < narrow_ ? 1 - after * after / (2 * narrow_ * middle_)
                           : (x - narrow_ / 2) / middle_;
  }

  double wide_;
  double middle_;
  double narrow_;
};

inline any_kernel join_smooth_area(const any_kernel& /*reconstruct*/,
                                   const any_kernel& /*resample*/, double scale,
                                   const allocator& memory) {
  return {smooth_area_kernel{scale}, memory};
}

} // namespace phaseblit::detail
