// Anti-ringing: holds each output within the range of the source pixels under the central lobe.
#pragma once

#include "../pixels/decoder.hpp"
#include "../pixels/encoder.hpp"
#include "../pixels/filter_job.hpp"
#include "range_finder.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

/// Whether ranges can be found among stored bytes. That decodes two pixels for each output, in
/// place of each source pixel. A bound then differs in its last bit, which could show in
/// premultiplied bytes that are to be the same at every level.
inline bool finds_ranges_as_bytes(const filter_job& job, const format& from, const format& to) {
  return line_form_of(from) >= line_form::straight_rgba8 &&
         job.loops->byte_ranges.to_bytes != nullptr &&
         job.to.width * job.to.height <= job.from.width * job.from.height &&
         (job.float_kind == arithmetic::fused || unweighs(from, to));
}

/// The working pixels are those of `from`, and will be stored as `to`. For a radial filter, the
/// lobe is the square round its central disc. Ranges are found among bytes if those are the job's
/// lines.
PHASEBLIT_COLD inline status plan_ranges(const filter_job& job, const filter& with,
                                         const format& from, const format& to, range_plan& plan) {
  plan.channels = job.channels;
  plan.loops = job.loops;
  if (alpha_of(from) == alpha_mode::straight || unweighs(from, to)) {
    plan.weighed = step_list{from.with(sample_type::f32)}.context();
  }
  if (job.lines >= line_form::straight_rgba8) {
    plan.decode_bytes =
        job.loops->byte_ranges.decode[job.lines == line_form::straight_srgba8 ? 1 : 0];
  }
  for (std::size_t axis = 0; axis < (job.has_depth() ? 3 : 2); ++axis) {
    const result<polyphase_lut> lobe =
        make_central_lobe_lut(job.geometry(axis), with.along(axis), job.memory);
    PHASEBLIT_TRY(lobe.status());
    PHASEBLIT_TRY(find_lobe_spans(*lobe, job.to[axis], plan.spans[axis], job.memory));
    for (source_span& span : plan.spans[axis]) {
      span = job.may_fold ? shortened(span, to_position(job.from[axis]), job.edge[axis]) : span;
    }
  }
  return {};
}

/// One thread's stage between a filter and the next sink. It finds the ranges of each tile as the
/// filter makes it, while its source is still in the cache.
class ringing_limiter final : public tile_sink {
public:
  PHASEBLIT_COLD ringing_limiter(const range_plan& plan, arena& scratch)
      : plan_(&plan), finder_(plan, scratch) {}

  /// The ranges for slice `z` will come from `source`.
  ringing_limiter& open(tile_source& source, std::size_t z, tile_sink& next) {
    source_ = &source;
    z_ = z;
    next_ = &next;
    return *this;
  }

  void write(const rect& area, tile pixels) override {
    const std::size_t channels = plan_->channels;
    for_each_tile(area, finder_.width(), [&](const rect& part) {
      finder_.find(*source_, part, z_);
      const tile rows = pixels.from((part.x - area.x) * channels * sizeof(float));
      for (std::size_t y = 0; y < part.height; ++y) {
        plan_->loops->ringing.limit(rows.row(y), finder_.ranges_of(y), part.width * channels,
                                    plan_->weighed ? &*plan_->weighed : nullptr);
      }
    });
    next_->write(area, pixels);
  }

private:
  const range_plan* plan_;
  range_finder finder_;
  tile_source* source_ = nullptr;
  tile_sink* next_ = nullptr;
  std::size_t z_ = 0;
};

} // namespace phaseblit::detail
