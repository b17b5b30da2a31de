// Plans a combed kernel as two stages, each of which is one of the other separable engines.
#pragma once

#include "../separable/choose.hpp"
#include "../weights/staged_weights.hpp"
#include "recursive_engine.hpp"
#include "staged_worker.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

namespace phaseblit::detail {

/// The kernel of an axis if stages would be quicker than its one table, or else null.
inline const combed_kernel* kernel_to_stage(const filter_job& job, std::size_t axis,
                                            const axis_filter& along) {
  const auto* k = along.resample().target<combed_kernel>();
  if (k == nullptr || k->planner == nullptr || k->comb.reach < 3 ||
      along.reconstruct() != nullptr) {
    return nullptr;
  }
  const axis_geometry geometry = job.geometry(axis);
  if (geometry.scale() < 0.8) {
    return k;
  }
  // With very few outputs, the one table goes round the image, and is folded.
  const bool shrinks = geometry.scale() > 1.25 && geometry.period() != 0 &&
                       k->inner.traits().stretches && to_double(job.to[axis]) > k->radius();
  return shrinks ? k : nullptr;
}

/// For x and y. Staged combs magnify the rounding of floats by their gains. Those that would take
/// it past the contract run as one table.
inline std::array<const combed_kernel*, 2> kernels_to_stage(const filter_job& job,
                                                            const filter& with) {
  const combed_kernel* x = kernel_to_stage(job, 0, with.along(0));
  const combed_kernel* y = kernel_to_stage(job, 1, with.along(1));
  const auto gain_of = [](const combed_kernel* k) { return k != nullptr ? k->comb.gain() : 1; };
  x = gain_of(x) * gain_of(y) <= job.most_comb_gain ? x : nullptr;
  return {x, gain_of(y) <= job.most_comb_gain ? y : nullptr};
}

enum class recursive_stage { none, first, second };

/// The recursive engine needs a plain comb on both axes. In a strong shrink it would not repay the
/// wider middle image that it reads.
inline recursive_stage choose_recursion(const filter_job& job,
                                        const std::array<const combed_kernel*, 2>& kernels) {
  bool enlarges = true;
  bool shrinks = true;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (kernels[axis] == nullptr || !recursive_axis::can_run(kernels[axis]->comb)) {
      return recursive_stage::none;
    }
    // A NaN spoils its own group and those on each side. It may go three times the kernel's radius.
    const std::size_t spread = (recursive_axis::lead_of(kernels[axis]->comb) + 1) * band_rows;
    if (!job.is_finite &&
        to_double(spread) + kernels[axis]->inner.radius() > 3 * kernels[axis]->radius()) {
      return recursive_stage::none;
    }
    const double scale = job.geometry(axis).scale();
    enlarges = enlarges && scale < 1 && job.edge[axis] != edge_mode::renormalise;
    shrinks = shrinks && scale > 1 && to_double(job.to[axis]) > 12 * scale * scale;
  }
  if (enlarges) {
    return recursive_stage::first;
  }
  return shrinks ? recursive_stage::second : recursive_stage::none;
}

/// `recursion` is null unless the comb will run on that engine. With no `k`, one of the stages has
/// the whole table, and the other copies.
PHASEBLIT_COLD inline status split_axis(const filter_job& job, std::size_t axis,
                                        const axis_filter& along, const combed_kernel* k,
                                        staged_weights& made, recursive_axis* recursion) {
  if (k == nullptr) {
    result<axis_weights> whole = job.weights(axis, along);
    return whole ? made.keep_whole(*std::move(whole), job.memory) : whole.status();
  }
  const result<polyphase_lut> lut =
      make_polyphase_lut(job.from[axis], job.to[axis], k->inner, job.along(axis));
  PHASEBLIT_TRY(lut.status());
  const staged_weights::request asked{
      k,          &*lut,         job.geometry(axis), job.from[axis], job.to[axis], job.edge[axis],
      !job.shown, job.is_finite, job.memory};
  if (asked.geometry.scale() < 1) {
    PHASEBLIT_TRY(made.enlarge(asked));
    return recursion != nullptr ? recursion->build(k->comb, made.first.first[0] + k->comb.reach,
                                                   made.first.outputs(), job.memory)
                                : status{};
  }
  if (recursion == nullptr) {
    return made.shrink(asked);
  }
  const std::size_t padding = recursive_axis::lead_of(k->comb) * band_rows;
  PHASEBLIT_TRY(recursion->build(k->comb, to_position(padding), asked.out, job.memory));
  return made.shrink_evenly(asked, padding, {recursion->scales.data(), asked.out});
}

