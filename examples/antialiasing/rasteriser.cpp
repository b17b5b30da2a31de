#include "rasteriser.hpp"

#include "support/lettering.hpp"

#include <algorithm>
#include <vector>

namespace {

/// A value that is linear over the screen.
struct plane {
  double per_x = 0;
  double per_y = 0;
  double base = 0;

  double operator()(pb::point p) const { return per_x * p.x + per_y * p.y + base; }
};

/// 1 at `own`, and 0 along the edge from `a` to `b`.
plane share_of(pb::point own, pb::point a, pb::point b) {
  const plane edge{a.y - b.y, b.x - a.x, a.x * b.y - a.y * b.x};
  return {edge.per_x / edge(own), edge.per_y / edge(own), edge.base / edge(own)};
}

void draw(const triangle& shape, pb::point offset, const pb::image_view& target,
          std::vector<double>& nearness) {
  const auto& [a, b, c] = shape.corners;
  const std::array shares{share_of(a.at, b.at, c.at), share_of(b.at, c.at, a.at),
                          share_of(c.at, a.at, b.at)};
  // Under perspective, it is a value divided by depth that is linear.
  const auto over_depth = [&](const std::array<double, 3>& values) {
    plane sum;
    for (std::size_t i = 0; i < 3; ++i) {
      const double value = values[i] / shape.corners[i].depth;
      sum = {sum.per_x + value * shares[i].per_x, sum.per_y + value * shares[i].per_y,
             sum.base + value * shares[i].base};
    }
    return sum;
  };
  const plane one = over_depth({1, 1, 1});
  const plane u = over_depth({a.uv.x, b.uv.x, c.uv.x});
  const plane v = over_depth({a.uv.y, b.uv.y, c.uv.y});

  const auto pixel = [](double at, std::size_t size) {
    return static_cast<std::size_t>(std::clamp(at, 0.0, static_cast<double>(size)));
  };
  const auto [left, right] = std::minmax({a.at.x, b.at.x, c.at.x});
  const auto [top, bottom] = std::minmax({a.at.y, b.at.y, c.at.y});
  for (std::size_t y = pixel(top, target.height()); y < pixel(bottom + 1, target.height()); ++y) {
    for (std::size_t x = pixel(left, target.width()); x < pixel(right + 1, target.width()); ++x) {
      const pb::point p{static_cast<double>(x) + offset.x, static_cast<double>(y) + offset.y};
      double& nearest = nearness[y * target.width() + x];
      if (shares[0](p) >= 0 && shares[1](p) >= 0 && shares[2](p) >= 0 && one(p) > nearest) {
        nearest = one(p);
        const pb::point uv{u(p) / nearest, v(p) / nearest};
        *reinterpret_cast<pb::colour*>(target.at(x, y)) = shape.shade(
            {uv,
             {(u.per_x - uv.x * one.per_x) / nearest, (v.per_x - uv.y * one.per_x) / nearest},
             {(u.per_y - uv.x * one.per_y) / nearest, (v.per_y - uv.y * one.per_y) / nearest}});
      }
    }
  }
}

} // namespace

void rasterise(std::span<const triangle> triangles, const pb::colour& background, pb::point offset,
               const pb::image_view& target) {
  fill(target, background);
  std::vector<double> nearness(target.width() * target.height());
  for (const triangle& shape : triangles) {
    draw(shape, offset, target, nearness);
  }
}
