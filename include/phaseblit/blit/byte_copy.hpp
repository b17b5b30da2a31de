// Copies that leave pixels encoded.
#pragma once

#include "../image/gather.hpp"
#include "../image/view.hpp"
#include "options.hpp"

#include <cstddef>

namespace phaseblit::detail {

/// Whether a copy between the two formats leaves every byte as it is.
inline bool keeps_bytes(const format& from, const format& to, const blit_options& options) {
  return from == to && options.swizzle == swizzle{} && !options.clamp;
}

/// Copies every pixel of `destination` that does not lie on the border.
PHASEBLIT_COLD inline void copy_runs(const const_image_view& source, const image_view& destination,
                                     position left, position top, edge_modes edge) {
  for (std::size_t z = 0; z < source.depth(); ++z) {
    for (std::size_t y = 0; y < destination.height();) {
      const edge_run rows =
          run_from(to_position(y) - top, destination.height() - y, source.height(), edge.y);
      for (std::size_t x = 0; rows.pixel != on_border && x < destination.width();) {
        const edge_run columns =
            run_from(to_position(x) - left, destination.width() - x, source.width(), edge.x);
        if (columns.pixel != on_border) {
          copy_pixels({{source.at(to_size(columns.pixel), to_size(rows.pixel), z),
                        rows.direction * source.row_stride()},
                       columns.direction * source.pixel_stride(),
                       {destination.at(x, y, z), destination.row_stride()},
                       destination.pixel_stride(),
                       source.format().pixel_size(),
                       columns.length,
                       rows.length});
        }
        x += columns.length;
      }
      y += rows.length;
    }
  }
}

} // namespace phaseblit::detail
