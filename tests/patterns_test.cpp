// Sample patterns, and importance sampling.
#include "support/images.hpp"

#include <cmath>
#include <numbers>
#include <set>

namespace {

using enum pb::sample_pattern;

std::vector<pb::point> pattern(pb::sample_pattern kind, std::size_t count, std::uint32_t seed = 0) {
  std::vector<pb::point> points(count);
  require_ok(pb::make_pattern(kind, points, seed));
  return points;
}

std::vector<double> flattened(const std::vector<pb::point>& points) {
  std::vector<double> numbers;
  for (const pb::point p : points) {
    numbers.insert(numbers.end(), {p.x, p.y});
  }
  return numbers;
}

} // namespace

TEST_CASE("patterns are in the pixel, and depend on the seed alone", "[patterns]") {
  for (const pb::sample_pattern kind :
       {regular, rotated_grid, msaa, jittered, poisson_disc, halton}) {
    const std::vector<double> numbers = flattened(pattern(kind, 16, 7));
    CHECK(std::all_of(numbers.begin(), numbers.end(), [](double x) { return x >= 0 && x < 1; }));
    CHECK(numbers == flattened(pattern(kind, 16, 7)));
    CHECK((numbers != flattened(pattern(kind, 16, 8))) == (kind >= jittered));
  }
  check_near(flattened(pattern(regular, 4)), {0.25, 0.25, 0.75, 0.25, 0.25, 0.75, 0.75, 0.75}, 0);
  check_near(flattened(pattern(msaa, 4)), {0.375, 0.125, 0.875, 0.375, 0.125, 0.625, 0.625, 0.875},
             0);
  check_near(flattened(pattern(rotated_grid, 4)), flattened(pattern(msaa, 4)), 0);
  check_near(flattened(pattern(halton, 2, 1)), {0.75, 1.0 / 9, 0.125, 4.0 / 9}, 1e-15);
  // SplitMix64's first number from 0 is 0xe220a8397b1dcdaf.
  check_near(flattened(pattern(jittered, 1)), {0xe220a8 / 0x1p24, 0x1dcdaf / 0x1p24}, 0);
}

TEST_CASE("each pattern has its own kind of evenness", "[patterns]") {
  const auto cells_used = [](const std::vector<pb::point>& points, double across, double down) {
    std::set<std::pair<int, int>> cells;
    for (const pb::point p : points) {
      cells.emplace(p.x * across, p.y * down);
    }
    return cells.size();
  };
  CHECK(cells_used(pattern(jittered, 49, 3), 7, 7) == 49);
  for (const auto& [kind, count] :
       {std::pair{msaa, 2U}, {msaa, 8U}, {msaa, 16U}, {rotated_grid, 25U}}) {
    CHECK(cells_used(pattern(kind, count), count, 0) == count);
    CHECK(cells_used(pattern(kind, count), 0, count) == count);
  }
}

TEST_CASE("Poisson points keep their distance, from pixel to pixel too", "[patterns]") {
  for (const std::size_t count : {2U, 3U, 5U, 16U, 33U, 400U}) {
    for (std::uint32_t seed = 0; seed < 5; ++seed) {
      const std::vector<pb::point> points = pattern(poisson_disc, count, seed);
      double least = 1;
      for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
          least = std::min(least, std::hypot(std::remainder(points[i].x - points[j].x, 1),
                                             std::remainder(points[i].y - points[j].y, 1)));
        }
      }
      CHECK(least >= 0.7 / std::sqrt(count));
    }
  }
}

TEST_CASE("a rotated grid gives a near-horizontal edge more gray levels than a regular one",
          "[patterns]") {
  const auto levels_of = [](pb::sample_pattern kind) {
    const std::vector<pb::point> positions = pattern(kind, 16);
    std::vector<double> covered;
    for (const pb::point p : positions) {
      for (int x = 0; x < 200; ++x) {
        covered.push_back(p.y < (x + p.x) / 200 ? 255 : 0);
      }
    }
    test_image resolved{{200, 1}, pb::formats::r8};
    require_ok(pb::resolve_multisampled(test_image{{200, 1, 16}, pb::formats::r8, covered}.view(),
                                        positions, resolved.view(), pb::box{}));
    return std::set(resolved.bytes.begin(), resolved.bytes.end()).size();
  };
  CHECK(levels_of(regular) == 5);
  CHECK(levels_of(rotated_grid) == 17);
}

TEST_CASE("a count that a pattern cannot have is refused", "[patterns]") {
  std::vector<pb::point> points(5000);
  check_refused(pb::make_pattern(jittered, points), code::invalid_option, "square");
  check_refused(pb::make_pattern(msaa, std::span{points}.first(32)), code::invalid_option, "msaa");
  check_refused(pb::make_pattern(poisson_disc, points), code::limit_exceeded, "4096");
}

TEST_CASE("importance samples of a wave give the filter's response to it", "[patterns]") {
  const auto mean = [](const pb::filter& with, pb::point frequency) {
    const pb::importance_sampler sampler = *pb::make_importance_sampler(with);
    double sum = 0;
    for (const pb::point u : pattern(halton, 20000)) {
      const pb::filter_sample drawn = sampler.sample(u);
      sum += drawn.weight * std::cos(2 * std::numbers::pi *
                                     (frequency.x * drawn.offset.x + frequency.y * drawn.offset.y));
    }
    return sum / 20000;
  };
  const double sinc_half = 2 / std::numbers::pi;
  check_near({mean(pb::lanczos{}, {0, 0}), mean(pb::radial(pb::jinc_lanczos{}), {0, 0}),
              mean(pb::per_axis(pb::box{}, pb::tent{}), {0.5, 0.5}),
              mean(pb::composite(pb::box{}, pb::tent{}), {0, 0.5}), mean(pb::lanczos{}, {0.4, 0}),
              mean(pb::radial(pb::jinc_lanczos{}), {0.3, 0.4})},
             {1, 1, std::pow(sinc_half, 3), std::pow(sinc_half, 3),
              pb::frequency_response(pb::lanczos{}, 0.4),
              pb::radial_frequency_response(pb::jinc_lanczos{}, 0.5)},
             5e-3);

  // Each axis of Catmull-Rom has two lobes of area -1/24.
  const pb::filter_sample in_lobe =
      pb::make_importance_sampler(pb::catmull_rom{})->sample({0.01, 0.5});
  check_near(in_lobe.weight, -std::pow(7.0 / 6, 2), 1e-4);
  CHECK(in_lobe.offset.x < -1);
  check_refused(pb::make_importance_sampler(pb::derivative(pb::tent{})).status(),
                code::invalid_kernel, "cancel");
}
