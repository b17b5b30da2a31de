// The algebra of 3 by 3 matrices.
#pragma once

#include "../../core/status.hpp"
#include "../../render/transform.hpp"
#include "../base/failures.hpp"
#include "../base/numbers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace phaseblit {

namespace detail {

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
    PHASEBLIT_REQUIRE(is_finite(entry), "the transform's matrix is not finite");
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
  PHASEBLIT_REQUIRE(
      std::fabs(determinant) > (std::max)(1e-14 * size, 1e-100),
      "the transform's matrix is singular: it flattens the image to a line or a point");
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
