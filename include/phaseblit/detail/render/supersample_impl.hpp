// Splits squares until their contrast is low.
#pragma once

#include "../../render/supersample.hpp"
#include "../formats/format_rules.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <type_traits>

namespace phaseblit {

namespace detail {

template <std::invocable<point> Shade>
struct supersampler {
  /// Top left, top right, bottom left, bottom right.
  using corners = std::array<colour, 4>;

  film& target;
  Shade& shade;
  const supersample_options& options;
  std::size_t calls = 0;

  colour look(double x, double y) {
    ++calls;
    return shade(point{x, y});
  }

  [[nodiscard]] bool has_contrast(const corners& round, const colour& centre) const {
    return std::any_of(colour_channels.begin(), colour_channels.end(), [&](float colour::*c) {
      const auto [low, high] =
          std::minmax({round[0].*c, round[1].*c, round[2].*c, round[3].*c, centre.*c});
      // The constant keeps noise in the dark from counting.
      return high - low > options.contrast * (std::fabs(high) + std::fabs(low) + 0.01F);
    });
  }

  /// A kernel changes too much over a whole pixel for one point to stand for it.
  void give(point middle, double side, const colour& value) {
    if (side < 1) {
      target.add(middle, value, static_cast<float>(side * side));
      return;
    }
    for (const point quarter : {point{-0.25, -0.25}, {0.25, -0.25}, {-0.25, 0.25}, {0.25, 0.25}}) {
      target.add({middle.x + quarter.x, middle.y + quarter.y}, value, 0.25F);
    }
  }

  /// A square that is not split has the colour of its centre.
  void refine(point middle, double side, int depth, const corners& round) {
    const colour centre = look(middle.x, middle.y);
    if (depth >= options.most_depth ||
        (depth >= options.least_depth && !has_contrast(round, centre))) {
      give(middle, side, centre);
      return;
    }
    // The smallest squares have no use for corners.
    const auto edge = [&](double dx, double dy) {
      return depth + 1 < options.most_depth
                 ? look(middle.x + dx * side / 2, middle.y + dy * side / 2)
                 : centre;
    };
    const std::array grid{round[0],   edge(0, -1), round[1],   edge(-1, 0), centre,
                          edge(1, 0), round[2],    edge(0, 1), round[3]};
    for (const std::size_t first : {0U, 1U, 3U, 4U}) {
      refine({middle.x + side * (first % 3 == 0 ? -0.25 : 0.25),
              middle.y + side * (first < 3 ? -0.25 : 0.25)},
             side / 2, depth + 1, {grid[first], grid[first + 1], grid[first + 3], grid[first + 4]});
    }
  }

  /// Neighbours share their corners.
  void cover_strip(std::size_t left, std::size_t width, const rect& area) {
    std::array<std::array<colour, strip_width + 1>, 2> lines;
    for (std::size_t row = 0; row <= area.height; ++row) {
      const auto y = to_double(area.y + row);
      auto& below = lines[row % 2];
      const auto& above = lines[1 - row % 2];
      for (std::size_t i = 0; i <= width; ++i) {
        const auto x = to_double(left + i);
        below[i] = look(x, y);
        if (row > 0 && i > 0) {
          refine({x - 0.5, y - 0.5}, 1, 0, {above[i - 1], above[i], below[i - 1], below[i]});
        }
      }
    }
  }

  static constexpr std::size_t strip_width = 64;
};

} // namespace detail

template <class Shade>
requires std::is_invocable_r_v<colour, Shade&, point> result<std::size_t>
supersample(film& target, Shade&& shade, const supersample_options& options) {
  if (!detail::is_finite(options.contrast) || options.contrast < 0 || options.least_depth < 0 ||
      options.least_depth > options.most_depth || options.most_depth > 8) {
    return status{
        status_code::invalid_option,
        "contrast is negative or not finite, or the depths are not in order between 0 and 8"};
  }
  detail::supersampler<Shade> work{target, shade, options};
  const rect area = target.area();
  for (std::size_t x = 0; x < area.width; x += work.strip_width) {
    work.cover_strip(area.x + x, (std::min)(work.strip_width, area.width - x), area);
  }
  return work.calls;
}

} // namespace phaseblit
