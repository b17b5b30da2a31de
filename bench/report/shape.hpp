// A filter as a function over the plane, and its frequency response.
#pragma once

#include "support/expect.hpp"

#include <array>
#include <vector>

/// Evenly spaced samples over [-end, end], with straight lines between them and 0 outside.
struct sampled_curve {
  double end = 1;
  std::vector<double> values;

  [[nodiscard]] double step() const { return 2 * end / static_cast<double>(values.size() - 1); }
  [[nodiscard]] double place(std::size_t i) const { return static_cast<double>(i) * step() - end; }
  double operator()(double x) const;
};

/// Distances are in output pixels, and frequencies in cycles an output pixel. Only a composite, and
/// nearest, change with the scale.
class filter_shape {
public:
  static constexpr double highest_frequency = 4;

  /// `scale` is in / out, and at least 1.
  filter_shape(const pb::filter& with, double scale);

  /// It has unit volume.
  [[nodiscard]] double weight(double x, double y) const;
  [[nodiscard]] double response(double along_x, double along_y) const;
  [[nodiscard]] double radius() const { return std::max(kernels_[0].end, kernels_[1].end); }
  /// The weights summed over each line across `axis`.
  [[nodiscard]] sampled_curve line_spread(std::size_t axis) const;
  /// The integral of the squared weight, which is also that of the squared response.
  [[nodiscard]] double energy() const;

private:
  bool is_radial_;
  /// Along x and y; or both by distance.
  std::array<sampled_curve, 2> kernels_;
  std::array<sampled_curve, 2> responses_;
};
