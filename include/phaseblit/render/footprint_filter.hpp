// A filter for use away from a regular grid, where every output has weights of its own.
#pragma once

#include "../blit/radial_checks.hpp"
#include "../lut/radial_field.hpp"
#include "../simd/dispatch.hpp"
#include "ellipse.hpp"

#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

/// The most taps of one footprint, in all and along a side.
inline constexpr std::size_t most_footprint_taps = 4096;
inline constexpr std::size_t longest_footprint_side = 256;
inline constexpr double widest_footprint_kernel = 16;

/// A kernel's values at many distances at once, relative to its peak.
class kernel_values {
public:
  status fit(const any_kernel& k, bool radial, const footprint_loops& loops,
             const allocator& memory) {
    loops_ = &loops;
    radius_ = k.radius();
    curve_ = curve_fitter{k}.fit();
    for (int i = 1; i <= 37 && !radial; ++i) {
      const double x = radius_ * i / 37;
      curve_.count = abs(k(x) - k(-x)) * curve_.scale < 1e-9 ? curve_.count : 0;
    }
    return curve_.count != 0 ? status{}
                             : first_failure(above_.fit(k, memory), below_.fit(k, memory, -1));
  }

  [[nodiscard]] double radius() const { return radius_; }

  /// Replaces distances, or their squares. `values` is padded to whole blocks.
  void evaluate(bool squares, float* values, std::size_t count) const {
    if (curve_.count != 0) {
      loops_->evaluate(curve_, squares, values, count);
      return;
    }
    for (std::size_t i = 0; i < count; ++i) {
      const auto given = static_cast<double>(values[i]);
      const double x = squares ? std::sqrt(given) : given;
      values[i] = static_cast<float>(curve_.scale * (x < 0 ? below_(-x) : above_(x)));
    }
  }

private:
  const footprint_loops* loops_ = nullptr;
  double radius_ = 0;
  polynomial_curve curve_;
  radial_profile above_;
  radial_profile below_;
};

class footprint_filter {
public:
  PHASEBLIT_COLD status build(const filter& with, simd_level ceiling, const allocator& memory) {
    const any_kernel& k = with.along(0).resample();
    radial_ = with.is_radial();
    stretches_ = k.traits().stretches;
    loops = &footprint_loops_for(ceiling);
    status built = first_failure(
        require(with.along(0).reconstruct() == nullptr && with.same_on_every_axis(),
                status_code::invalid_kernel,
                "the filter must be one kernel, or radial() of one: a composite, per_axis, minimum "
                "and maximum need a regular grid"),
        radial_ ? check_radial_filter(with) : check_filter(with.along(0)),
        require(k.radius() <= widest_footprint_kernel, status_code::limit_exceeded,
                "the kernel's radius is above 16, which only a blit allows"));
    built = built ? values.fit(k, radial_, *loops, memory) : built;
    return built ? check_cover(k) : built;
  }

  [[nodiscard]] bool is_radial() const { return radial_; }
  [[nodiscard]] ellipse shape_for(const jacobian& j) const {
    return stretches_ ? ellipse{j} : ellipse{};
  }
  /// The same, cut down so that its footprint is not too large.
  [[nodiscard]] ellipse bounded_shape_for(const jacobian& j) const {
    return stretches_ ? ellipse{j, std::fmax(21 / values.radius(), 1)} : ellipse{};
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
      double sum = 0;
      double size = 0;
      for (int j = radial_ ? -taps : 0; j <= (radial_ ? taps : 0); ++j) {
        for (int i = -taps; i <= taps; ++i) {
          const double weight = k(radial_ ? std::hypot(phase - i, phase - j) : phase - i);
          sum += weight;
          size += abs(weight);
        }
      }
      if (!is_finite(size) || !(abs(sum) > 1e-3 * size)) {
        return is_finite(size) ? phase_without_weight : kernel_not_finite;
      }
    }
    return {};
  }

  bool radial_ = false;
  bool stretches_ = true;
};

} // namespace phaseblit::detail
