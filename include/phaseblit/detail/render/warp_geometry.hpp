// Where each output of a warp looks in its source, and at which level of the pyramid.
#pragma once

#include "../../image/edge.hpp"
#include "../../render/transform.hpp"
#include "../footprint/footprint_filter.hpp"
#include "pyramid.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace phaseblit::detail {

struct warp_quad {
  quad_footprint taps;
  std::size_t level;
  /// Bit o is set if output o is the border colour.
  unsigned hidden;

  [[nodiscard]] bool is_hidden(std::size_t output) const { return (hidden >> output & 1) != 0; }
  [[nodiscard]] bool is_empty() const { return hidden == 15; }
};

class warp_geometry {
public:
  /// Only points where w is positive are seen. A matrix that leaves none of the source so is
  /// negated. A comb has spread the source by `comb_reach`.
  status build(const transform& forward, extent source, edge_modes edge,
               const footprint_filter& with, std::size_t comb_reach) {
    const result<transform> inverse = invert(forward);
    PHASEBLIT_TRY(inverse.status());
    source_ = source;
    size_ = {to_double(source.width), to_double(source.height)};
    edge_ = edge;
    comb_reach_ = to_double(comb_reach);
    filter_ = &with;
    const auto& m = forward.matrix;
    const double greatest_w = m[8] + std::fmax(m[6] * size_.x, 0) + std::fmax(m[7] * size_.y, 0);
    m_ = times(*inverse, greatest_w > 0 ? 1 : -1).matrix;
    is_affine_ = !(abs(m[6]) > 0 || abs(m[7]) > 0);
    if (const std::optional<sight> any = look(0, 0); is_affine_ && any) {
      even_ = fit(any->slopes, 0, false);
      is_even_ = footprint_filter::is_small_enough(even_.reach);
      m_ = times({m_}, 1 / m_[8]).matrix;
    }
    return {};
  }

  /// Whether some footprint may be too large. Unless the horizon is in view they change slowly, so
  /// it is enough to look at a 9 by 9 grid of outputs.
  [[nodiscard]] bool needs_pyramid(extent destination) const {
    std::size_t seen = 0;
    for (std::size_t i = 0; i < 81; ++i) {
      const std::optional<sight> at =
          look((destination.width + 3) * (i % 9) / 8, destination.height * (i / 9) / 8);
      const double margin = is_affine_ ? 1 : 1.5;
      if (at && !footprint_filter::is_small_enough(
                    fit(at->slopes.scaled_by({margin, margin}), 0, false).reach)) {
        return true;
      }
      seen += at ? 1U : 0U;
    }
    return seen != 0 && seen != 81;
  }

  [[nodiscard]] extent size_of(std::size_t level) const {
    return {((source_.width - 1) >> level) + 1, ((source_.height - 1) >> level) + 1};
  }

  /// For the outputs from (x, y), on the finest level where their footprints are small enough.
  void place(std::size_t x, std::size_t y, std::size_t last_level, warp_quad& quad) const {
    quad.hidden = 0;
    quad.level = 0;
    quad.taps.size = {};
    if (is_even_) {
      place_evenly(x, y, quad);
    } else {
      place_each(x, y, last_level, quad);
    }
    for (std::size_t o = 0; quad.hidden != 0 && !quad.is_empty() && o < quad_outputs; ++o) {
      if (quad.is_hidden(o)) {
        quad.taps.copy(o, static_cast<std::size_t>(std::countr_one(quad.hidden)));
      }
    }
  }

private:
  struct sight {
    point centre;
    jacobian slopes;
  };
  struct fitted {
    ellipse shape;
    point reach;
  };

