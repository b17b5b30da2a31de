// What lies beyond an image's edges.
#pragma once

#include "../detail/base/arithmetic.hpp"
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

namespace detail {

inline constexpr position on_border = -1;

constexpr bool is_valid(edge_mode mode) {
  return mode >= edge_mode::clamp && mode <= edge_mode::renormalise;
}

/// The pixel that `at` stands for along an axis of `size` pixels, or `on_border`. Renormalising
/// reads as clamping does, and gives what it reads outside no weight.
constexpr position resolve_edge(position at, position size, edge_mode mode) {
  if (at >= 0 && at < size) {
    return at;
  }
  const position reflected = at < 0 ? -1 - at : at;
  switch (mode) {
  case edge_mode::repeat: return wrap(at, size);
  case edge_mode::mirror: {
    const position folded = reflected < 2 * size ? reflected : reflected % (2 * size);
    return folded < size ? folded : 2 * size - 1 - folded;
  }
  case edge_mode::mirror_once: return reflected < size ? reflected : size - 1;
  case edge_mode::border: return on_border;
  case edge_mode::clamp:
  case edge_mode::renormalise: break;
  }
  return at < 0 ? 0 : size - 1;
}

} // namespace detail
} // namespace phaseblit
