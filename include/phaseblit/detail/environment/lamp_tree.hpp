// An environment as a quadtree of lamps on each face of a cube, after Barnes and Hut (1986).
//
// A lobe changes slowly far from its axis, so large lamps will do there. Nothing is sampled at
// random, so there is no noise, and a small bright light keeps its exact place and power.
#pragma once

#include "../simd/lobe_table.hpp"
#include "patch_reader.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>

namespace phaseblit::detail {

/// The normals that are weighed together, and the angle over which their lobe falls to a quarter.
struct lobe_view {
  direction middle;
  float radius;
  float width;
};

class lamp_tree {
public:
  /// For lobes that are at least `narrowest` wide. It is the next `share` of the call.
  status build(patch_reader& source, double share, double narrowest, const allocator& memory) {
    PHASEBLIT_ASSERT(narrowest > 0);
    side_ = std::bit_ceil(
        (std::max<std::size_t>)(static_cast<std::size_t>(std::ceil(8 / narrowest)), 32));
    PHASEBLIT_TRY(nodes_.allocate(first_of(2 * side_), memory));
    buffer<totals> sums;
    PHASEBLIT_TRY(sums.allocate(6 * side_ * side_, memory));
    const float half = static_cast<float>(side_) / 2;
    const auto cell_of = [&](float at) {
      return to_size((std::min)(static_cast<position>((at + 1) * half), to_position(side_) - 1));
    };
    const double cell = 2 / to_double(side_);
    PHASEBLIT_TRY(source.for_each_patch(
        share, cell, 1.5 * cell, texel_shape::flat,
        [&](const sphere_patch& patch, const working_pixel& light) {
          const map_place at = place_on_cube(patch.centre);
          sums[(at.slice * side_ + cell_of(at.v)) * side_ + cell_of(at.u)].add(patch, light);
        }));
    // Each level's sums take the place of those of the finer one.
    for (std::size_t side = side_; side > 0; side /= 2) {
      for (std::size_t i = 0; i < 6 * side * side; ++i) {
        if (side != side_) {
          const totals* finer = &sums[i / side * 4 * side + i % side * 2];
          sums[i] = finer[0] + finer[1] + finer[2 * side] + finer[2 * side + 1];
        }
        const direction point = point_on_cube({i / side / side, middle_of_cell(i % side, side),
                                               middle_of_cell(i / side % side, side)});
        const float inverse = 1 / std::sqrt(point.squared_length());
        nodes_[first_of(side) + i] = {sums[i].as_lamp(), point.times(inverse),
                                      2 * inverse / static_cast<float>(side)};
      }
    }
    return {};
  }

  /// Calls `visit(lamp)` for lamps that cover all that the lobes can see, in a fixed order.
  template <std::invocable<const lamp&> Visit>
  void for_each_lamp(const lobe_view& from, const Visit& visit) const {
    PHASEBLIT_ASSERT(!nodes_.empty() && from.width > 0);
    for (std::size_t face = 0; face < 6; ++face) {
      descend(from, 1, 0, face, visit);
    }
  }

private:
  struct node {
    lamp light;
    /// Of its cell, as an angle.
    direction middle;
    float size;
  };

  struct totals {
    /// As in a lamp. Then the brightness, and its product with each component of direction.
    std::array<double, 9> each{};

    PHASEBLIT_INLINE void add(const sphere_patch& patch, const working_pixel& light) {
      // A black patch counts a little, so that every lamp has a place.
      const float brightness = std::fabs(light[0]) + std::fabs(light[1]) + std::fabs(light[2]) +
                               std::fabs(light[3]) + 1e-20F;
      const std::array more{light[0],
                            light[1],
                            light[2],
                            light[3],
                            1.0F,
                            brightness,
                            brightness * patch.centre.x,
                            brightness * patch.centre.y,
                            brightness * patch.centre.z};
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < more.size(); ++i) {
        each[i] += static_cast<double>(more[i]) * static_cast<double>(patch.solid_angle);
      }
    }

    friend totals operator+(totals a, const totals& b) {
      for (std::size_t i = 0; i < a.each.size(); ++i) {
        a.each[i] += b.each[i];
      }
      return a;
    }

    [[nodiscard]] lamp as_lamp() const {
      lamp made{};
      for (std::size_t i = 0; i < 5; ++i) {
        made.sums[i] = static_cast<float>(each[i]);
      }
      for (std::size_t i = 0; i < 3 && each[5] > 0; ++i) {
        made.centre[i] = static_cast<float>(each[6 + i] / each[5]);
      }
      return made;
    }
  };

  /// The index of the first node of the level that has `side` by `side` on each face.
  static std::size_t first_of(std::size_t side) { return 2 * (side * side - 1); }

  /// Rows are counted through all the faces.
  template <std::invocable<const lamp&> Visit>
  void descend(const lobe_view& from, std::size_t side, std::size_t x, std::size_t row,
               const Visit& visit) const {
    // A lamp's error in weight is about the square of its size over its distance.
    constexpr float sharpness = 0.15F;
    // The lobe has a corner at the horizon, which a larger lamp would blur.
    constexpr float largest = 0.13F;
    constexpr float horizon = 1.4143F;
    const node& here = nodes_[first_of(side) + row * side + x];
    const float gap = (std::max)(here.middle.distance_to(from.middle) - from.radius, 0.0F);
    if (gap - here.size > horizon || !(here.light.sums[4] > 0)) {
      return;
    }
    const float allowed = sharpness * sharpness * (gap * gap + from.width * from.width);
    if (side == side_ || (here.size <= largest && here.size * here.size <= allowed)) {
      visit(here.light);
      return;
    }
    for (std::size_t i = 0; i < 4; ++i) {
      descend(from, 2 * side, 2 * x + i % 2, 2 * row + i / 2, visit);
    }
  }

  /// Of the finest level.
  std::size_t side_ = 0;
  buffer<node> nodes_;
};

} // namespace phaseblit::detail
