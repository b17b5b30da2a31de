// Affine and perspective maps of the plane.
#pragma once

#include "../core/status.hpp"
#include "../detail/base/numbers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace phaseblit {

/// In pixels: pixel (i, j) covers [i, i + 1) by [j, j + 1), and y grows downward.
struct point {
  double x = 0;
  double y = 0;
};

/// Takes (x, y) to (m0 x + m1 y + m2, m3 x + m4 y + m5) / w, where w = m6 x + m7 y + m8.
struct transform {
  std::array<double, 9> matrix{1, 0, 0, 0, 1, 0, 0, 0, 1};

  static constexpr transform translation(double x, double y) {
    return {{1, 0, x, 0, 1, y, 0, 0, 1}};
  }
  static constexpr transform scaling(double x, double y) { return {{x, 0, 0, 0, y, 0, 0, 0, 1}}; }
  /// Clockwise as the image is shown.
  static transform rotation(double degrees, point centre = {});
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

namespace detail {

constexpr bool is_finite(point p) { return is_finite(p.x) && is_finite(p.y); }

/// By way of a signed integer, which x86 converts in one instruction.
constexpr double centre_of(std::size_t pixel) {
  return static_cast<double>(static_cast<std::ptrdiff_t>(pixel)) + 0.5;
}

/// The inverse, times the determinant.
constexpr transform adjugate(const transform& t) {
  transform made;
  for (std::size_t i = 0; i < 9; ++i) {
    const auto at = [&](std::size_t row, std::size_t column) {
      return t.matrix[(i + row) % 3 * 3 + (i / 3 + column) % 3];
    };
    made.matrix[i] = at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
  }
  return made;
}

constexpr transform times(transform t, double factor) {
  for (double& entry : t.matrix) {
    entry *= factor;
  }
  return t;
}

/// Takes the three axes and (1, 1, 1) to the corners.
constexpr transform from_basis(const std::array<point, 4>& p) {
  const transform columns{{p[0].x, p[1].x, p[2].x, p[0].y, p[1].y, p[2].y, 1, 1, 1}};
  const transform last{{p[3].x, 0, 0, p[3].y, 0, 0, 1, 0, 0}};
  const auto shares = (adjugate(columns) * last).matrix;
  return columns * transform{{shares[0], 0, 0, 0, shares[3], 0, 0, 0, shares[6]}};
}

/// The inverse, times some positive number.
inline result<transform> invert(const transform& t) {
  double largest = 0;
  for (const double entry : t.matrix) {
    if (!is_finite(entry)) {
      return status{status_code::invalid_option, "the transform's matrix is not finite"};
    }
    largest = (std::max)(largest, std::fabs(entry));
  }
  const transform unit = times(t, largest > 1e-300 ? 1 / largest : 0);
  const auto& m = unit.matrix;
  // Rounding decides the determinant once it is this much smaller than the products that it sums.
  double determinant = 0;
  double size = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    const double even = m[i] * m[3 + (i + 1) % 3] * m[6 + (i + 2) % 3];
    const double odd = m[i] * m[3 + (i + 2) % 3] * m[6 + (i + 1) % 3];
    determinant += even - odd;
    size += std::fabs(even) + std::fabs(odd);
  }
  if (!(std::fabs(determinant) > (std::max)(1e-14 * size, 1e-100))) {
    return status{status_code::invalid_option,
                  "the transform's matrix is singular: it flattens the image to a line or a point"};
  }
  return times(adjugate(unit), 1 / determinant);
}

} // namespace detail

inline transform transform::rotation(double degrees, point centre) {
  const double angle = std::fmod(degrees, 360) * (detail::pi / 180);
  // Right angles are exact.
  const auto tidy = [](double x) { return std::fabs(x) < 1e-15 ? 0 : x; };
  const double cosine = tidy(std::cos(angle));
  const double sine = tidy(std::sin(angle));
  return translation(centre.x, centre.y) * transform{{cosine, -sine, 0, sine, cosine, 0, 0, 0, 1}} *
         translation(-centre.x, -centre.y);
}

constexpr transform transform::between(const std::array<point, 4>& from,
                                       const std::array<point, 4>& to) {
  const transform made = detail::from_basis(to) * detail::adjugate(detail::from_basis(from));
  const auto& m = made.matrix;
  return detail::times(made, 1 / (m[6] * from[0].x + m[7] * from[0].y + m[8]));
}

} // namespace phaseblit
