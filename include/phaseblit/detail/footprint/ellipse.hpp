// The footprint of an output pixel in its source: elliptical weighted averaging, after Greene and
// Heckbert (1986), with the ellipse's axes clamped to a source pixel.
#pragma once

#include "../weights/comb_edges.hpp"
#include "quad_window.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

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

/// Half the axes of the image of the unit circle.
struct ellipse_axes {
  /// The Jacobian times its transpose, and half the gap between its eigenvalues.
  symmetric_matrix square;
  double half_gap;
  double squared_longer;
  double determinant;

  explicit ellipse_axes(const jacobian& j)
      : square{j.along_x.x * j.along_x.x + j.along_y.x * j.along_y.x,
               j.along_x.x * j.along_x.y + j.along_y.x * j.along_y.y,
               j.along_x.y * j.along_x.y + j.along_y.y * j.along_y.y},
        half_gap(std::sqrt((square.xx - square.yy) * (square.xx - square.yy) / 4 +
                           square.xy * square.xy)),
        squared_longer((square.xx + square.yy) / 2 + half_gap),
        determinant(j.along_x.x * j.along_y.y - j.along_x.y * j.along_y.x) {}

  [[nodiscard]] double squared_shorter() const {
    return squared_longer > 0 ? determinant * determinant / squared_longer : 0;
  }
};

/// The image of the unit circle, widened so that neither axis is shorter than 1.
struct ellipse {
  /// They stretch along the ellipse's axes and do not turn, so a separable kernel keeps to the
  /// source's rows and columns.
  symmetric_matrix from_circle;
  symmetric_matrix to_circle;

  ellipse() = default;
  /// Its axes are no longer than `longest` and `widest`.
  ellipse(const jacobian& j, double longest, double widest) {
    const ellipse_axes axes{j};
    if (!(axes.squared_longer > 1)) {
      return;
    }
    const double longer = std::sqrt(axes.squared_longer);
    const double wide = (std::min)(longer, longest);
    const double narrow = std::clamp(abs(axes.determinant) / longer, 1.0, (std::min)(wide, widest));
    // The projection on the major axis, less half the identity.
    const double share = axes.half_gap > 0 ? 0.5 / axes.half_gap : 0;
    const auto along_axes = [&](double first, double second) {
      const double lean = (first - second) * share;
      const double mean = (first + second) / 2;
      const auto [xx, xy, yy] = axes.square;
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

/// Positions are rounded to 2^-20 of a pixel, so that a tie is still a tie in floats.
inline constexpr int position_bits = 20;

/// It is kept near enough to the origin that the distance between two of them fits a `position`.
PHASEBLIT_INLINE std::int64_t fixed_position(double at) {
  constexpr double farthest = sizeof(position) >= 8 ? 0x1p30 : 0x1p29;
  const double inside = (std::min)((std::max)(at, -farthest), farthest);
  return static_cast<std::int64_t>(inside * (1 << position_bits) + (0x1p51 + 0.5)) -
         (std::int64_t{1} << 51);
}

/// The pixel that a fixed position lies in.
PHASEBLIT_INLINE position whole_pixels(std::int64_t at) {
  return static_cast<position>(at >> position_bits);
}

PHASEBLIT_INLINE std::int64_t fixed_reach(double reach) {
  return static_cast<std::int64_t>(reach * (1 << position_bits));
}

/// The source pixels within `reach` of `centre`, along one axis.
struct axis_taps {
  position first;
  std::size_t count;
  /// From the first to the centre.
  double offset;

  PHASEBLIT_INLINE axis_taps(double centre, double reach)
      : axis_taps(fixed_position(centre), fixed_reach(reach)) {}

  PHASEBLIT_INLINE axis_taps(std::int64_t centre, std::int64_t reach) {
    constexpr std::int64_t one = std::int64_t{1} << position_bits;
    const std::int64_t at = centre - one / 2;
    first = whole_pixels(at - reach + one - 1);
    count = to_size(whole_pixels(at + reach) + 1 - first);
    offset = to_double(at - first * one) / one;
  }
};

/// Four taps along an axis, for `phase_polynomials`.
struct patch_taps {
  position first;
  float phase;

  PHASEBLIT_INLINE patch_taps(double centre, double lead) {
    constexpr std::int64_t one = std::int64_t{1} << position_bits;
    const std::int64_t at = fixed_position(centre - 0.5 - lead);
    first = whole_pixels(at);
    phase = static_cast<float>(static_cast<std::int32_t>(at & (one - 1))) * (2.0F / one) - 1;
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

  /// Keeps the output's slopes, which are those of `to_circle`. `offset` is from the top left tap
  /// to the centre.
  PHASEBLIT_INLINE void move(std::size_t output, position left, position top, point offset,
                             const symmetric_matrix& to_circle) {
    x[output] = left;
    y[output] = top;
    u.start[output] = static_cast<float>(to_circle.xx * offset.x + to_circle.xy * offset.y);
    v.start[output] = static_cast<float>(to_circle.xy * offset.x + to_circle.yy * offset.y);
  }

  PHASEBLIT_INLINE void set(std::size_t output, position left, position top, point offset,
                            const ellipse& shape) {
    move(output, left, top, offset, shape.to_circle);
    set_slopes(output, shape.to_circle);
  }

  PHASEBLIT_INLINE void set_slopes(std::size_t output, const symmetric_matrix& to_circle) {
    u.across[output] = static_cast<float>(-to_circle.xx);
    u.down[output] = v.across[output] = static_cast<float>(-to_circle.xy);
    v.down[output] = static_cast<float>(-to_circle.yy);
  }

  /// For every output.
  PHASEBLIT_INLINE void share_slopes(const symmetric_matrix& to_circle) {
    PHASEBLIT_UNROLL
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      set_slopes(o, to_circle);
    }
  }

  /// `size` grows to hold the new footprint.
  PHASEBLIT_INLINE void place(std::size_t output, point centre, const ellipse& shape, point reach) {
    const axis_taps columns{centre.x, reach.x};
    const axis_taps rows{centre.y, reach.y};
    set(output, columns.first, rows.first, {columns.offset, rows.offset}, shape);
    size = {(std::max<std::size_t>)({size.columns, (columns.count + 3) & ~std::size_t{3}, 4}),
            (std::max<std::size_t>)({size.rows, rows.count, 1})};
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
};

/// Takes the weight from the taps beyond a renormalised edge of an image. `combed` is null unless a
/// comb has been run over it.
inline void renormalise(const quad_footprint& quad, extent image, edge_modes edge,
                        const comb_edges* combed, float* weights) {
  if (edge.x != edge_mode::renormalise && edge.y != edge_mode::renormalise) {
    return;
  }
  for (std::size_t o = 0; o < quad_outputs; ++o) {
    if (combed == nullptr) {
      keep_weights(weights, quad.size, o,
                   weighted_taps(quad.x[o], quad.size.columns, image.width, edge.x),
                   weighted_taps(quad.y[o], quad.size.rows, image.height, edge.y));
      continue;
    }
    for (std::size_t row = 0; row < quad.size.rows; ++row) {
      const float down = combed->total_at(1, quad.y[o] + to_position(row));
      for (std::size_t column = 0; column < quad.size.columns; ++column) {
        weights[(row * quad.size.columns + column) * quad_outputs + o] *=
            down * combed->total_at(0, quad.x[o] + to_position(column));
      }
    }
  }
}

} // namespace phaseblit::detail
