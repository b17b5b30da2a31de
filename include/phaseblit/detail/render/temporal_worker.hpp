// Blends a frame into its history, a tile at a time.
//
// A frame's share of a pixel goes with the weight that its samples have there. So over many jitters
// each pixel tends to the weighted mean of all the samples, and needs no count of its own.
#pragma once

#include "frame_filter.hpp"
#include "history_sampler.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <optional>
#include <utility>

namespace phaseblit::detail {

struct temporal_plan {
  footprint_filter filter;
  sample_layout frame;
  /// The total weight of a pixel's samples, on average over all jitters.
  float mean_weight = 1;
  std::optional<history_plan> history;
  /// The history is weighed by alpha, and the frame is not.
  bool divides_history = false;
  float blend = 0;
  bool clamps_history = false;

  status build(const jittered_frame& now, const std::optional<const_image_view>& before,
               extent size, const phaseblit::filter& with, const temporal_options& options) {
    PHASEBLIT_TRY(filter.build(with, 1, options));
    const auto axis = [](std::size_t from, std::size_t to, double jitter) {
      return frame_axis{from, to_double(to) / to_double(from), jitter};
    };
    const format stored = now.samples.format();
    const loop_table& loops = loops_for(options.simd);
    frame = {axis(now.samples.width(), size.width, now.jitter.x),
             axis(now.samples.height(), size.height, now.jitter.y),
             (std::max)({filter.reach().x, filter.reach().y, sample_layout::range_reach}),
             stored.channels(),
             facts_of(stored.sample).is_float,
             {stored.order, formats::rgba32f, {}, loops},
             &loops.ringing};
    blend = options.blend;
    clamps_history = options.clamp_history;
    PHASEBLIT_TRY(measure_volume());
    if (!before || !(blend < 1)) {
      return {};
    }
    divides_history = alpha_of(before->format()) == alpha_mode::straight &&
                      alpha_of(stored) == alpha_mode::independent;
    return history.emplace().build(*before, now, options);
  }

  [[nodiscard]] point upscale() const { return {frame.x.upscale, frame.y.upscale}; }

private:
  /// By the midpoint rule.
  status measure_volume() {
    constexpr std::size_t cells = 32;
    const point step{2 * filter.reach().x / cells, 2 * filter.reach().y / cells};
    grid_weights grid;
    filter.weigh({step.x / 2 - filter.reach().x, step.y / 2 - filter.reach().y}, step, cells, cells,
                 grid);
    weight_total total;
    for (std::size_t i = 0; i < cells * cells; ++i) {
      total.add(static_cast<double>(grid.at(i % cells, i / cells)));
    }
    mean_weight = static_cast<float>(total.sum * step.x * step.y / (upscale().x * upscale().y));
    return total.check_usable();
  }
};

class temporal_worker final : public quad_worker {
public:
  temporal_worker(const temporal_plan& plan, arena& scratch)
      : quad_worker(4, {resolved_tile_width, band_rows}, scratch), plan_(&plan),
        per_weight_(1 / plan.mean_weight), frame_(plan.frame, scratch),
        narrow_(plan.filter, plan.frame, plan.upscale(), scratch),
        wide_(plan.filter, plan.frame, {1, 1}, scratch) {
    if (plan.history) {
      history_.emplace(*plan.history, scratch);
    }
  }

private:
  /// The ends of one output's range.
  struct pixel_range {
    working_pixel low;
    working_pixel high;

    [[nodiscard]] bool is_empty() const { return !is_finite(low[0]); }
  };

  static working_pixel pixel_at(const_tile pixels, std::size_t x, std::size_t y) {
    working_pixel pixel;
    std::memcpy(pixel.data(), pixels.row(y) + x * sizeof pixel, sizeof pixel);
    return pixel;
  }

  static working_pixel mixed(working_pixel from, const working_pixel& to, float share) {
    for (std::size_t c = 0; c < from.size(); ++c) {
      from[c] += (to[c] - from[c]) * share;
    }
    return from;
  }

  void fill(tile_source& source, const rect& tile_area, std::size_t /*z*/, tile results) override {
    frame_.load(source, tile_area);
    narrow_.open(frame_, tile_area);
    wide_.open(frame_, tile_area);
    if (history_) {
      history_->sample(tile_area, results);
    }
    for (std::size_t y = 0; y < tile_area.height; ++y) {
      for (std::size_t x = 0; x < tile_area.width; x += quad_outputs) {
        fill_quad(x, y, (std::min)(quad_outputs, tile_area.width - x), results);
      }
    }
  }

  /// `results` holds the history, if there is any.
  PHASEBLIT_INLINE void fill_quad(std::size_t x, std::size_t y, std::size_t count, tile results) {
    // Upscaling leaves pixels that no sample weighs. As the blend nears 1, they too must drop their
    // history.
    const float forgetting = 2 * plan_->blend - 1;
    weighed_quad now;
    weighed_quad wide;
    bool has_wide = false;
    if (history_) {
      narrow_.weigh(x, y, now);
    }
    for (std::size_t o = 0; o < count; ++o) {
      const pixel_range range{pixel_at(frame_.ranges().low, x + o, y),
                              pixel_at(frame_.ranges().high, x + o, y)};
      working_pixel made{};
      bool was_seen = false;
      if (history_) {
        made = pixel_at(results, x + o, y);
        made = plan_->divides_history ? unweighed(made) : made;
        was_seen = is_finite(made);
        made = blended(made, now.sums[o], now.totals[4 * o], range);
      }
      if (!was_seen || forgetting > 0) [[unlikely]] {
        if (!std::exchange(has_wide, true)) {
          wide_.weigh(x, y, wide);
        }
        const working_pixel shown = alone(wide.sums[o], wide.totals[4 * o], range);
        made = was_seen ? mixed(made, shown, forgetting) : shown;
      }
      std::memcpy(results.row(y) + (x + o) * sizeof made, made.data(), sizeof made);
    }
  }

  [[nodiscard]] PHASEBLIT_INLINE working_pixel blended(working_pixel past, const working_pixel& sum,
                                                       float weight,
                                                       const pixel_range& range) const {
    if (plan_->clamps_history && !range.is_empty()) {
      for (std::size_t c = 0; c < past.size(); ++c) {
        const float raised = past[c] < range.low[c] ? range.low[c] : past[c];
        past[c] = range.high[c] < raised ? range.high[c] : raised;
      }
    }
    // The new frame's share is at most 1.
    const float usual = plan_->blend * per_weight_;
    const float share = usual * weight > 1 ? 1 / weight : usual;
    for (std::size_t c = 0; c < past.size(); ++c) {
      past[c] += share * (sum[c] - weight * past[c]);
    }
    return past;
  }

  /// What the frame shows with no history.
  [[nodiscard]] working_pixel alone(const working_pixel& sum, float weight,
                                    const pixel_range& range) const {
    if (weight * per_weight_ > static_cast<float>(0.05 * plan_->upscale().x * plan_->upscale().y)) {
      return mixed({}, sum, 1 / weight);
    }
    return range.is_empty() ? working_pixel{} : mixed(range.low, range.high, 0.5F);
  }

  const temporal_plan* plan_;
  float per_weight_;
  frame_window frame_;
  /// The kernel in the result's pixels; and in the frame's, where it leaves no gaps.
  frame_filter narrow_;
  frame_filter wide_;
  std::optional<history_sampler> history_;
};

} // namespace phaseblit::detail
