// Anti-ringing: holds each output within the range of the source pixels under the central lobe.
#pragma once

#include "../pixels/encoder.hpp"
#include "../pixels/mapped_source.hpp"
#include "../pixels/tile_store.hpp"
#include "planned_filter.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>

namespace phaseblit::detail {

class ringing_bounds {
public:
  /// The working pixels are those of `from`, and will be stored as `to`.
  PHASEBLIT_COLD status build(filter_job job, const filter& with, const format& from,
                              const format& to) {

    width_ = job.to.width;
    channels_ = job.channels;
    codec_ = &job.loops->codec;
    if (alpha_of(from) == alpha_mode::straight || unweighs(from, to)) {
      weighed_ = step_list{from.with(sample_type::f32)}.context();
    }
    job.float_kind = arithmetic::minimum;
    PHASEBLIT_TRY(assign(lowest_, plan_central_lobe(job, with)));
    job.float_kind = arithmetic::maximum;
    return assign(highest_, plan_central_lobe(job, with));
  }

  [[nodiscard]] bool is_on() const { return lowest_.is_planned(); }

private:
  friend class ringing_limiter;

  std::size_t width_ = 0;
  std::size_t channels_ = 1;
  const codec_loops* codec_ = nullptr;
  /// Set if colour is divided by alpha. Its bounds are then found as keys: see loops/ringing.inl.
  std::optional<step_context> weighed_;
  engine lowest_;
  engine highest_;
};

/// One thread's stage between a filter and the next sink.
class ringing_limiter final : public tile_sink {
public:
  PHASEBLIT_COLD ringing_limiter(const ringing_bounds& plan, arena& scratch)
      : plan_(&plan), lowest_(plan.lowest_.start(scratch)), highest_(plan.highest_.start(scratch)),
        low_(plan.channels_, scratch), high_(plan.channels_, scratch) {}

  /// The bounds for slice `z` will come from `source`.
  ringing_limiter& open(tile_source& source, std::size_t z, tile_sink& next) {
    source_ = &source;
    z_ = z;
    next_ = &next;
    held_ = {};
    return *this;
  }

  void write(const rect& area, tile pixels) override {
    find_bounds(area);
    plan_->codec_->limit({pixels, low_.direct(area.x, area.y), high_.direct(area.x, area.y),
                          area.width * plan_->channels_, area.height,
                          plan_->weighed_ ? &*plan_->weighed_ : nullptr});
    next_->write(area, pixels);
  }

private:
  /// Filters write narrow tiles from left to right, so it finds the bounds of several at once.
  void find_bounds(const rect& area) {
    if (area.y == held_.y && area.height == held_.height && area.x >= held_.x &&
        area.x + area.width <= held_.x + held_.width) {
      return;
    }
    constexpr std::size_t least_width = 128;
    held_ = {area.x, area.y,
             (std::min)((std::max)(area.width, least_width), plan_->width_ - area.x), area.height};
    find_bound(*lowest_, plan_->codec_->to_low_keys, low_);
    find_bound(*highest_, plan_->codec_->to_high_keys, high_);
  }

  void find_bound(engine_worker& finder, codec_step to_keys, tile_store& bound) {
    const auto map = [&](std::span<float> row, std::size_t channels) {
      const tile pixels{std::as_writable_bytes(row).data(), 0};
      to_keys({pixels, pixels, in_blocks(row.size() / channels, channels) * channels, 1,
               &*plan_->weighed_});
    };
    mapped_source keys{*source_, map, plan_->channels_};
    finder.run(plan_->weighed_ ? keys : *source_, bound.holding(held_), held_, z_);
  }

  const ringing_bounds* plan_;
  engine_worker* lowest_;
  engine_worker* highest_;
  tile_store low_;
  tile_store high_;
  rect held_;
  tile_source* source_ = nullptr;
  tile_sink* next_ = nullptr;
  std::size_t z_ = 0;
};

} // namespace phaseblit::detail
