// A radial filter as numbers: its weight at any offset, interpolated from samples.
#pragma once

#include "../../../kernel/filter.hpp"
#include "../kernel_values.hpp"
#include "../sampled_functions.hpp"
#include "../weight_checks.hpp"
#include "radial_convolution.hpp"
#include "radial_series.hpp"

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>

namespace phaseblit::detail {

/// The unnormalised weight of a source pixel at (dx, dy) source pixels from an output.
class radial_field {
public:
  status fit(const axis_filter& along, double scale_x, double scale_y, const allocator& memory) {
    const any_kernel& resample = along.resample();
    if (along.reconstruct() == nullptr) {
      const bool stretches = resample.traits().stretches;
      return fit_single(resample, stretches ? std::fmax(scale_x, 1) : 1,
                        stretches ? std::fmax(scale_y, 1) : 1, memory);
    }
    if (resample.target<dirac>() != nullptr) {
      return fit_single(*along.reconstruct(), 1, 1, memory);
    }
    if (along.reconstruct()->target<dirac>() != nullptr) {
      return fit_single(resample, scale_x, scale_y, memory);
    }
    return fit_composite(*along.reconstruct(), resample, scale_x, scale_y, memory);
  }

  /// How far from an output the weight can be other than zero, along x (0) or y (1).
  [[nodiscard]] double reach(std::size_t axis) const { return reach_[axis]; }

  [[nodiscard]] bool is_circular() const { return kind_ != kind::planar_composite; }
  /// The same weights, by the distance in units. A composite has no curve.
  [[nodiscard]] const polynomial_curve& curve() const { return single_.curve(); }

  [[nodiscard]] double inverse_unit(std::size_t axis) const { return inverse_unit_[axis]; }

  double operator()(double dx, double dy) const {
    const double u = abs(dx) * inverse_unit_[0];
    const double v = abs(dy) * inverse_unit_[1];
    if (kind_ == kind::planar_composite) {
      return u < 1 && v < 1 ? planar_.at(u, v) : 0;
    }
    const double r = std::sqrt(u * u + v * v);
    if (kind_ == kind::single) {
      return single_(r);
    }
    return r < 1 ? circular_.at(r) : 0;
  }

private:
  /// With unequal scales a composite is no function of one distance, so it needs a plane of
  /// samples.
  enum class kind { single, circular_composite, planar_composite };

  status fit_single(const any_kernel& given, double scale_x, double scale_y,
                    const allocator& memory) {
    const any_kernel k = quickened(given, memory);
    reach_ = {k.radius() * scale_x, k.radius() * scale_y};
    inverse_unit_ = {1 / scale_x, 1 / scale_y};
    return single_.fit(k, kernel_values::use::exact_radial, memory);
  }

  status fit_composite(const any_kernel& reconstruct, const any_kernel& resample, double scale_x,
                       double scale_y, const allocator& memory) {
    radial_profile circle;
    radial_profile ellipse;
    PHASEBLIT_TRY(circle.fit(quickened(reconstruct, memory), memory));
    PHASEBLIT_TRY(ellipse.fit(quickened(resample, memory), memory));
    if (!(circle.radius() > 0 && ellipse.radius() > 0)) {
      return phase_without_weight;
    }
    const bool planar = abs(scale_x - scale_y) > 1e-12 * scale_x;
    kind_ = planar ? kind::planar_composite : kind::circular_composite;
    reach_ = {circle.radius() + ellipse.radius() * scale_x,
              circle.radius() + ellipse.radius() * scale_y};
    inverse_unit_ = {1 / reach_[0], 1 / reach_[1]};
    radial_series series;
    PHASEBLIT_TRY(series.fit(circle, ellipse, {scale_x, scale_y}, planar, memory));
    if (series.has_converged()) {
      return sample_composite([&](double u, double v) { return series.at(u, v); }, memory);
    }
    PHASEBLIT_REQUIRE(count_lobes(circle) + count_lobes(ellipse) <= most_integrated_lobes,
                      status_code::limit_exceeded,
                      "the radial composite has too many lobes to be planned at this scale");
    const radial_convolution<radial_profile> both{circle, ellipse, scale_x, scale_y};
    return sample_composite([&](double u, double v) { return both(u * reach_[0], v * reach_[1]); },
                            memory);
  }

  /// `weight` takes distances as shares of the reach.
  template <std::invocable<double, double> Weight>
  status sample_composite(const Weight& weight, const allocator& memory) {
    return kind_ == kind::planar_composite
               ? planar_.fit(weight, 4 * reach_[0] * reach_[1], memory)
               : circular_.fit([&](double u) { return weight(u, 0); }, 1e-5, memory);
  }

  /// Direct integration takes time in proportion to about the fourth power of this.
  static constexpr int most_integrated_lobes = 8;

  kind kind_ = kind::single;
  std::array<double, 2> reach_{};
  std::array<double, 2> inverse_unit_{};
  kernel_values single_;
  sampled_line circular_;
  sampled_square planar_;
};

} // namespace phaseblit::detail
