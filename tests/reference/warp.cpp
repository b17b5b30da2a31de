#include "warp.hpp"

#include <algorithm>
#include <cmath>

namespace reference {
namespace {

/// The axes of the image of the unit circle, each at least 1 long.
struct stretch {
  double cosine;
  double sine;
  double major;
  double minor;

  stretch(place along_x, place along_y, bool stretches) {
    const double angle = std::atan2(2 * (along_x[0] * along_x[1] + along_y[0] * along_y[1]),
                                    along_x[0] * along_x[0] + along_y[0] * along_y[0] -
                                        along_x[1] * along_x[1] - along_y[1] * along_y[1]) /
                         2;
    cosine = std::cos(angle);
    sine = std::sin(angle);
    const auto length = [&](double x, double y) {
      const double moved =
          std::hypot(along_x[0] * x + along_x[1] * y, along_y[0] * x + along_y[1] * y);
      return stretches ? std::max(1.0, moved) : 1;
    };
    major = length(cosine, sine);
    minor = length(-sine, cosine);
  }

  [[nodiscard]] place undo(double x, double y) const {
    const double along = (x * cosine + y * sine) / major;
    const double across = (y * cosine - x * sine) / minor;
    return {along * cosine - across * sine, along * sine + across * cosine};
  }
};

bool is_lost(double at, std::size_t size, pb::edge_mode edge) {
  return edge == pb::edge_mode::renormalise && (at < 0 || at >= static_cast<double>(size));
}

} // namespace

texel sample(const picture& source, place centre, place along_x, place along_y, const filter& with,
             const setting& how) {
  const texel border = border_texel(how.border, source.format);
  if (is_lost(centre[0], source.size.width, how.edge.x) ||
      is_lost(centre[1], source.size.height, how.edge.y)) {
    return border;
  }
  const kernel& k = with.resample;
  const stretch shape{along_x, along_y, k.stretches};
  const long reach = std::lround(k.radius * shape.major * (with.radial ? 1 : 1.5)) + 2;
  texel sum{};
  double total = 0;
  for (long j = std::lround(centre[1]) - reach; j <= std::lround(centre[1]) + reach; ++j) {
    for (long i = std::lround(centre[0]) - reach; i <= std::lround(centre[0]) + reach; ++i) {
      const auto column = resolve(i, source.size.width, how.edge.x);
      const auto row = resolve(j, source.size.height, how.edge.y);
      if ((!column && how.edge.x != pb::edge_mode::border) ||
          (!row && how.edge.y != pb::edge_mode::border)) {
        continue;
      }
      const auto [u, v] = shape.undo(centre[0] - 0.5 - static_cast<double>(i),
                                     centre[1] - 0.5 - static_cast<double>(j));
      const double weight = with.radial ? k(std::hypot(u, v)) : k(u) * k(v);
      for (std::size_t c = 0; c < sum.size(); ++c) {
        sum[c] += weight * (column && row ? source.at(*column, *row) : border)[c];
      }
      total += weight;
    }
  }
  for (double& each : sum) {
    each /= total;
  }
  return sum;
}

picture warp(const picture& source, pb::extent size,
             const std::function<place(double, double)>& to_source, const filter& with,
             const setting& how) {
  picture made{size, source.format, {}};
  for (std::size_t row = 0; row < size.height; ++row) {
    for (std::size_t column = 0; column < size.width; ++column) {
      const double x = static_cast<double>(column) + 0.5;
      const double y = static_cast<double>(row) + 0.5;
      const auto slope = [&](double dx, double dy) {
        constexpr double step = 0x1p-12;
        const place after = to_source(x + dx * step, y + dy * step);
        const place before = to_source(x - dx * step, y - dy * step);
        return place{(after[0] - before[0]) / (2 * step), (after[1] - before[1]) / (2 * step)};
      };
      made.texels.push_back(sample(source, to_source(x, y), slope(1, 0), slope(0, 1), with, how));
    }
  }
  return made;
}

} // namespace reference
