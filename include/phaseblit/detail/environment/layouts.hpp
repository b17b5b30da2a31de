// Where each direction lies in each layout of an environment map.
#pragma once

#include "../../texture/environment.hpp"
#include "../texture/cube_source.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

struct direction {
  float x = 0;
  float y = 0;
  float z = 0;

  [[nodiscard]] float squared_length() const { return x * x + y * y + z * z; }
  [[nodiscard]] direction times(float scale) const { return {x * scale, y * scale, z * scale}; }
  [[nodiscard]] float distance_to(const direction& other) const {
    return std::sqrt(direction{x - other.x, y - other.y, z - other.z}.squared_length());
  }
};

/// A small part of the sphere.
struct sphere_patch {
  /// A unit vector.
  direction centre;
  float solid_angle = 0;
};

/// A square of a cube's face or of the octahedral map, round a `point` of the solid.
PHASEBLIT_INLINE sphere_patch patch_round(const direction& point, float area) {
  PHASEBLIT_ASSERT(point.squared_length() > 0);
  const float inverse = 1 / std::sqrt(point.squared_length());
  return {point.times(inverse), area * inverse * inverse * inverse};
}

/// A place in an image. Both coordinates run from -1 to 1.
struct map_place {
  std::size_t slice = 0;
  float u = 0;
  float v = 0;
};

/// The middle of cell `index` of `count`.
inline float middle_of_cell(std::size_t index, std::size_t count) {
  PHASEBLIT_ASSERT(index < count);
  return static_cast<float>(to_position(2 * index + 1) - to_position(count)) /
         static_cast<float>(to_position(count));
}

PHASEBLIT_INLINE direction point_on_cube(const map_place& at) {
  PHASEBLIT_ASSERT(at.slice < 6);
  switch (at.slice) {
  case 0: return {1, -at.v, -at.u};
  case 1: return {-1, -at.v, at.u};
  case 2: return {at.u, 1, at.v};
  case 3: return {at.u, -1, -at.v};
  case 4: return {at.u, -at.v, 1};
  default: return {-at.u, -at.v, -1};
  }
}

PHASEBLIT_INLINE map_place place_on_cube(const direction& to) {
  const float x = std::fabs(to.x);
  const float y = std::fabs(to.y);
  const float z = std::fabs(to.z);
  if (x >= y && x >= z) {
    return {to.x > 0 ? 0U : 1U, -to.z / to.x, -to.y / x};
  }
  if (y >= z) {
    return {to.y > 0 ? 2U : 3U, to.x / y, to.z / to.y};
  }
  return {to.z > 0 ? 4U : 5U, to.x / to.z, -to.y / z};
}

/// The lower half is folded out over the corners. Folding twice gives the same place again.
PHASEBLIT_INLINE map_place folded_over(float u, float v) {
  return {0, std::copysign(1 - std::fabs(v), u), std::copysign(1 - std::fabs(u), v)};
}

PHASEBLIT_INLINE direction point_on_octahedron(const map_place& at) {
  const float y = 1 - std::fabs(at.u) - std::fabs(at.v);
  const map_place flat = y < 0 ? folded_over(at.u, at.v) : at;
  return {flat.u, y, flat.v};
}

PHASEBLIT_INLINE map_place place_on_octahedron(const direction& to) {
  const float inverse = 1 / (std::fabs(to.x) + std::fabs(to.y) + std::fabs(to.z));
  return to.y < 0 ? folded_over(to.x * inverse, to.z * inverse)
                  : map_place{0, to.x * inverse, to.z * inverse};
}

inline map_place place_by_angles(const direction& to) {
  constexpr auto half_turn = static_cast<float>(pi);
  return {0, std::atan2(to.z, to.x) / half_turn,
          2 * std::atan2(std::sqrt(to.x * to.x + to.z * to.z), to.y) / half_turn - 1};
}

/// A layout at one size.
struct environment_grid {
  environment_layout layout;
  extent size;

