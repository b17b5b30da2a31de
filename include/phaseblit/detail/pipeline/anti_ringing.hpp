// Anti-ringing: holds each output within the range of the source pixels under the central lobe.
// A defringed filter does the same for the colour of partly transparent outputs, by the whole
// footprint.
#pragma once

#include "../pixels/decoder.hpp"
#include "../pixels/encoder.hpp"
#include "../pixels/filter_job.hpp"
#include "../pixels/mending_sink.hpp"
#include "../pixels/tile_survey.hpp"
#include "range_finder.hpp"
#include "request.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

/// Whether ranges can be found among stored bytes. That decodes two pixels for each output, in
/// place of each source pixel. A bound then differs in its last bit, which could show in
/// bytes that are to be the same at every level, if they are premultiplied or will be filtered
/// again.
inline bool finds_ranges_as_bytes(const filter_job& job, const format& from, const format& to,
                                  bool is_filtered_again = false) {
  return stored_form_of(from).meets(straight_forms) && job.loops->byte_ranges.to_bytes != nullptr &&
         job.to.width * job.to.height <= job.from.width * job.from.height &&
         (job.float_kind == arithmetic::fused || (unweighs(from, to) && !is_filtered_again));
}

/// The working pixels are those of `from`. For a radial filter, a lobe or a footprint is the square
/// round its disc.
PHASEBLIT_COLD inline status plan_ranges(const filter_job& job, const filter& with,
                                         const format& from, range_use use, bool among_bytes,
                                         range_plan& plan) {
  plan.channels = job.channels;
  plan.loops = job.loops;
  plan.use = use;
  plan.pixels = step_list{from.with(sample_type::f32)}.context();
  if (among_bytes) {
    plan.decode_bytes =
        job.loops->byte_ranges.decode[job.gives.has(sample_form::straight_srgba8) ? 1 : 0];
  }
  const auto find_spans = use == range_use::fringes ? find_footprint_spans : find_lobe_spans;
  for (std::size_t axis = 0; axis < (job.has_depth() ? 3 : 2); ++axis) {
    PHASEBLIT_TRY(plan.spans[axis].allocate(job.to[axis], job.memory));
    PHASEBLIT_TRY(find_spans(job.geometry(axis), with.along(axis), job.memory, plan.spans[axis]));
    for (source_span& span : plan.spans[axis]) {
      span = job.may_fold ? shortened(span, to_position(job.from[axis]), job.edge[axis]) : span;
      if (job.period != 0 && to_size(span.end - span.first) >= job.period) {
        span = {0, to_position(job.period)};
      }
    }
  }
  return {};
}

/// One thread's stage between a filter and the next sink. It finds the ranges of each tile as the
/// filter makes it, while its source is still in the cache.
class ringing_limiter final : public mending_sink {
public:
  PHASEBLIT_COLD ringing_limiter(const range_plan& plan, arena& scratch)
      : plan_(&plan), finder_(plan, scratch) {}

private:
  [[nodiscard]] bool may_change(const rect& area, const_tile pixels) const {
    return plan_->use != range_use::fringes ||
           may_have_fringe(*plan_->loops, plan_->pixels, pixels, area.width * plan_->channels,
                           area.height);
  }

  void mend(tile_source& source, const rect& area, std::size_t z, tile pixels) override {
    if (!may_change(area, pixels)) {
      return;
    }
    const std::size_t channels = plan_->channels;
    for_each_tile(area, finder_.width(), [&](const rect& part) {
      const tile rows = pixels.from((part.x - area.x) * channels * sizeof(float));
      if (!may_change(part, rows)) {
        return;
      }
      finder_.find(source, part, z);
      for (std::size_t y = 0; y < part.height; ++y) {
        plan_->loops->ringing.limit(rows.row(y), finder_.ranges_of(y), part.width * channels,
                                    plan_->use, plan_->pixels);
      }
    });
  }

  const range_plan* plan_;
  range_finder finder_;
};

} // namespace phaseblit::detail
