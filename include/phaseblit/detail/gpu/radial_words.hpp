// A radial filter's part of the table.
#pragma once

#include "../footprint/radial_request.hpp"
#include "table.hpp"

#include <cstddef>

namespace phaseblit::detail {

/// For a shader that works out each weight from its distance. Returns where the kernel's samples
/// start.
inline result<std::size_t> add_radial_by_distance(gpu_table& table, gpu_filter& to,
                                                  const radial_table& radial) {
  for (const radial_axis* along : {&radial.x, &radial.y}) {
    PHASEBLIT_TRY(table.add_entries(
        to, along == &radial.x ? 0 : 1, {along->outputs(), along->taps()},
        [&](std::size_t o) { return along->first(o); },
        [&](std::size_t o) { return along->distance(o % along->phases(), 0); }));
  }
  const bool planar = !radial.field.is_circular();
  const std::size_t cells = planar ? 512 : 4096;
  const std::size_t samples = (cells + 1) * (planar ? cells + 1 : 1);
  const auto weight = [&](double u, double v) {
    return radial.field.curve().scale * radial.field(u * radial.x.reach(), v * radial.y.reach());
  };
  std::size_t start = 0;
  PHASEBLIT_TRY(assign(start, table.take(5 + samples)));
  table.set(start, 1 / radial.x.reach());
  table.set(start + 1, 1 / radial.y.reach());
  table.set(start + 2, cells);
  table.set(start + 3, std::size_t{planar ? 1U : 0U});
  table.set(start + 4, weight(1, 0));
  const double step = (1 - 1e-12) / to_double(cells);
  for (std::size_t i = 0; i < samples; ++i) {
    const std::size_t row = i / (cells + 1);
    table.set(start + 5 + i, weight(to_double(i % (cells + 1)) * step, to_double(row) * step));
  }
  return start;
}

} // namespace phaseblit::detail
