// Plans a filter that weighs only the source pixels under another's central lobe.
#pragma once

#include "../weights/central_lobe.hpp"
#include "planned_filter.hpp"

#include <array>
#include <cstddef>
#include <optional>

namespace phaseblit::detail {

/// A radial filter has taps at every distance, so its kernels are looked at all along.
inline result<bool> has_negative_ring(const axis_filter& along, const allocator& memory) {
  std::array<double, 256> values;
  for (const any_kernel* part : {&along.resample(), along.reconstruct()}) {
    if (part != nullptr) {
      const any_kernel k = quickened(*part, memory);
      PHASEBLIT_TRY(k.validate());
      for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = k(0) * k(k.radius() * static_cast<double>(i) / values.size());
      }
      if (has_negative_weight(values)) {
        return true;
      }
    }
  }
  return false;
}

/// Whether any of the filter's weights is negative.
PHASEBLIT_COLD inline result<bool> has_negative_lobe(const resampling& job, const filter& with) {
  if (with.is_radial()) {
    return has_negative_ring(with.along(0), job.memory);
  }
  for (std::size_t axis = 0; axis < (job.has_depth() ? 3 : 2); ++axis) {
    const result<polyphase_lut> lut =
        make_polyphase_lut(job.from[axis], job.to[axis], with.along(axis), job.along(axis));
    if (!lut || has_negative_weight(lut->weights())) {
      return lut ? result<bool>{true} : lut.status();
    }
  }
  return false;
}

/// For a radial filter, the lobe is the square round its central disc.
PHASEBLIT_COLD inline status plan_central_lobe(resampling job, const filter& with,
                                               filter_plan& plan) {
  // The lobe may lie wholly outside a renormalised edge, and then the nearest pixels stand in.
  for (edge_mode* edge : {&job.edge.x, &job.edge.y, &job.edge.z}) {
    *edge = *edge == edge_mode::renormalise ? edge_mode::clamp : *edge;
  }
  job.bytes_allowed = false;
  job.stored = std::nullopt;
  job.central_lobe_only = true;
  return plan.build_separable(job, with);
}

} // namespace phaseblit::detail
