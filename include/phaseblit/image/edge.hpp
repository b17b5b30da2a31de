// What lies beyond an image's edges.
#pragma once

#include "colour.hpp"

#include <cstddef>

namespace phaseblit {

/// Each is shown on a row of three pixels.
enum class edge_mode {
  /// 0 0 | 0 1 2 | 2 2
  clamp,
  /// 1 2 | 0 1 2 | 0 1
  repeat,
  /// 1 0 | 0 1 2 | 2 1, and on for ever.
  mirror,
  /// Mirrored about the start of the axis, then clamped, as GPUs do it: 2 2 1 0 | 0 1 2 | 2 2
  mirror_once,
  /// A constant colour.
  border,
  /// Nothing: the weights that fall inside the image are scaled to sum to 1.
  renormalise,
};

/// One mode for every axis, or one for each.
struct edge_modes {
  edge_mode x = edge_mode::clamp;
  edge_mode y = edge_mode::clamp;
  edge_mode z = edge_mode::clamp;

  constexpr edge_modes() = default;
  constexpr edge_modes(edge_mode all) : x(all), y(all), z(all) {}
  constexpr edge_modes(edge_mode along_x, edge_mode along_y, edge_mode along_z = edge_mode::clamp)
      : x(along_x), y(along_y), z(along_z) {}

  constexpr edge_mode operator[](std::size_t axis) const {
    return axis == 0 ? x : (axis == 1 ? y : z);
  }
};

} // namespace phaseblit
