// A fixed grid of cells over a destination, and a look at the alpha that lies under each.
#pragma once

#include "../formats/gather.hpp"
#include "../weights/lobe_spans.hpp"
#include "filter_job.hpp"
#include "tile_survey.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

enum class alpha_kind { clear, opaque, mixed };

struct alpha_cells {
  /// It stays empty if looking under the cells could cost more than the filter does.
  PHASEBLIT_COLD status build(const filter_job& job, const filter& with,
                              std::array<std::size_t, 2> cell_size = alpha_cell_size) {
    constexpr std::size_t longest_footprint = 256;
    from = job.from;
    edge = job.edge;
    loops = job.loops;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const axis_geometry geometry = job.geometry(axis);
      const std::size_t reach = footprint_of(geometry, with.along(axis), 0).size();
      if (reach > longest_footprint || geometry.scale() > to_double(reach + 1)) {
        return {};
      }
      // An enlargement has larger cells, or engines would spend their time starting.
      size[axis] = cell_size[axis] * (geometry.scale() < 1 ? 2 : 1);
      // A strong shrink has lower ones, since a stream holds all the rows under a cell.
      while (axis == 1 && size[1] > 4 && to_double(size[1]) * geometry.scale() > 256) {
        size[1] /= 2;
      }
      PHASEBLIT_TRY(under[axis].allocate(divide_up(job.to[axis], size[axis]), job.memory));
      for (std::size_t cell = 0; cell < under[axis].size(); ++cell) {
        const std::size_t last = (std::min)((cell + 1) * size[axis], job.to[axis]) - 1;
        // A kernel that falls between two pixels takes the nearer.
        under[axis][cell] = {footprint_of(geometry, with.along(axis), cell * size[axis]).first - 1,
                             footprint_of(geometry, with.along(axis), last).end};
      }
    }
    return {};
  }

  [[nodiscard]] bool empty() const { return under[1].empty(); }

  /// The source pixels under the cells that `count` outputs from `first` touch.
  [[nodiscard]] source_span span_of(std::size_t axis, std::size_t first, std::size_t count) const {
    return {under[axis][first / size[axis]].first,
            under[axis][(first + count - 1) / size[axis]].end};
  }

  /// In outputs.
  std::array<std::size_t, 2> size{};
  std::array<buffer<source_span>, 2> under;
  extent from;
  edge_modes edge;
  const loop_table* loops = nullptr;
};

inline constexpr extent most_surveyed{1024, 8};

/// Whether each pixel of `area` ends in `alpha`, for pixels of four bytes. `staging` holds
/// `most_surveyed`. A few rows are tried first, since they show up most mixed areas.
PHASEBLIT_COLD inline bool has_only_alpha(const loop_table& loops, tile_source& source,
                                          const source_area& area, std::uint32_t alpha,
                                          tile staging) {
  for (const std::size_t rows : {std::size_t{1}, most_surveyed.height}) {
    for (std::size_t y = 0; y < area.height; y += rows == 1 ? 32 : rows) {
      for (std::size_t x = 0; x < area.width; x += most_surveyed.width) {
        const source_area part{area.x + to_position(x), area.y + to_position(y),
                               (std::min)(most_surveyed.width, area.width - x),
                               (std::min)(rows, area.height - y)};
        const auto [a, b, c, d] = survey(loops, {source.stored_lines(part, staging), part.width,
                                                 part.height, 0xff000000, alpha << 24});
        if ((a | b | c | d) != 0) {
          return false;
        }
      }
    }
  }
  return true;
}

/// For four bytes with alpha last, and no border.
class alpha_surveyor {
public:
  alpha_surveyor(const alpha_cells& cells, tile_source* source, arena& scratch)
      : cells_(&cells), source_(source),
        staging_(take_tile(scratch, 4 * most_surveyed.width, most_surveyed.height)) {}

  /// Under all the cells that `area` touches.
  [[nodiscard]] PHASEBLIT_COLD alpha_kind kind_under(const rect& area) const {
    const source_area all =
        area_of(cells_->span_of(0, area.x, area.width), cells_->span_of(1, area.y, area.height));
    const auto first = std::to_integer<std::uint32_t>(
        source_->stored_lines({all.x, all.y, 1, 1}, staging_).data[3]);
    bool is_even = first == 0 || first == 255;
    for_each_run(all.x, all.y, {all.width, all.height}, cells_->from, cells_->edge,
                 [&](const edge_run& columns, const edge_run& rows, std::size_t, std::size_t) {
                   is_even = is_even && has_only_alpha(*cells_->loops, *source_,
                                                       area_of(pixels_of(columns), pixels_of(rows)),
                                                       first, staging_);
                 });
    return !is_even ? alpha_kind::mixed : (first != 0 ? alpha_kind::opaque : alpha_kind::clear);
  }

private:
  static source_span pixels_of(const edge_run& run) {
    const position last = run.pixel + run.direction * to_position(run.length - 1);
    return {(std::min)(run.pixel, last), (std::max)(run.pixel, last) + 1};
  }

  const alpha_cells* cells_;
  tile_source* source_;
  tile staging_;
};

} // namespace phaseblit::detail