struct comb_stages : staged_plan {
  PHASEBLIT_COLD status build(const filter_job& job, const filter& with,
                              const std::array<const combed_kernel*, 2>& kernels,
                              engine_facts& facts) {
    const recursive_stage recursive = choose_recursion(job, kernels);
    std::array<recursive_axis, 2> recursion;
    std::array<staged_weights, 2> axes;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      PHASEBLIT_TRY(check_filter(with.along(axis)));
      PHASEBLIT_TRY(split_axis(job, axis, with.along(axis), kernels[axis], axes[axis],
                               recursive != recursive_stage::none ? &recursion[axis] : nullptr));
    }
    const auto& [x, y] = axes;
    loops = job.loops;
    channels = job.channels;
    middle = {x.first.outputs(), y.first.outputs()};

    // Both stages give floats, which may lie far outside the source's range.
    filter_job stage = job;
    stage.to = middle;
    stage.takes = {};
    stage.forced = {};
    stage.runs_in_bands = true;
    stage.whole_bands = false;
    PHASEBLIT_TRY(recursive == recursive_stage::first
                      ? first.build<recursive_worker, recursive_plan>(job.memory, stage, recursion)
                      : plan_passes(stage, x.first, y.first, first));
    stage.from = middle;
    stage.may_fold = false;
    stage.to = job.to;
    stage.gives = {sample_form::f32};
    stage.whole_bands = job.whole_bands;
    PHASEBLIT_TRY(recursive == recursive_stage::second
                      ? second.build<recursive_worker, recursive_plan>(job.memory, stage, recursion)
                      : plan_passes(stage, x.second, y.second, second));
    lay_out_ring(job, y.second.taps);
    facts = {first.facts.reach, first.facts.reads};
    facts.add_name("staged");
    return {};
  }

private:
  /// A strip's ring stays in the second-level cache, unless it must last from one run to the next.
  void lay_out_ring(const filter_job& job, std::size_t rows_read) {
    const std::size_t width = job.to.width;
    const std::size_t strips =
        job.runs_in_bands ? 1
                          : divide_up(middle.width * channels, loops->tuned().comb_strip_samples);
    strip = (std::min)(round_up(divide_up(width, strips), recursive_axis::run), width);
    ring = {0, row_ring::capacity_for(band_rows + rows_read)};
    for (std::size_t x = 0; x + strip <= width; ++x) {
      ring.width = (std::max)(ring.width, middle_of({x, 0, strip, 1}).width);
    }
  }
};

/// The engine is not planned if one table would do as well.
PHASEBLIT_COLD inline status plan_stages(const filter_job& job, const filter& with, engine& made) {
  // Each stage keeps rows as wide as its image.
  constexpr std::size_t widest = 65536;
  const std::array kernels = kernels_to_stage(job, with);
  if (job.has_depth() || !job.may_fold || (std::max)(job.from.width, job.to.width) > widest ||
      (kernels[0] == nullptr && kernels[1] == nullptr)) {
    return {};
  }
  return made.build<staged_worker, comb_stages>(job.memory, job, with, kernels);
}

/// Runs the comb over a source and its padding, for an engine that reads the result at any place.
/// Under a renormalised edge each pixel is divided by its total weight, which goes in `totals`.
PHASEBLIT_COLD inline status plan_comb(const filter_job& job, const comb& teeth, comb_edges& edges,
                                       engine& made) {
  if (recursive_axis::can_run(teeth) && job.edge.x != edge_mode::renormalise &&
      job.edge.y != edge_mode::renormalise) {
    std::array<recursive_axis, 2> both;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      PHASEBLIT_TRY(both[axis].build(teeth, -to_position(edges.padding[axis].before), job.to[axis],
                                     job.memory));
    }
    return made.build<recursive_worker, recursive_plan>(job.memory, job, both);
  }
  std::array<axis_weights, 2> axes;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    PHASEBLIT_TRY(make_comb_weights(teeth, -to_position(edges.padding[axis].before), job.to[axis],
                                    job.memory, axes[axis]));
    if (job.edge[axis] != edge_mode::renormalise) {
      continue;
    }
    PHASEBLIT_TRY(drop_outside(axes[axis], job.from[axis], job.memory));
    PHASEBLIT_TRY(edges.totals[axis].allocate(job.to[axis], job.memory));
    for (std::size_t o = 0; o < job.to[axis]; ++o) {
      // A total that cancels is replaced by a small one. It is multiplied in again, so any will do.
      const weight_total total = total_of(axes[axis].row(o));
      const double sum = abs(total.sum) > 1e-6 * total.size ? total.sum : 1e-6 * total.size + 1e-18;
      edges.totals[axis][o] = static_cast<float>(sum);
      for (double& weight : axes[axis].row(o)) {
        weight /= sum;
      }
    }
  }
  return plan_passes(job, axes[0], axes[1], made);
}

} // namespace phaseblit::detail
