// Anti-ringing: holds each output within the range of the source pixels under the central lobe.
#pragma once

#include "../pixels/encoder.hpp"
#include "../pixels/mapped_source.hpp"
#include "../pixels/tile_store.hpp"
#include "../simd/scalar.hpp"
#include "planned_filter.hpp"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace phaseblit::detail {

/// Where colour is divided by alpha, its bounds are those of the visible pixels' own colours. Only
/// if none is visible do the hidden colours count.
///
/// One minimum finds both. It runs over keys: a visible colour is its own key, and hidden colours
/// are packed, in order, into a range above them all. Packing rounds down by 2^-18 at most.
struct colour_key {
  static constexpr float greatest_visible = 0x1p96F;
  static constexpr std::uint32_t first_hidden = 0x70000000;
  static constexpr std::uint32_t end_of_hidden = 0x78000000;
  static constexpr std::uint32_t sign = 0x80000000;
  static constexpr int dropped_bits = 5;

  static float of(float colour, bool is_visible) {
    if (is_visible || !is_finite(colour)) {
      return (std::min)(colour, greatest_visible);
    }
    const auto bits = std::bit_cast<std::uint32_t>(colour);
    const std::uint32_t rank = (bits & sign) != 0 ? ~bits + 1 : bits | sign;
    return std::bit_cast<float>(first_hidden + (rank >> dropped_bits));
  }

  static float colour_of(float key) {
    const auto bits = std::bit_cast<std::uint32_t>(key);
    if (bits < first_hidden || bits >= end_of_hidden) {
      return key;
    }
    const std::uint32_t rank = (bits - first_hidden) << dropped_bits;
    return std::bit_cast<float>((rank & sign) != 0 ? rank ^ sign : ~(rank - 1));
  }
};

/// Alpha as the encoder divides by it.
inline float divisor_of(float alpha) { return scalar::as_divisor({alpha}).v; }

/// Replaces weighed colour by keys: for the minimum with `Sign` 1, and for the maximum with -1.
template <int Sign>
void to_colour_keys(std::span<float> samples, pixel_layout layout) {
  for (std::size_t at = 0; at < samples.size(); at += layout.channels) {
    const float alpha = samples[at + layout.alpha];
    for (float& sample : samples.subspan(at, layout.channels)) {
      sample = Sign * colour_key::of(Sign * sample / divisor_of(alpha), alpha >= least_alpha);
    }
    samples[at + layout.alpha] = alpha;
  }
}

class ringing_bounds {
public:
  /// The working pixels are those of `from`, and will be stored as `to`.
  PHASEBLIT_COLD status build(filter_job job, const filter& with, const format& from,
                              const format& to) {

    width_ = job.to.width;
    layout_ = {job.channels, letters_of(from.order).find('a')};
    divides_ = alpha_of(from) == alpha_mode::straight || unweighs(from, to);
    job.float_kind = arithmetic::minimum;
    PHASEBLIT_TRY(assign(lowest_, plan_central_lobe(job, with)));
    job.float_kind = arithmetic::maximum;
    return assign(highest_, plan_central_lobe(job, with));
  }

  [[nodiscard]] bool is_on() const { return lowest_.is_planned(); }

private:
  friend class ringing_limiter;

  bool divides_ = false;
  std::size_t width_ = 0;
  pixel_layout layout_;
  engine lowest_;
  engine highest_;
};

/// One thread's stage between a filter and the next sink.
class ringing_limiter final : public tile_sink {
public:
  PHASEBLIT_COLD ringing_limiter(const ringing_bounds& plan, arena& scratch)
      : plan_(&plan), lowest_(plan.lowest_.start(scratch)), highest_(plan.highest_.start(scratch)),
        low_(plan.layout_.channels, scratch), high_(plan.layout_.channels, scratch) {}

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
    const pixel_layout layout = plan_->layout_;
    for (std::size_t y = 0; y < area.height; ++y) {
      const std::span<float> values{floats_in(pixels, y), area.width * layout.channels};
      const float* low = floats_in(low_.direct(area.x, area.y), y);
      const float* high = floats_in(high_.direct(area.x, area.y), y);
      if (plan_->divides_) {
        limit_weighed(values, low, high, layout);
      } else {
        for (std::size_t i = 0; i < values.size(); ++i) {
          values[i] = limited(values[i], low[i], high[i]);
        }
      }
    }
    next_->write(area, pixels);
  }

private:
  /// NaN stays NaN.
  static float limited(float value, float low, float high) {
    return (std::min)((std::max)(value, low), high);
  }

  static void limit_weighed(std::span<float> values, const float* low, const float* high,
                            pixel_layout layout) {
    for (std::size_t at = 0; at < values.size(); at += layout.channels) {
      const std::size_t a = at + layout.alpha;
      const float filtered_alpha = values[a];
      const float alpha = limited(filtered_alpha, low[a], high[a]);
      for (std::size_t c = at; c < at + layout.channels; ++c) {
        values[c] = limited(values[c] / divisor_of(filtered_alpha), colour_key::colour_of(low[c]),
                            -colour_key::colour_of(-high[c])) *
                    divisor_of(alpha);
      }
      values[a] = alpha;
    }
  }

  /// Filters write narrow tiles from left to right, so it finds the bounds of several at once.
  void find_bounds(const rect& area) {
    if (area.y == held_.y && area.height == held_.height && area.x >= held_.x &&
        area.x + area.width <= held_.x + held_.width) {
      return;
    }
    held_ = {area.x, area.y, (std::min)(tile_store::width, plan_->width_ - area.x), area.height};
    mapped_source low_keys{*source_, to_colour_keys<1>, plan_->layout_};
    mapped_source high_keys{*source_, to_colour_keys<-1>, plan_->layout_};
    lowest_->run(plan_->divides_ ? low_keys : *source_, low_.holding(held_), held_, z_);
    highest_->run(plan_->divides_ ? high_keys : *source_, high_.holding(held_), held_, z_);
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
