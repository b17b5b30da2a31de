// Picks the engine for a filter between two extents.
#pragma once

#include "../pixels/filter_job.hpp"
#include "../separable/choose.hpp"
#include "../separable/fused/pixel_picks.hpp"
#include "../separable/slice_ring.hpp"
#include "../weights/central_lobe.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace phaseblit::detail {

/// A radial filter's profile is taken as a separable filter.
PHASEBLIT_COLD inline status plan_separable(filter_job job, const filter& with, pixel_picks* picks,
                                            engine& made) {
  std::array<axis_weights, 3> weights;
  const bool alike = layout_of(with).same_on_every_axis && job.is_square();
  for (std::size_t axis = 0; axis < (job.has_depth() ? 3 : 2); ++axis) {
    if (axis != 1 || !alike) {
      PHASEBLIT_TRY(assign(weights[axis], job.weights(axis, with.along(axis))));
    }
  }
  if (picks != nullptr) {
    PHASEBLIT_TRY(picks->build(job, weights[0], weights[alike ? 0 : 1]));
  }
  if (!PHASEBLIT_IS_COMPACT && job.has_depth() && suits_slice_ring(job, weights[2])) {
    const separable_job whole{job,
                              weights[0],
                              weights[alike ? 0 : 1],
                              &weights[2],
                              row_loops_for(job.loops->level),
                              choose_engine};
    return plan_as<slice_ring_worker, slice_ring_plan>(whole, made);
  }
  // The pass that blends the source's slices takes only decoded pixels.
  job.gives = job.has_depth() ? form_set{} : job.gives;
  return plan_passes(job, weights[0], weights[alike ? 0 : 1], made,
                     job.has_depth() ? &weights[2] : nullptr);
}

/// Unless `picks` is null, it is filled in if the filter only picks pixels.
PHASEBLIT_COLD inline status plan_filter(filter_job job, const filter& with, pixel_picks* picks,
                                         engine& made) {
  if (is_ringless(with)) {
    PHASEBLIT_TRY(layout_of(with).flows->plan(job, with, made));
    return made.is_planned() ? status{} : plan_separable(job, with, picks, made);
  }
  if (with.is_reduction()) {
    job.float_kind =
        layout_of(with).shape == filter_shape::minimum ? arithmetic::minimum : arithmetic::maximum;
    job.takes = {};
  }
  // Terms and combs magnify an error, and do not allow for that of short light.
  filter_job magnified = job;
  magnified.light_tolerance = 0;
  if (with.is_radial()) {
    magnified.takes = job.takes.only({sample_form::u8});
    return layout_of(with).radial->plan(magnified, with, made);
  }
  magnified.gives = job.has_depth() ? form_set{} : job.gives;
  for (std::size_t axis = 0; axis < 2 && (job.forced.empty() || job.forced == "staged"); ++axis) {
    const auto* combed = with.along(axis).resample().target<combed_kernel>();
    if (combed != nullptr && combed->planner != nullptr) {
      PHASEBLIT_TRY(combed->planner->plan_stages(magnified, with, made));
      break;
    }
  }
  return made.is_planned() ? status{} : plan_separable(job, with, picks, made);
}

/// A radial filter has taps at every distance, so its kernels are looked at all along.
PHASEBLIT_COLD inline result<bool> has_negative_ring(const axis_filter& along,
                                                     const allocator& memory) {
  std::array<double, 256> values;
  for (const any_kernel* part : {&along.resample(), along.reconstruct()}) {
    if (part != nullptr) {
      const any_kernel k = quickened(*part, memory);
      PHASEBLIT_TRY(k.validate());
      for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = k(0) * k(k.radius() * to_double(i) / values.size());
      }
      if (has_negative_weight(values)) {
        return true;
      }
    }
  }
  return false;
}

/// Whether any of the filter's weights is negative.
PHASEBLIT_COLD inline result<bool> has_negative_lobe(const filter_job& job, const filter& with) {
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

/// Weighs only the source pixels under the central lobe. For a radial filter, the lobe is the
/// square round its central disc.
inline status plan_central_lobe(const filter_job& job, const filter& with, engine& made) {
  PHASEBLIT_ASSERT(!job.gives.meets(plain_forms));
  return plan_separable(job.of_central_lobe(), with, nullptr, made);
}

} // namespace phaseblit::detail
