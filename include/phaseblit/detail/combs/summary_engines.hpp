// Plans several strong shrinks of one source, which share a summary of it.
#pragma once

#include "../separable/choose.hpp"
#include "../weights/summary_axis.hpp"

#include <array>
#include <cstddef>
#include <span>

namespace phaseblit::detail {

PHASEBLIT_COLD inline result<extent> plan_summary(const filter_job& job, const filter& with,
                                                  std::span<const extent> sizes,
                                                  std::span<engine> engines) {
  PHASEBLIT_ASSERT(engines.size() == sizes.size() + 1);
  std::array<summary_axis, 2> axes;
  std::array<axis_weights, 2> hats;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    PHASEBLIT_TRY(axes[axis].place_knots(job.from[axis], sizes, axis, job.edge[axis], job.memory));
    PHASEBLIT_TRY(axes[axis].make_hats(hats[axis], job.memory));
  }
  const extent summary{axes[0].size(), axes[1].size()};
  filter_job stage = job;
  stage.to = summary;
  stage.runs_in_bands = false;
  PHASEBLIT_TRY(plan_passes(stage, hats[0], hats[1], engines.back()));

  stage = job;
  stage.from = summary;
  stage.may_fold = false;
  stage.gives = {sample_form::f32};
  filter_job direct = job;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    direct.to = stage.to = sizes[i];
    std::array<axis_weights, 2> weights;
    const bool alike = direct.is_square();
    for (std::size_t axis = 0; axis < (alike ? 1 : 2); ++axis) {
      const result<axis_weights> whole = direct.weights(axis, with.along(axis));
      PHASEBLIT_TRY(whole ? axes[axis].reweigh(*whole, weights[axis], job.memory) : whole.status());
    }
    PHASEBLIT_TRY(plan_passes(stage, weights[0], weights[alike ? 0 : 1], engines[i]));
  }
  return summary;
}

} // namespace phaseblit::detail
