// Which pixel a position beyond an edge stands for.
#pragma once

#include "../../image/edge.hpp"
#include "../base/arithmetic.hpp"
#include "format_rules.hpp"

namespace phaseblit::detail {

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

} // namespace phaseblit::detail
