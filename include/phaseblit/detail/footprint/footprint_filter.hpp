// A filter for use away from a regular grid, where every output has weights of its own.
#pragma once

#include "../simd/dispatch.hpp"
#include "../weights/filter_checks.hpp"
#include "ellipse.hpp"
#include "kernel_values.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

/// The most taps of one footprint, in all and along a side.
inline constexpr std::size_t most_footprint_taps = 4096;
inline constexpr std::size_t longest_footprint_side = 256;

class footprint_filter {
public:
  PHASEBLIT_COLD status build(const filter& with, simd_level ceiling, const allocator& memory) {
    const any_kernel k = quickened(with.along(0).resample(), memory);
    radial_ = with.is_radial();
    stretches_ = k.traits().stretches;
    loops = &footprint_loops_for(ceiling);
    PHASEBLIT_TRY(check_single_kernel(with));
    PHASEBLIT_TRY(k.validate());
    PHASEBLIT_TRY(check_footprint_radius(k.radius()));
    PHASEBLIT_TRY(values.fit(k, radial_, *loops, memory));
    return check_cover(k);
  }

  [[nodiscard]] bool is_radial() const { return radial_; }
  /// It reaches no further than `length` pixels along its longer axis and `width` along the other,
  /// unless the kernel itself does.
  [[nodiscard]] ellipse shape_for(const jacobian& j, double length = 1e30,
                                  double width = 1e30) const {
    const auto in_radii = [&](double reach) { return (std::max)(reach / values.radius(), 1.0); };
    return stretches_ ? ellipse{j, in_radii(length), in_radii(width)} : ellipse{};
  }

  [[nodiscard]] point reach_of(const ellipse& shape) const {
    return shape.reach(values.radius(), radial_);
  }

  static bool is_small_enough(point reach) {
    const point sides{2 * reach.x + 4, 2 * reach.y + 1};
    return sides.x <= longest_footprint_side && sides.y <= longest_footprint_side &&
           sides.x * sides.y <= most_footprint_taps;
  }

  /// `spare` is as long as `weights`, and both are padded to whole blocks.
  void weigh(const quad_footprint& quad, float* weights, float* spare) const {
    const std::size_t count = quad.size.weights();
    loops->place_taps(quad.u, quad.v, quad.size, weights, radial_ ? nullptr : spare);
    values.evaluate(radial_, weights, count);
    if (!radial_) {
      values.evaluate(false, spare, count);
      loops->multiply(weights, spare, count);
    }
  }

  const footprint_loops* loops = nullptr;
  kernel_values values;

private:
  /// Every position between source pixels must get some weight, even at unit scale.
  [[nodiscard]] status check_cover(const any_kernel& k) const {
    const auto taps = static_cast<int>(k.radius()) + 1;
    for (const double phase : {0.0, 0.25, 0.5}) {
      weight_total total;
      for (int j = radial_ ? -taps : 0; j <= (radial_ ? taps : 0); ++j) {
        for (int i = -taps; i <= taps; ++i) {
          total.add(k(radial_ ? std::hypot(phase - i, phase - j) : phase - i));
        }
      }
      PHASEBLIT_TRY(total.check_usable());
    }
    return {};
  }

  bool radial_ = false;
  bool stretches_ = true;
};

} // namespace phaseblit::detail
