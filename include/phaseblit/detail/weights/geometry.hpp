// Where outputs lie among source pixels along one axis.
#pragma once

#include "../../core/extent.hpp"
#include "../../core/status.hpp"
#include "../base/arithmetic.hpp"
#include "../base/failures.hpp"
#include "../base/numbers.hpp"

#include <cmath>
#include <cstddef>
#include <numeric>

namespace phaseblit::detail {

/// `outputs` pixels laid over the source interval [start, start + length).
///
/// A distance is one division of two numbers that are exact whenever the interval's ends are
/// integers or short binary fractions. So a tie is seen as a tie, and nothing accumulates.
class axis_geometry {
public:
  axis_geometry() = default;
  axis_geometry(double start, double length, std::size_t outputs)
      : whole_start_(static_cast<position>(std::floor(start))),
        fraction_(start - std::floor(start)), length_(length), outputs_(to_double(outputs)),
        phases_(outputs) {
    if (!(length > std::floor(length))) {
      const auto pixels = static_cast<std::size_t>(length);
      const std::size_t common = std::gcd(pixels, outputs);
      phases_ = outputs / common;
      period_ = pixels / common;
    }
  }

  static status check_window(double start, double length) {
    constexpr auto limit = to_double(max_extent);
    return fail_unless(is_within(start, -limit, limit) && is_within(length, 1e-6, limit),
                       "the source window is empty, not finite, or beyond max_extent");
  }

  /// Outputs `phases()` apart have the same weights, `period()` source pixels apart.
  [[nodiscard]] std::size_t phases() const { return phases_; }
  [[nodiscard]] std::size_t period() const { return period_; }
  [[nodiscard]] double scale() const { return length_ / outputs_; }

  /// Divisors for `distance`: they make its unit a source pixel, an output pixel, or the larger.
  [[nodiscard]] double source_unit() const { return 2 * outputs_; }
  [[nodiscard]] double output_unit() const { return 2 * length_; }
  [[nodiscard]] double larger_unit() const { return 2 * std::fmax(length_, outputs_); }

  /// From the centre of source pixel `pixel` to that of `output`.
  [[nodiscard]] double distance(std::size_t output, position pixel, double unit) const {
    const auto odd = [](position n) { return to_double(2 * n + 1); };
    return exact_quotient(odd(to_position(output)) * length_ -
                              odd(pixel - whole_start_) * outputs_ + 2 * fraction_ * outputs_,
                          unit);
  }

  struct pixel_range {
    position first;
    position last;
  };

  /// The source pixels whose distance from `output` is at most `radius`.
  [[nodiscard]] pixel_range within(std::size_t output, double radius, double unit) const {
    const double centre = (to_double(output) + 0.5) * scale() + fraction_ - 0.5;
    const double reach = radius * unit / source_unit();
    pixel_range range{whole_start_ + static_cast<position>(std::floor(centre - reach)),
                      whole_start_ + static_cast<position>(std::ceil(centre + reach))};
    while (distance(output, range.first, unit) > radius) {
      ++range.first;
    }
    while (distance(output, range.last, unit) < -radius) {
      --range.last;
    }
    return range;
  }

private:
  position whole_start_ = 0;
  double fraction_ = 0;
  double length_ = 1;
  double outputs_ = 1;
  std::size_t phases_ = 1;
  std::size_t period_ = 0;
};

/// Changes the interval that `outputs` cover, so that the first and last lie on the centres of its
/// first and last pixels.
constexpr void align_ends(double& start, double& length, std::size_t outputs) {
  if (outputs > 1 && length > 1) {
    const double scale = (length - 1) / to_double(outputs - 1);
    start += (1 - scale) / 2;
    length += scale - 1;
  }
}

} // namespace phaseblit::detail
