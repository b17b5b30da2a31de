// The footprint of an output pixel in its source: elliptical weighted averaging, after Greene and
// Heckbert (1986), with the ellipse's axes clamped to a source pixel.
#pragma once

#include "../simd/footprint_table.hpp"
#include "transform.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

/// How the source position moves with each step of an output along x and along y.
struct jacobian {
  point along_x;
  point along_y;

  [[nodiscard]] jacobian scaled_by(point scale) const {
    return {{along_x.x * scale.x, along_x.y * scale.y}, {along_y.x * scale.x, along_y.y * scale.y}};
  }
};

struct symmetric_matrix {
  double xx = 1;
  double xy = 0;
  double yy = 1;
};

/// The image of the unit circle, widened so that neither axis is shorter than 1.
struct ellipse {
  /// They stretch along the ellipse's axes and do not turn, so a separable kernel keeps to the
  /// source's rows and columns.
  symmetric_matrix from_circle;
  symmetric_matrix to_circle;

  ellipse() = default;
  /// Neither axis is longer than `longest`.
  explicit ellipse(const jacobian& j, double longest = 1e30) {
    const double xx = j.along_x.x * j.along_x.x + j.along_y.x * j.along_y.x;
    const double xy = j.along_x.x * j.along_x.y + j.along_y.x * j.along_y.y;
    const double yy = j.along_x.y * j.along_x.y + j.along_y.y * j.along_y.y;
    const double half_gap = std::sqrt((xx - yy) * (xx - yy) / 4 + xy * xy);
    const double major = std::sqrt((xx + yy) / 2 + half_gap);
    if (!(major > 1)) {
      return;
    }
    const double minor = abs(j.along_x.x * j.along_y.y - j.along_x.y * j.along_y.x) / major;
    const double wide = (std::min)(major, longest);
    const double narrow = std::clamp(minor, 1.0, wide);
    // The projection on the major axis, less half the identity.
    const double share = half_gap > 0 ? 0.5 / half_gap : 0;
    const auto along_axes = [&](double first, double second) {
      const double lean = (first - second) * share;
      const double mean = (first + second) / 2;
      return symmetric_matrix{mean + lean * (xx - yy) / 2, lean * xy, mean - lean * (xx - yy) / 2};
    };
    from_circle = along_axes(wide, narrow);
    to_circle = along_axes(1 / wide, 1 / narrow);
  }

  /// Half the sides of the box round the image of the circle, or of the square, of `radius`.
  [[nodiscard]] point reach(double radius, bool round) const {
    const symmetric_matrix& s = from_circle;
    radius *= 1 + 1e-9;
    return round ? point{radius * std::sqrt(s.xx * s.xx + s.xy * s.xy),
                         radius * std::sqrt(s.yy * s.yy + s.xy * s.xy)}
                 : point{radius * (s.xx + abs(s.xy)), radius * (s.yy + abs(s.xy))};
  }
};

/// Where the taps of four outputs lie, in their source and under their kernel.
struct quad_footprint {
  /// Of each top left tap.
  std::array<position, quad_outputs> x;
  std::array<position, quad_outputs> y;
  tap_ramp u;
  tap_ramp v;
  footprint_size size;

  /// `size` grows to hold the new footprint.
  void place(std::size_t output, point centre, const ellipse& shape, point reach) {
    const point at{snap(centre.x) - 0.5, snap(centre.y) - 0.5};
    x[output] = round_upward(at.x - reach.x);
    y[output] = round_upward(at.y - reach.y);
    const point offset{at.x - static_cast<double>(x[output]),
                       at.y - static_cast<double>(y[output])};
    const auto set = [&](tap_ramp& ramp, double across, double down) {
      ramp.start[output] = static_cast<float>(across * offset.x + down * offset.y);
      ramp.across[output] = static_cast<float>(-across);
      ramp.down[output] = static_cast<float>(-down);
    };
    set(u, shape.to_circle.xx, shape.to_circle.xy);
    set(v, shape.to_circle.xy, shape.to_circle.yy);
    const auto taps = [](double length) { return to_size(static_cast<position>(length)) + 1; };
    size = {(std::max)(size.columns, (taps(offset.x + reach.x) + 3) & ~std::size_t{3}),
            (std::max)(size.rows, taps(offset.y + reach.y))};
  }

  /// Gives `output` the footprint of another.
  void copy(std::size_t output, std::size_t other) {
    x[output] = x[other];
    y[output] = y[other];
    for (tap_ramp* ramp : {&u, &v}) {
      ramp->start[output] = ramp->start[other];
      ramp->across[output] = ramp->across[other];
      ramp->down[output] = ramp->down[other];
    }
  }

private:
  static position round_upward(double value) {
    const auto whole = static_cast<position>(value);
    return whole + (static_cast<double>(whole) < value ? 1 : 0);
  }

  /// To 2^-20 of a pixel, so that a tie is still a tie in floats, and within 2^40 of the origin.
  static double snap(double value) {
    const double steps = std::clamp(value, -0x1p40, 0x1p40) * 0x1p20;
    return static_cast<double>(static_cast<std::int64_t>(steps + std::copysign(0.5, steps))) *
           0x1p-20;
  }
};

} // namespace phaseblit::detail
