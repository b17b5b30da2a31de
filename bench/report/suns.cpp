#include "suns.hpp"

#include "support/sheet.hpp"
#include "trials.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

sun_figures measure_sun(const pb::filter& with) {
  constexpr std::size_t side = 64;
  constexpr float sky = 0.1F;
  constexpr float sun = 30000;
  sun_figures worst;
  for (std::size_t at = 28; at < 36; ++at) {
    std::vector<float> light(side * side, sky);
    light[at * side + at] = sun;
    for (const std::size_t size : {23U, 100U}) {
      const pb::image made =
          resized({light.data(), {side, side}, pb::formats::r32f}, {size, size}, with);
      const std::span values{static_cast<const float*>(made.view().data()), size * size};
      const auto [darkest, brightest] = std::ranges::minmax(values);
      double stored = 0;
      for (const float value : values) {
        stored += double{std::max(value, 0.0F)} / static_cast<double>(values.size());
      }
      worst.ring = std::max(worst.ring, double{(sky - darkest) / brightest});
      worst.light_error = std::max(
          worst.light_error, std::abs(stored / double{sky + (sun - sky) / (side * side)} - 1));
    }
  }
  return worst;
}

pb::image night_lights(std::size_t side) {
  constexpr std::array<pb::colour, 4> tints{
      {{1, 0.9F, 0.7F}, {1, 0.05F, 0.01F}, {0.1F, 1, 0.2F}, {0.1F, 0.2F, 1}}};
  return paint({side, side}, pb::formats::rgb32f, [&](double x, double y, std::size_t) {
    // Lamps grow brighter to the right, and larger downward, over fine stripes that can alias.
    const double column = std::floor(4 * x);
    const double row = std::floor(4 * y);
    const double away = std::hypot(4 * x - column - 0.5, 4 * y - row - 0.5);
    const auto lamp =
        static_cast<float>(away < 0.012 * std::pow(2.4, row) ? 2 * std::pow(12, column) : 0);
    const auto sky = static_cast<float>(0.1 + 0.05 * std::cos(300 * (x * x + y * y)));
    const pb::colour& tint = tints.at(static_cast<std::size_t>(row + column) % tints.size());
    return pb::colour{0.6F * sky + lamp * tint.r, 0.8F * sky + lamp * tint.g,
                      1.4F * sky + lamp * tint.b, 1};
  });
}
