// Affine and perspective maps of the plane.
#pragma once

#include "../core/extent.hpp"

#include <array>
#include <cstddef>

namespace phaseblit {

/// Takes (x, y) to (m0 x + m1 y + m2, m3 x + m4 y + m5) / w, where w = m6 x + m7 y + m8.
struct transform {
  std::array<double, 9> matrix{1, 0, 0, 0, 1, 0, 0, 0, 1};

  static constexpr transform translation(double x, double y) {
    return {{1, 0, x, 0, 1, y, 0, 0, 1}};
  }
  static constexpr transform scaling(double x, double y) { return {{x, 0, 0, 0, y, 0, 0, 0, 1}}; }
  /// Clockwise as the image is shown.
  static inline transform rotation(double degrees, point centre = {});
  /// Takes each of four corners to its partner. It is not finite if three are in a line.
  static constexpr transform between(const std::array<point, 4>& from,
                                     const std::array<point, 4>& to);

  constexpr point operator()(point p) const {
    const auto& m = matrix;
    const double w = m[6] * p.x + m[7] * p.y + m[8];
    return {(m[0] * p.x + m[1] * p.y + m[2]) / w, (m[3] * p.x + m[4] * p.y + m[5]) / w};
  }

  /// `second` after `first`.
  friend constexpr transform operator*(const transform& second, const transform& first) {
    transform both{{}};
    for (std::size_t i = 0; i < 27; ++i) {
      both.matrix[i / 3] += second.matrix[i / 9 * 3 + i % 3] * first.matrix[i % 3 * 3 + i / 3 % 3];
    }
    return both;
  }
};

} // namespace phaseblit

#include "../detail/render/transform_impl.hpp"
