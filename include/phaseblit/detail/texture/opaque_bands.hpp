// One thread's stages for the bands of a level whose source is all opaque.
#pragma once

#include "../pixels/view_source.hpp"
#include "chain_plan.hpp"

#include <cstddef>
#include <cstdint>
#include <utility>

namespace phaseblit::detail {

/// The two pipelines round differently. So the choice is made for whole cells of a fixed grid, and
/// any share of the level has the same bytes as the whole.
class opaque_bands {
public:
  opaque_bands(const chain_level& level, const held_source& view, arena& scratch)
      : steps(level.opaque_steps, scratch),
        source(view_supply{view}.start(level.opaque_steps.decoder(), 0, scratch)),
        cell_rows_(level.cells.size[1]), surveyor_(level.cells, source, scratch) {}

  /// The row after the last of the cell that holds row `y`.
  [[nodiscard]] std::size_t end_of_cell(std::size_t y) const { return round_up(y + 1, cell_rows_); }

  bool is_opaque_at(std::size_t y) {
    if (std::exchange(known_cell_, y / cell_rows_) != y / cell_rows_) {
      is_known_opaque_ = surveyor_.kind_under({0, y, 1, 1}) == alpha_kind::opaque;
    }
    return is_known_opaque_;
  }

  pipeline::worker steps;
  tile_source* source;

private:
  std::size_t cell_rows_;
  alpha_surveyor surveyor_;
  std::size_t known_cell_ = SIZE_MAX;
  bool is_known_opaque_ = false;
};

} // namespace phaseblit::detail
