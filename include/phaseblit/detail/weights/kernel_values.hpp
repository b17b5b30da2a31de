// A kernel as numbers, for whatever needs its value at distances that no table can list.
#pragma once

#include "polynomial_curve.hpp"
#include "sampled_functions.hpp"

#include <cmath>

namespace phaseblit::detail {

/// A kernel's values from 0 to its radius, which are cheaper to read than the kernel.
class radial_profile {
public:
  /// With `side` -1, from 0 to minus the radius.
  status fit(const any_kernel& k, const allocator& memory, double side = 1) {
    PHASEBLIT_TRY(k.validate());
    radius_ = k.radius();
    rim_ = k(side * radius_);
    points_ = k.breakpoints();
    // The last sample is the limit from inside, for a kernel that is cut where it is not zero.
    return line_.fit([&](double u) { return k(side * std::fmin(u, 1 - 1e-12) * radius_); }, 1e-6,
                     memory);
  }

  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] const breakpoint_list& breakpoints() const { return points_; }
  double operator()(double r) const {
    if (r < radius_ * (1 - 1e-14)) {
      return line_.at(r / radius_);
    }
    return r <= radius_ * (1 + 1e-14) ? rim_ : 0;
  }

private:
  double radius_ = 0;
  double rim_ = 0;
  breakpoint_list points_;
  sampled_line line_;
};

/// Polynomials where they fit, which vector loops can evaluate; and otherwise samples.
class kernel_values {
public:
  enum class use {
    /// Along an axis, where it may differ on its two sides.
    separable,
    radial,
    /// Radial, with samples even where polynomials fit. They are closer at a cut.
    exact_radial
  };

  status fit(const any_kernel& k, use purpose, const allocator& memory) {
    PHASEBLIT_TRY(k.validate());
    radius_ = k.radius();
    curve_ = curve_fitter{k}.fit();
    has_rim_ = (abs(k(radius_)) + abs(k(-radius_))) * curve_.scale > 1e-9;
    for (int i = 1; i <= 37 && purpose == use::separable; ++i) {
      const double x = radius_ * i / 37;
      curve_.count = abs(k(x) - k(-x)) * curve_.scale < 1e-9 ? curve_.count : 0;
    }
    if (curve_.count == 0 || purpose == use::exact_radial) {
      PHASEBLIT_TRY(above_.fit(k, memory));
    }
    return curve_.count == 0 && purpose == use::separable ? below_.fit(k, memory, -1) : status{};
  }

  [[nodiscard]] double radius() const { return radius_; }
  /// It has no pieces if none fit.
  [[nodiscard]] const polynomial_curve& curve() const { return curve_; }
  /// Whether it is other than zero exactly at its radius.
  [[nodiscard]] bool has_rim() const { return has_rim_; }

  /// From the samples.
  double operator()(double x) const { return x < 0 ? below_(-x) : above_(x); }

private:
  double radius_ = 0;
  bool has_rim_ = false;
  polynomial_curve curve_;
  radial_profile above_;
  radial_profile below_;
};

} // namespace phaseblit::detail
