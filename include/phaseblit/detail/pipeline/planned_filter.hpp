// One filter planned between two extents, on working pixels. Formats are its client's business.
#pragma once

#include "../../kernel/filter.hpp"
#include "../base/arena.hpp"
#include "../pixels/filter_job.hpp"
#include "../pixels/stage.hpp"
#include "../separable/depth_pass.hpp"
#include "../separable/separable_plan.hpp"
#include "../separable/separable_worker.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>

namespace phaseblit::detail {

class filter_plan {
public:
  PHASEBLIT_COLD status build(resampling job, const filter& with) {
    if (with.is_radial()) {
      engine_ = layout_of(with).engine;
      return engine_->plan(job, with, radial_);
    }
    if (with.is_reduction()) {
      job.float_kind = layout_of(with).shape == filter_shape::minimum ? arithmetic::minimum
                                                                      : arithmetic::maximum;
    }
    return build_separable(job, with);
  }

  /// A radial filter's profile is taken as a separable filter.
  PHASEBLIT_COLD status build_separable(resampling job, const filter& with) {
    job.bytes_allowed = job.bytes_allowed && !with.is_reduction() && !job.has_depth();
    job.stored = job.has_depth() ? std::nullopt : job.stored;
    const result<axis_weights> across = job.weights(0, with.along(0));
    const bool alike = layout_of(with).same_on_every_axis && job.is_square();
    const result<axis_weights> down =
        across && !alike ? job.weights(1, with.along(1)) : across.status();
    const result<axis_weights>& used = alike ? across : down;
    const status built = used ? build(job, *across, *used) : used.status();
    if (!built || !job.has_depth()) {
      return built;
    }
    const result<axis_weights> through = job.weights(2, with.along(2));
    z_ = {job.loops, job.float_kind, job.channels};
    return through ? z_.use_floats(*through, job.memory) : through.status();
  }

  /// From weights that are no kernel's own.
  status build(const resampling& job, const axis_weights& across, const axis_weights& down) {
    reach_ = (std::max)(across.taps, down.taps);
    return separable_.build(job, across, down);
  }

  [[nodiscard]] bool is_integer() const { return separable_.x.is_integer() || radial_.is_integer; }
  [[nodiscard]] bool reads_stored() const {
    return separable_.y_layout.from_stored != nullptr || radial_.reads_stored;
  }
  /// Where the first output comes from, if the filter only copies pixels.
  [[nodiscard]] std::optional<patch> copied_from() const {
    return separable_.order == pass_order::neither && z_.table.taps == 0
               ? std::optional{patch{separable_.x.table.origin, separable_.y.table.origin}}
               : std::nullopt;
  }
  /// No output has more taps than this along x or y.
  [[nodiscard]] std::size_t reach() const { return (std::max)(reach_, radial_.reach); }

  /// One thread's scratch, laid out.
  class driver {
  public:
    PHASEBLIT_COLD driver(const filter_plan& plan, arena& scratch)
        : plan_(&plan), radial_scratch_(scratch.take<std::byte>(plan.radial_.scratch)) {
      if (plan.engine_ == nullptr) {
        separable_.emplace(plan.separable_, scratch);
      }
      if (plan.z_.table.taps != 0) {
        depth_.emplace(plan.z_, scratch);
      }
    }

    /// Makes `area` of slice `z`.
    void run(tile_source& slices, tile_sink& sink, const rect& area, std::size_t z) {
      tile_source& source = depth_ ? depth_->over(slices) : slices;
      source.seek(to_position(z));
      if (separable_) {
        separable_->run(source, sink, area);
      } else {
        plan_->engine_->run(plan_->radial_.state.get(), radial_scratch_, source, sink, area);
      }
    }

  private:
    const filter_plan* plan_;
    std::byte* radial_scratch_;
    std::optional<separable_driver> separable_;
    std::optional<depth_pass> depth_;
  };

private:
  separable_plan separable_;
  const radial_engine* engine_ = nullptr;
  planned_radial radial_;
  /// No taps without depth.
  pass z_;
  std::size_t reach_ = 0;
};

} // namespace phaseblit::detail
