// The entry points of shader_taps.hpp.
#pragma once

#include "../../render/shader_taps.hpp"
#include "../weights/filter_checks.hpp"
#include "lobe_balance.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>

namespace phaseblit {

namespace detail {

struct folded_tap {
  double at;
  double weight;
};
using folded_line = short_list<folded_tap, 34>;

/// A bilinear fetch between two pixels stands for both if their weights have one sign (Sigg and
/// Hadwiger, 2005). Pairing from
/// the left leaves the fewest.
inline status fold_line(const any_kernel& k, double at, folded_line& taps) {
  const double negligible = 1e-13 * abs(k(0));
  const auto weight_of = [&](double centre) {
    return abs(k(at - centre)) <= negligible ? 0 : k(at - centre);
  };
  weight_total total;
  for (auto pixel = static_cast<position>(std::floor(at - k.radius()));
       to_double(pixel) <= at + k.radius(); ++pixel) {
    const double centre = to_double(pixel) + 0.5;
    const double own = weight_of(centre);
    const double next = own * weight_of(centre + 1) > 0 ? weight_of(centre + 1) : 0;
    if (!(abs(own) <= 0)) {
      taps.add({centre + next / (own + next), own + next});
    }
    pixel += abs(next) > 0 ? 1 : 0;
    total.add(own + next);
  }
  return total.check_usable();
}

} // namespace detail

PHASEBLIT_API status jitter_weights(const filter& with, point jitter, std::span<float> weights,
                                    const jitter_options& options, float* confidence) {
  using namespace detail;
  const std::size_t side = options.side;
  const any_kernel& k = with.along(0).resample();
  PHASEBLIT_TRY(check_single_kernel(with));
  PHASEBLIT_TRY(check_not_defringed(with));
  PHASEBLIT_REQUIRE(side % 2 == 1 && saturating_product(side, side) <= weights.size(),
                    "side is even, or weights has not room for its square");
  PHASEBLIT_REQUIRE(is_finite(jitter) && is_within(options.upscale, 1e-3, 1e3),
                    "the jitter is not finite, or upscale is not between 0.001 and 1000");
  const double middle = (to_double(side) - 1) / 2;
  const auto gap_to = [&](std::size_t index, point shift) {
    const std::size_t row = index / side;
    return point{middle - to_double(index % side) - shift.x, middle - to_double(row) - shift.y};
  };
  const double peak = abs(k(0)) > 0 ? k(0) : 1;
  const auto weight_at = [&](std::size_t index) {
    const point gap = gap_to(index, jitter);
    const point at{gap.x * options.upscale, gap.y * options.upscale};
    return with.is_radial() ? k(std::hypot(at.x, at.y)) / peak : k(at.x) / peak * (k(at.y) / peak);
  };
  weight_total total;
  for (std::size_t i = 0; i < side * side; ++i) {
    total.add(weight_at(i));
  }
  PHASEBLIT_REQUIRE(is_finite(total.size), kernel_not_finite);
  const double weakening = negative_lobe_scale(total);
  const double sum = (total.size + total.sum) / 2 - weakening * (total.size - total.sum) / 2;
  const point inside{std::clamp(jitter.x, -middle, middle), std::clamp(jitter.y, -middle, middle)};
  std::fill(weights.begin(), weights.end(), 0.0F);
  for (std::size_t i = 0; i < side * side; ++i) {
    const double weight = weight_at(i);
    const point gap = gap_to(i, inside);
    weights[i] = static_cast<float>(sum > 1e-9 ? weight * (weight < 0 ? weakening : 1) / sum
                                               : tent{}(gap.x) * tent{}(gap.y));
  }
  if (confidence != nullptr) {
    *confidence = static_cast<float>((std::max)(total.sum, 0.0));
  }
  return {};
}

PHASEBLIT_API result<std::size_t> fold_taps(const any_kernel& k, point at,
                                            std::span<bilinear_tap> taps) {
  using namespace detail;
  folded_line columns;
  folded_line rows;
  PHASEBLIT_TRY(k.validate());
  PHASEBLIT_TRY(check_footprint_radius(k.radius()));
  PHASEBLIT_REQUIRE(is_within(at.x, -1e9, 1e9) && is_within(at.y, -1e9, 1e9) && !taps.empty(),
                    "the position is not within 1e9 of the origin, or taps is empty");
  PHASEBLIT_TRY(fold_line(k, at.x, columns));
  PHASEBLIT_TRY(fold_line(k, at.y, rows));
  std::size_t count = 0;
  for (const folded_tap& row : rows) {
    for (const folded_tap& column : columns) {
      bilinear_tap carried{{column.at, row.at}, column.weight * row.weight};
      for (std::size_t i = 0; i < count; ++i) {
        if (abs(carried.weight) > abs(taps[i].weight)) {
          std::swap(carried, taps[i]);
        }
      }
      if (count < taps.size()) {
        taps[count++] = carried;
      }
    }
  }
  double sum = 0;
  for (const bilinear_tap& tap : taps.first(count)) {
    sum += tap.weight;
  }
  for (bilinear_tap& tap : taps.first(count)) {
    tap.weight /= abs(sum) > 0 ? sum : 1;
  }
  return count;
}

} // namespace phaseblit