  void place_evenly(std::size_t column, std::size_t row, warp_quad& quad) const {
    const auto centre_at = [&, y = centre_of(row)](std::size_t output) {
      const double x = centre_of(column + output);
      return point{m_[0] * x + m_[1] * y + m_[2], m_[3] * x + m_[4] * y + m_[5]};
    };
    if (is_in_source(centre_at(0)) && is_in_source(centre_at(quad_outputs - 1))) {
      place_inside(centre_at(0), quad.taps);
      return;
    }
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      const point at = centre_at(o);
      if (reaches_source(at, even_.reach)) {
        quad.taps.place(o, at, even_.shape, even_.reach);
      } else {
        quad.hidden |= 1U << o;
      }
    }
  }

  [[nodiscard]] bool is_in_source(point at) const {
    return at.x >= 0 && at.x < size_.x && at.y >= 0 && at.y < size_.y;
  }

  /// It steps from the first output in integers, whose spare bits leave the rounding as it was.
  PHASEBLIT_INLINE void place_inside(point first, quad_footprint& taps) const {
    constexpr int spare_bits = 12;
    const auto fine = [](double at) {
      return static_cast<std::int64_t>(at * (std::int64_t{1} << (position_bits + spare_bits)));
    };
    std::int64_t x = fine(first.x) + (1 << (spare_bits - 1));
    std::int64_t y = fine(first.y) + (1 << (spare_bits - 1));
    const symmetric_matrix slopes = even_.shape.to_circle;
    const std::array steps{fine(m_[0]), fine(m_[3])};
    const std::array reach{fixed_reach(even_.reach.x), fixed_reach(even_.reach.y)};
    footprint_size most{1, 1};
    taps.share_slopes(slopes);
    PHASEBLIT_UNROLL
    for (std::size_t o = 0; o < quad_outputs; ++o, x += steps[0], y += steps[1]) {
      const axis_taps columns{x >> spare_bits, reach[0]};
      const axis_taps rows{y >> spare_bits, reach[1]};
      taps.move(o, columns.first, rows.first, {columns.offset, rows.offset}, slopes);
      most = {(std::max)(most.columns, columns.count), (std::max)(most.rows, rows.count)};
    }
    taps.size = {round_up(most.columns, 4), most.rows};
  }

  void place_each(std::size_t x, std::size_t y, std::size_t last_level, warp_quad& quad) const {
    std::array<sight, quad_outputs> sights;
    std::array<fitted, quad_outputs> shapes;
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      const std::optional<sight> at = look(x + o, y);
      if (at) {
        sights[o] = *at;
        shapes[o] = fit(at->slopes, 0, false);
      }
      quad.hidden |= at && reaches_source(at->centre, shapes[o].reach) ? 0 : 1U << o;
    }
    if (quad.is_empty()) {
      return;
    }
    while (!footprint_filter::is_small_enough(greatest_reach(quad, shapes))) {
      const bool is_last = quad.level == last_level;
      quad.level += is_last ? 0 : 1;
      for (std::size_t o = 0; o < quad_outputs; ++o) {
        shapes[o] = quad.is_hidden(o) ? shapes[o] : fit(sights[o].slopes, quad.level, is_last);
      }
    }
    const point scale = scale_of(quad.level);
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      if (!quad.is_hidden(o)) {
        quad.taps.place(o, {sights[o].centre.x * scale.x, sights[o].centre.y * scale.y},
                        shapes[o].shape, shapes[o].reach);
      }
    }
  }

  /// Empty beyond the horizon, or so near it that the numbers are no longer finite.
  [[nodiscard]] std::optional<sight> look(std::size_t column, std::size_t row) const {
    const double x = centre_of(column);
    const double y = centre_of(row);
    const double w = m_[6] * x + m_[7] * y + m_[8];
    if (!(w > 1e-150)) {
      return std::nullopt;
    }
    const double share = 1 / w;
    const point at{(m_[0] * x + m_[1] * y + m_[2]) * share,
                   (m_[3] * x + m_[4] * y + m_[5]) * share};
    const jacobian j{{(m_[0] - at.x * m_[6]) * share, (m_[3] - at.y * m_[6]) * share},
                     {(m_[1] - at.x * m_[7]) * share, (m_[4] - at.y * m_[7]) * share}};
    const double size = abs(j.along_x.x) + abs(j.along_x.y) + abs(j.along_y.x) + abs(j.along_y.y);
    return size < 1e60 ? std::optional{sight{at, j}} : std::nullopt;
  }

  [[nodiscard]] point scale_of(std::size_t level) const {
    return level == 0 ? point{1, 1}
                      : point{to_double(size_of(level).width) / size_.x,
                              to_double(size_of(level).height) / size_.y};
  }

  [[nodiscard]] fitted fit(const jacobian& slopes, std::size_t level, bool bounded) const {
    const jacobian j = slopes.scaled_by(scale_of(level));
    // A square that reaches 21 pixels is small enough at any angle.
    const ellipse shape = bounded ? filter_->shape_for(j, 21) : filter_->shape_for(j);
    return {shape, filter_->reach_of(shape)};
  }

  static point greatest_reach(const warp_quad& quad,
                              const std::array<fitted, quad_outputs>& shapes) {
    point most;
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      if (!quad.is_hidden(o)) {
        most = {(std::max)(most.x, shapes[o].reach.x), (std::max)(most.y, shapes[o].reach.y)};
      }
    }
    return most;
  }

  [[nodiscard]] bool reaches_source(point centre, point reach) const {
    const auto along = [this](double at, double spread, double size, edge_mode edge) {
      const double margin = edge == edge_mode::border ? spread + comb_reach_ : 0;
      return (edge != edge_mode::border && edge != edge_mode::renormalise) ||
             (at + margin >= 0 && at - margin < size);
    };
    return along(centre.x, reach.x, size_.x, edge_.x) && along(centre.y, reach.y, size_.y, edge_.y);
  }

  std::array<double, 9> m_{};
  extent source_;
  point size_;
  edge_modes edge_;
  double comb_reach_ = 0;
  const footprint_filter* filter_ = nullptr;
  bool is_affine_ = true;
  /// Every output has this footprint, and it is small enough.
  bool is_even_ = false;
  fitted even_;
};

} // namespace phaseblit::detail
