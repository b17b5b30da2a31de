// What lies at the edges of an image that a comb has been run over.
#pragma once

#include "../../image/edge.hpp"
#include "../base/arithmetic.hpp"
#include "../base/buffer.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

/// The pixels that an image needs beyond each end of an axis, so that its edge mode gives the rest.
struct edge_padding {
  std::size_t before = 0;
  std::size_t after = 0;

  edge_padding() = default;
  /// For an image that an even filter of `reach` made from one with these edges.
  edge_padding(edge_mode edge, std::size_t reach) {
    if (edge != edge_mode::repeat && edge != edge_mode::mirror) {
      before = edge == edge_mode::mirror_once ? 0 : reach;
      after = reach;
    }
  }
};

/// Along x and along y.
struct comb_edges {
  std::size_t reach = 0;
  std::array<edge_padding, 2> padding;
  /// Under a renormalised edge: the share of the comb that fell inside the source, for each pixel.
  /// Weights are multiplied by it, so that they sum as those of the whole kernel would.
  std::array<buffer<float>, 2> totals;

  /// `at` is a position in the source.
  [[nodiscard]] float total_at(std::size_t axis, position at) const {
    const std::size_t index = to_size(at + to_position(padding[axis].before));
    if (index < totals[axis].size()) {
      return totals[axis][index];
    }
    return totals[axis].empty() ? 1 : 0;
  }
};

} // namespace phaseblit::detail