  [[nodiscard]] status validate(bool is_source) const {
    const auto shaped = [&](bool valid, const char* of_source, const char* of_destination) {
      return fail_unless(valid, status_code::invalid_extent,
                         is_source ? of_source : of_destination);
    };
    switch (layout) {
    case environment_layout::equirectangular:
      return shaped(
          size.width == 2 * size.height && size.depth == 1,
          "the equirectangular source is not 2:1: it must be one slice, twice as wide as high",
          "the equirectangular destination is not 2:1: it must be one slice, twice as wide as "
          "high");
    case environment_layout::cube:
      return shaped(size.width == size.height && size.depth == 6,
                    "the source cube is not six square slices",
                    "the destination cube is not six square slices");
    case environment_layout::octahedral:
      return shaped(size.width == size.height && size.depth == 1,
                    "the octahedral source is not one square slice",
                    "the octahedral destination is not one square slice");
    }
    return {status_code::invalid_option, "the layout is not an environment_layout"};
  }

  [[nodiscard]] PHASEBLIT_INLINE map_place place_of(const direction& to) const {
    if (layout == environment_layout::cube) {
      return place_on_cube(to);
    }
    return layout == environment_layout::octahedral ? place_on_octahedron(to) : place_by_angles(to);
  }

  /// About the longest and the shortest angle across a texel. Round a pole, texels count as wide as
  /// they are high.
  [[nodiscard]] double longest_step() const { return step_of({pi, 2, 4.9}); }
  [[nodiscard]] double shortest_step() const { return step_of({pi, 0.94, 1.24}); }

  /// The texel that stands for one just outside the image.
  [[nodiscard]] cube_texel beyond(cube_texel at) const {
    const position width = to_position(size.width);
    const position last = to_position(size.height) - 1;
    PHASEBLIT_ASSERT(at.x >= -1 && at.x <= width && at.y >= -1 && at.y <= last + 1);
    const cube_texel inside{at.face, std::clamp<position>(at.x, 0, width - 1),
                            std::clamp<position>(at.y, 0, last)};
    if (layout == environment_layout::equirectangular) {
      return {0, wrap(at.x, width), inside.y};
    }
    if (layout == environment_layout::octahedral) {
      return {0, at.y != inside.y ? last - inside.x : inside.x,
              at.x != inside.x ? last - inside.y : inside.y};
    }
    return at.x != inside.x && at.y != inside.y ? inside : unfold(at, width, 0);
  }

  /// Calls `visit(texel)` for those just outside a slice.
  template <std::invocable<cube_texel> Visit>
  void for_each_outside(std::size_t slice, const Visit& visit) const {
    const position width = to_position(size.width);
    const position height = to_position(size.height);
    for (position y = -1; y <= height; ++y) {
      for (position x = -1; x <= width; x += y < 0 || y == height ? 1 : width + 1) {
        visit(cube_texel{to_position(slice), x, y});
      }
    }
  }

private:
  [[nodiscard]] double step_of(const std::array<double, 3>& by_layout) const {
    return by_layout[index_of(layout)] / to_double(size.height);
  }
};

/// Blends rows of an equirectangular map. Rows cover more the further they are from a pole, so a
/// plain blend would give each row too much weight on that side. This one leans toward the pole, by
/// just enough that a row's weight is its solid angle.
class row_blend {
public:
  /// Each row will be looked at in so many places.
  row_blend(const environment_grid& grid, std::size_t places)
      : rows_(static_cast<float>(grid.size.height)) {
    if (grid.layout != environment_layout::equirectangular) {
      return;
    }
    // Solid angle goes as y, so the first row's is one half.
    excess_ = -0.5F;
    for (std::size_t i = 0; i < 2 * places; ++i) {
      const float y = (static_cast<float>(i) + 0.5F) / static_cast<float>(places);
      excess_ += y * std::clamp(1.5F - y, 0.0F, 1.0F) / static_cast<float>(places);
    }
  }

  /// `y` and the result are 0 at the middle of the first row.
  [[nodiscard]] PHASEBLIT_INLINE float operator()(float y) const {
    if (!(excess_ > 0)) {
      return y;
    }
    const float down = std::clamp(y + 0.5F, 0.5F, rows_ - 0.5F);
    return y + excess_ / down - excess_ / (rows_ - down);
  }

private:
  float rows_;
  /// The weight that a plain blend would add to the first row.
  float excess_ = 0;
};

} // namespace phaseblit::detail
