// The loop that weighs an environment by a GGX lobe.
#pragma once

#include <array>
#include <cstddef>

namespace phaseblit::detail {

/// A part of the sphere, taken as if all its light came from one place.
struct lamp {
  /// The mean of its directions, by brightness. It is a little shorter than 1.
  std::array<float, 3> centre;
  /// Four channels of power, and then the solid angle.
  std::array<float, 5> sums;
};

/// The outputs that are weighed together, with an array for each component.
struct lobe_block {
  static constexpr std::size_t side = 8;
  using plane = std::array<float, side * side>;

  std::array<plane, 3> normals;
  std::array<plane, 5> sums;
};

struct lobe_loops {
  /// Adds each lamp times c / (`base` - `slope` c)^2, where c is its cosine with the normal, or 0
  /// if that is negative.
  void (*add_lamps)(const lamp* lamps, std::size_t count, float base, float slope,
                    lobe_block& block) = nullptr;
};

} // namespace phaseblit::detail
