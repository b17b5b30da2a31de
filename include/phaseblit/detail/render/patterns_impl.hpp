// Places the samples of each pattern.
#pragma once

#include "../../render/patterns.hpp"
#include "../base/arithmetic.hpp"
#include "../base/failures.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>

namespace phaseblit {

namespace detail {

/// Steele, Lea and Flood's SplitMix64 (2014), which gives the same numbers everywhere.
class random_points {
public:
  explicit random_points(std::uint64_t seed) : state_(seed) {}
  point next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    bits ^= bits >> 31;
    return {to_double(bits >> 40) * 0x1p-24, to_double(bits & 0xffffff) * 0x1p-24};
  }

private:
  std::uint64_t state_;
};

inline status place_on_grid(sample_pattern kind, std::span<point> points, random_points random) {
  const auto side = static_cast<std::size_t>(std::sqrt(to_double(points.size())) + 0.25);
  PHASEBLIT_REQUIRE(side * side == points.size(),
                    "the count of points is not a square, which a grid pattern needs");
  const auto n = to_double(side);
  for (std::size_t row = 0; row < side; ++row) {
    for (std::size_t column = 0; column < side; ++column) {
      const point cell{to_double(column), to_double(row)};
      point within{0.5, 0.5};
      if (kind != sample_pattern::regular) {
        within = kind == sample_pattern::jittered
                     ? random.next()
                     : point{(n - cell.y - 0.5) / n, (cell.x + 0.5) / n};
      }
      points[row * side + column] = {(cell.x + within.x) / n, (cell.y + within.y) / n};
    }
  }
  return {};
}

inline status place_as_msaa(std::span<point> points) {
  // In sixteenths, x then y. Those for n samples start at n - 1.
  constexpr std::array<std::uint8_t, 31> places{0x88, 0xcc, 0x44, 0x62, 0xe6, 0x2a, 0xae, 0x95,
                                                0x7b, 0xd9, 0x53, 0x3d, 0x17, 0xbf, 0xf1, 0x99,
                                                0x75, 0x5a, 0xc7, 0x36, 0xad, 0xdb, 0xb3, 0x6e,
                                                0x81, 0x42, 0x2c, 0x08, 0xf4, 0xef, 0x10};
  if (!std::has_single_bit(points.size()) || points.size() > 16) {
    return {status_code::invalid_option,
            "the count of points is not 1, 2, 4, 8 or 16, which msaa needs"};
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    const unsigned place = places[points.size() - 1 + i];
    points[i] = {(place >> 4) / 16.0, (place & 15) / 16.0};
  }
  return {};
}

/// Dart throwing (Cook, 1986). The discs fill 70% of the most that darts can, so it rarely has to
/// start again.
inline status place_as_poisson(std::span<point> points, random_points random) {
  PHASEBLIT_REQUIRE(points.size() <= 4096, status_code::limit_exceeded,
                    "the count of points is above 4096, the most for poisson_disc");
  const double least_square = 0.49 / to_double(points.size());
  for (std::size_t placed = 0, misses = 0; placed < points.size();) {
    const point dart = random.next();
    const bool is_clear = std::all_of(
        points.begin(), points.begin() + static_cast<std::ptrdiff_t>(placed), [&](point other) {
          const auto round_the_back = [](double gap) {
            return 0.5 - std::fabs(std::fabs(gap) - 0.5);
          };
          const point gap{round_the_back(dart.x - other.x), round_the_back(dart.y - other.y)};
          return gap.x * gap.x + gap.y * gap.y >= least_square;
        });
    if (is_clear) {
      points[placed++] = dart;
    }
    misses = is_clear ? 0 : misses + 1;
    placed = misses > 2000 ? 0 : placed;
  }
  return {};
}

/// One coordinate of Halton's sequence (1960).
constexpr double radical_inverse(std::uint64_t index, unsigned base) {
  double value = 0;
  for (double place = 1; index != 0; index /= base) {
    value += to_double(index % base) * (place /= base);
  }
  return (std::min)(value, 1 - 0x1p-53);
}

} // namespace detail

PHASEBLIT_API status make_pattern(sample_pattern kind, std::span<point> points,
                                  std::uint32_t seed) {
  switch (kind) {
  case sample_pattern::regular:
  case sample_pattern::rotated_grid:
  case sample_pattern::jittered:
    return detail::place_on_grid(kind, points, detail::random_points{seed});
  case sample_pattern::msaa: return detail::place_as_msaa(points);
  case sample_pattern::poisson_disc:
    return detail::place_as_poisson(points, detail::random_points{seed});
  case sample_pattern::halton:
    for (std::size_t i = 0; i < points.size(); ++i) {
      const std::uint64_t index = std::uint64_t{seed} * points.size() + i + 1;
      points[i] = {detail::radical_inverse(index, 2), detail::radical_inverse(index, 3)};
    }
    return {};
  }
  return {status_code::invalid_option, "kind is not a sample_pattern"};
}

} // namespace phaseblit
