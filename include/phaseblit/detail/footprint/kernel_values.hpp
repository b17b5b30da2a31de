#pragma once

#include "../simd/footprint_table.hpp"
#include "../weights/radial/radial_field.hpp"

#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

/// A kernel's values at many distances at once, relative to its peak.
class kernel_values {
public:
  status fit(const any_kernel& k, bool radial, const footprint_loops& loops,
             const allocator& memory) {
    loops_ = &loops;
    radius_ = k.radius();
    curve_ = curve_fitter{k}.fit();
    has_rim_ = (abs(k(radius_)) + abs(k(-radius_))) * curve_.scale > 1e-9;
    for (int i = 1; i <= 37 && !radial; ++i) {
      const double x = radius_ * i / 37;
      curve_.count = abs(k(x) - k(-x)) * curve_.scale < 1e-9 ? curve_.count : 0;
    }
    if (curve_.count != 0) {
      return {};
    }
    PHASEBLIT_TRY(above_.fit(k, memory));
    return below_.fit(k, memory, -1);
  }

  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] double scale() const { return curve_.scale; }
  /// Whether it is other than zero exactly at its radius.
  [[nodiscard]] bool has_rim() const { return has_rim_; }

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
  bool has_rim_ = false;
  polynomial_curve curve_;
  radial_profile above_;
  radial_profile below_;
};

} // namespace phaseblit::detail
