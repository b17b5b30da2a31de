// The two-dimensional convolution of a circular kernel with an elliptical one.
#pragma once

#include "../../../kernel/any_kernel.hpp"
#include "../../kernels/quadrature.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

/// Where in [-1, 1] the polynomial with these coefficients, lowest first, changes sign.
template <std::size_t Terms>
breakpoint_list sign_changes(const std::array<double, Terms>& coefficients) {
  breakpoint_list turns;
  if constexpr (Terms > 2) {
    std::array<double, Terms - 1> slope{};
    for (std::size_t i = 1; i < Terms; ++i) {
      slope[i - 1] = to_double(i) * coefficients[i];
    }
    turns = sign_changes(slope);
  }
  turns.add(1);
  const auto is_negative = [&](double t) {
    double value = 0;
    for (std::size_t i = Terms; i-- > 0;) {
      value = value * t + coefficients[i];
    }
    return value < 0;
  };
  breakpoint_list found;
  double low = -1;
  for (const double turn : turns) {
    if (const bool starts_negative = is_negative(low); starts_negative != is_negative(turn)) {
      for (double high = turn; high - low > 1e-9;) {
        const double middle = (low + high) / 2;
        (is_negative(middle) == starts_negative ? low : high) = middle;
      }
      found.add(low);
    }
    low = turn;
  }
  return found;
}

/// The integral over the plane of circle(|p|) ellipse(|(d - p) / scale|), as a function of d.
///
/// Along a row, both kernels' rings of breakpoints cross at known points. Across rows the integrand
/// has a square-root corner where a row grazes a ring, which a change of variable smooths.
template <kernel K>
struct radial_convolution {
  const K& circle;
  const K& ellipse;
  double scale_x;
  double scale_y;
  breakpoint_list circle_rings = rings_of(circle);
  breakpoint_list ellipse_rings = rings_of(ellipse);

  double operator()(double dx, double dy) const {
    const double from = (std::max)(-circle.radius(), dy - ellipse.radius() * scale_y);
    const double to = (std::min)(circle.radius(), dy + ellipse.radius() * scale_y);
    breakpoint_list cuts;
    for (const double ring : circle_rings) {
      add_both_sides(cuts, 0, ring);
    }
    for (const double ring : ellipse_rings) {
      add_both_sides(cuts, dy, ring * scale_y);
    }
    add_rim_crossings(cuts, dx, dy);
    add_rim_crossings(cuts, -dx, dy);
    // Scaled to be of order 1, since the tolerance is absolute.
    const double unit = (std::min)(scale_x, 1.0) * (std::min)(scale_y, 1.0) *
                        std::fmax(abs(circle(0.0) * ellipse(0.0)), 1e-30);
    return sum_pieces(from, to, cuts, [&](double low, double high) {
      const auto smoothed = [&](double t) {
        const double y = low + (high - low) * t * t * (3 - 2 * t);
        return along_row(y, dx, dy) * (high - low) * 6 * t * (1 - t) / unit;
      };
      int budget = 64;
      return refine_integral(smoothed, 0, 1, gauss_rule(smoothed, 0, 1), 2e-6, budget);
    });
  }

private:
  /// The radii at which to cut: the kernel's own, and enough more that no piece holds many ripples.
  static breakpoint_list rings_of(const K& k) {
    breakpoint_list rings;
    for (const double r : breakpoints_of(k)) {
      rings.add(abs(r));
    }
    rings.add(0);
    const int pieces = (std::min)(static_cast<int>(k.radius() / 4), 16) + 1;
    for (int i = 1; i < pieces; ++i) {
      rings.add(k.radius() * i / pieces);
    }
    return rings;
  }

  static void add_both_sides(breakpoint_list& cuts, double centre, double reach) {
    cuts.add(centre - reach);
    cuts.add(centre + reach);
  }

  /// The rows at which the right half of the circle's rim crosses the ellipse's. Uncut, a thin
  /// overlap of two kernels that jump there would fall between the nodes.
  void add_rim_crossings(breakpoint_list& cuts, double dx, double dy) const {
    // The rim is r (1 - t^2, 2 t) / (1 + t^2), which makes the ellipse's equation a quartic in t.
    const double r = circle.radius();
    const double right = (r - dx) / scale_x;
    const double left = (-r - dx) / scale_x;
    const double v = -dy / scale_y;
    const double height = 2 * r / scale_y;
    const double rest = v * v - ellipse.radius() * ellipse.radius();
    for (const double t : sign_changes<5>({right * right + rest, 2 * v * height,
                                           2 * (right * left + rest) + height * height,
                                           2 * v * height, left * left + rest})) {
      cuts.add(2 * r * t / (1 + t * t));
    }
  }

  static double half_chord(double radius, double height) {
    return std::sqrt(std::fmax(radius * radius - height * height, 0));
  }

  [[nodiscard]] double along_row(double y, double dx, double dy) const {
    const double v = (dy - y) / scale_y;
    breakpoint_list cuts;
    for (const double ring : circle_rings) {
      add_both_sides(cuts, 0, half_chord(ring, y));
    }
    for (const double ring : ellipse_rings) {
      add_both_sides(cuts, dx, half_chord(ring, v) * scale_x);
    }
    const double circle_reach = half_chord(circle.radius(), y);
    const double ellipse_reach = half_chord(ellipse.radius(), v) * scale_x;
    const auto product = [&](double x) {
      const double u = (dx - x) / scale_x;
      return circle(std::sqrt(x * x + y * y)) * ellipse(std::sqrt(u * u + v * v));
    };
    return sum_pieces((std::max)(-circle_reach, dx - ellipse_reach),
                      (std::min)(circle_reach, dx + ellipse_reach), cuts,
                      [&](double low, double high) { return gauss_rule(product, low, high); });
  }
};

} // namespace phaseblit::detail
