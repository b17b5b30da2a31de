// Copies that leave pixels encoded.
#pragma once

#include "../../blit/options.hpp"
#include "../../image/view.hpp"
#include "../base/partition.hpp"
#include "../formats/format_rules.hpp"
#include "../formats/gather.hpp"
#include "../simd/dispatch.hpp"

#include <cstddef>

namespace phaseblit::detail {

/// Whether a copy between the two formats leaves every byte as it is.
inline bool keeps_bytes(const format& from, const format& to, const blit_options& options) {
  return from == to && options.swizzle == swizzle{} && !options.clamp && !options.colour_map;
}

/// Whether such a copy only moves unsigned codes from one channel to another.
PHASEBLIT_COLD inline bool moves_codes(const format& from, const format& to,
                                       const blit_options& options) {
  const alpha_mode before = alpha_of(from);
  const alpha_mode after = alpha_of(to);
  // A curve is for colour, and not for alpha.
  return from.sample == to.sample && from.sample <= sample_type::u16 &&
         from.transfer == to.transfer && !options.clamp && !options.colour_map &&
         from.order != channel_order::many &&
         (from.transfer == transfer_curve::linear || options.swizzle == swizzle{}) &&
         (before == after || before == alpha_mode::independent || after == alpha_mode::independent);
}

/// Copies every pixel of `destination` that does not lie on the border.
PHASEBLIT_COLD inline void copy_runs(const const_image_view& source, const image_view& destination,
                                     position left, position top, edge_modes edge,
                                     plane_mover quick = nullptr) {
  for (std::size_t z = 0; z < source.depth(); ++z) {
    for_each_run(-left, -top, destination.size(), source.size(), edge,
                 [&](const edge_run& columns, const edge_run& rows, std::size_t x, std::size_t y) {
                   copy_run(source, z, columns, rows,
                            {destination.at(x, y, z), destination.row_stride()},
                            destination.pixel_stride(), planes_between(source, destination, quick));
                 });
  }
}

/// The same, shared among a team.
PHASEBLIT_COLD inline status share_copy(team& crew, const const_image_view& source,
                                        const image_view& destination, position left = 0,
                                        position top = 0, edge_modes edge = {}) {
  const plane_mover quick = loops_for(crew.simd()).codec.move_planes;
  return run_bands(crew, destination.size(), [&](const rect& rows, std::size_t z) {
    copy_runs(source.slice(z), destination.slice(z).sub(rows), left, top - to_position(rows.y),
              edge, quick);
  });
}

} // namespace phaseblit::detail
