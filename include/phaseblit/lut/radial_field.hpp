// A radial filter as numbers: its weight at any offset, interpolated from samples.
#pragma once

#include "../core/buffer.hpp"
#include "../kernel/filter.hpp"
#include "polynomial_curve.hpp"
#include "radial_convolution.hpp"
#include "weight_checks.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

/// Samples of a function on [0, 1] or [0, 1]^2, with cubic interpolation between them.
class sample_grid {
public:
  /// Halves the spacing until interpolation predicts the new samples to `tolerance` of their mean
  /// size. A smooth function is then 16 times as close. In one dimension `f` gets v = 0.
  template <std::invocable<double, double> Function>
  status fit(const Function& f, bool planar, double tolerance, const allocator& memory) {
    for (std::size_t cells = 16; cells <= (planar ? 256U : 16384U); cells *= 2) {
      sample_grid finer;
      finer.cells_ = cells;
      finer.planar_ = planar;
      if (const status made =
              finer.samples_.allocate((cells + 1) * (planar ? cells + 1 : 1), memory);
          !made) {
        return made;
      }
      const double error = finer.fill(f, *this);
      *this = std::move(finer);
      if (!is_finite(error)) {
        return kernel_not_finite;
      }
      if (error <= tolerance) {
        break;
      }
    }
    return {};
  }

  [[nodiscard]] double at(double u) const { return along(samples_.data(), stencil_at(u)); }

  [[nodiscard]] double at(double u, double v) const {
    if (!planar_) {
      return at(u);
    }
    const stencil across = stencil_at(u);
    const stencil down = stencil_at(v);
    double sum = 0;
    for (std::size_t i = 0; i < 4; ++i) {
      sum += down.weights[i] * along(samples_.data() + (down.first + i) * (cells_ + 1), across);
    }
    return sum;
  }

private:
  struct stencil {
    std::size_t first;
    std::array<double, 4> weights;
  };

  /// Lagrange's cubic through the four nearest samples.
  [[nodiscard]] stencil stencil_at(double u) const {
    const double at = u * static_cast<double>(cells_);
    const position first =
        std::clamp<position>(static_cast<position>(at) - 1, 0, to_position(cells_) - 3);
    const double t = at - static_cast<double>(first);
    const double low = t * (t - 1);
    const double high = (t - 2) * (t - 3);
    return {
        to_size(first),
        {(1 - t) * high * (1.0 / 6), t * high / 2, low * (3 - t) / 2, low * (t - 2) * (1.0 / 6)}};
  }

  static double along(const double* row, const stencil& s) {
    row += s.first;
    return row[0] * s.weights[0] + row[1] * s.weights[1] + row[2] * s.weights[2] +
           row[3] * s.weights[3];
  }

  /// Returns how far `coarser` was from the new samples, relative to their size.
  template <std::invocable<double, double> Function>
  double fill(const Function& f, const sample_grid& coarser) {
    const bool first = coarser.samples_.empty();
    double error = 0;
    double size = 1e-300;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      const std::size_t column = i % (cells_ + 1);
      const std::size_t row = i / (cells_ + 1);
      const double u = static_cast<double>(column) / static_cast<double>(cells_);
      const double v = static_cast<double>(row) / static_cast<double>(cells_);
      const double guess = first ? 0 : coarser.at(u, v);
      samples_[i] = !first && column % 2 == 0 && row % 2 == 0 ? guess : f(u, v);
      error += abs(samples_[i] - guess);
      size += abs(samples_[i]);
    }
    return error / size;
  }

  std::size_t cells_ = 0;
  bool planar_ = false;
  buffer<double> samples_;
};

/// A kernel's values from 0 to its radius, which are cheaper to read than the kernel.
class radial_profile {
public:
  /// With `side` -1, from 0 to minus the radius.
  status fit(const any_kernel& k, const allocator& memory, double side = 1) {
    radius_ = k.radius();
    rim_ = k(side * radius_);
    points_ = k.breakpoints();
    // The last sample is the limit from inside, for a kernel that is cut where it is not zero.
    return grid_.fit([&](double u, double) { return k(side * std::fmin(u, 1 - 1e-12) * radius_); },
                     false, 1e-6, memory);
  }

  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] const breakpoint_list& breakpoints() const { return points_; }
  double operator()(double r) const {
    if (r < radius_ * (1 - 1e-14)) {
      return grid_.at(r / radius_);
    }
    return r <= radius_ * (1 + 1e-14) ? rim_ : 0;
  }

private:
  double radius_ = 0;
  double rim_ = 0;
  breakpoint_list points_;
  sample_grid grid_;
};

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
  [[nodiscard]] const polynomial_curve& curve() const { return curve_; }

  [[nodiscard]] double inverse_unit(std::size_t axis) const { return inverse_unit_[axis]; }

  double operator()(double dx, double dy) const {
    const double u = abs(dx) * inverse_unit_[0];
    const double v = abs(dy) * inverse_unit_[1];
    if (kind_ == kind::planar_composite) {
      return u < 1 && v < 1 ? composite_.at(u, v) : 0;
    }
    const double r = std::sqrt(u * u + v * v);
    if (kind_ == kind::single) {
      return profile_(r);
    }
    return r < 1 ? composite_.at(r) : 0;
  }

private:
  /// With unequal scales a composite is no function of one distance, so it needs a plane of
  /// samples.
  enum class kind { single, circular_composite, planar_composite };

  status fit_single(const any_kernel& k, double scale_x, double scale_y, const allocator& memory) {
    reach_ = {k.radius() * scale_x, k.radius() * scale_y};
    inverse_unit_ = {1 / scale_x, 1 / scale_y};
    curve_ = curve_fitter{k}.fit();
    return profile_.fit(k, memory);
  }

  status fit_composite(const any_kernel& reconstruct, const any_kernel& resample, double scale_x,
                       double scale_y, const allocator& memory) {
    radial_profile circle;
    if (const status fitted =
            first_failure(circle.fit(reconstruct, memory), profile_.fit(resample, memory));
        !fitted) {
      return fitted;
    }
    if (!(circle.radius() > 0 && profile_.radius() > 0)) {
      return phase_without_weight;
    }
    const bool planar = abs(scale_x - scale_y) > 1e-12 * scale_x;
    kind_ = planar ? kind::planar_composite : kind::circular_composite;
    reach_ = {circle.radius() + profile_.radius() * scale_x,
              circle.radius() + profile_.radius() * scale_y};
    inverse_unit_ = {1 / reach_[0], 1 / reach_[1]};
    const radial_convolution<radial_profile> both{circle, profile_, scale_x, scale_y};
    return composite_.fit([&](double u, double v) { return both(u * reach_[0], v * reach_[1]); },
                          planar, planar ? 1e-4 : 1e-5, memory);
  }

  kind kind_ = kind::single;
  std::array<double, 2> reach_{};
  std::array<double, 2> inverse_unit_{};
  radial_profile profile_;
  polynomial_curve curve_;
  sample_grid composite_;
};

} // namespace phaseblit::detail
