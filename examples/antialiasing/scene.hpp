// A receding checkerboard, and a fan of thin triangles that stands in it.
#pragma once

#include "rasteriser.hpp"

#include <vector>

inline constexpr pb::extent screen{208, 144};
inline constexpr pb::colour sky{0.35F, 0.55F, 0.85F, 1};

/// Four squares to a unit of uv.
pb::colour checker(pb::point uv);

std::vector<triangle> make_scene(const std::function<pb::colour(const fragment&)>& floor);
