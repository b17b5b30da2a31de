// Temporal anti-aliasing with a clamped history, after Karis, "High Quality Temporal Supersampling"
// (2014).
//
// A frame's share of a pixel goes with the weight that its samples have there. So over many jitters
// each pixel tends to the weighted mean of all the samples, and needs no count of its own.
#pragma once

#include "../../blit/convert.hpp"
#include "../../image/formats.hpp"
#include "../../image/image.hpp"
#include "../../kernel/nearest.hpp"
#include "../../render/temporal.hpp"
#include "../footprint/footprint_filter.hpp"
#include "../pipeline/pipeline.hpp"
#include "lobe_balance.hpp"
#include "resolving.hpp"
#include "sampler_impl.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstring>
#include <optional>

namespace phaseblit {
namespace detail {

inline colour mixed(const colour& from, const colour& to, float share) {
  colour made;
  for (const auto c : colour_channels) {
    made.*c = from.*c + (to.*c - from.*c) * share;
  }
  return made;
}

/// The new frame as floats, and how it is weighed.
class frame_samples {
public:
  status build(const jittered_frame& frame, const format& working, extent result_size,
               const filter& with, const temporal_options& options) {
    size_ = frame.samples.size();
    jitter_ = frame.jitter;
    upscale_ = {static_cast<double>(result_size.width) / static_cast<double>(size_.width),
                static_cast<double>(result_size.height) / static_cast<double>(size_.height)};
    PHASEBLIT_TRY(filter_.build(with, 1, options.simd, options.memory));
    PHASEBLIT_TRY(pixels_.allocate(size_.width * size_.height, options.memory));
    const blit_options each{
        .threads = options.threads, .simd = options.simd, .memory = options.memory};
    pixel_route route = route_between(frame.samples.format(), working);
    route.made = keeping_trace(route.made);
    pipeline conversion;
    PHASEBLIT_TRY(conversion.plan(
        route, each, job_between(frame.samples.shape(), {size_, working}, each), nearest{}));
    PHASEBLIT_TRY(conversion.run(frame.samples, {pixels_.data(), size_, working}));
    // The filter's volume, by the midpoint rule.
    constexpr std::size_t cells = 32;
    const point step{2 * filter_.reach().x / cells, 2 * filter_.reach().y / cells};
    grid_weights grid;
    filter_.weigh({step.x / 2 - filter_.reach().x, step.y / 2 - filter_.reach().y}, step, cells,
                  cells, grid);
    weight_total total;
    for (std::size_t i = 0; i < cells * cells; ++i) {
      total.add(static_cast<double>(grid.at(i % cells, i / cells)));
    }
    mean_weight_ = static_cast<float>(total.sum * step.x * step.y / (upscale_.x * upscale_.y));
    return total.check_usable();
  }

  /// Sums, relative to the mean weight over all jitters.
  struct weighted {
    colour sum;
    float weight = 0;

    void add(const weighted& more, float times) {
      sum = {sum.r + times * more.sum.r, sum.g + times * more.sum.g, sum.b + times * more.sum.b,
             sum.a + times * more.sum.a};
      weight += times * more.weight;
    }
  };

  /// The frame's pixels, counted so that sample i is at i.
  [[nodiscard]] point place_of(point centre) const {
    return {centre.x / upscale_.x - 0.5 - jitter_.x, centre.y / upscale_.y - 0.5 - jitter_.y};
  }

  /// With `alone`, the kernel is as wide as the frame's pixels, so that it leaves no gaps.
  [[nodiscard]] weighted weigh(point at, bool alone) const {
    const point unit = alone ? point{1, 1} : upscale_;
    const tap_range columns = within(at.x, filter_.reach().x / unit.x, size_.width);
    const tap_range rows = within(at.y, filter_.reach().y / unit.y, size_.height);
    grid_weights grid;
    filter_.weigh({(at.x - static_cast<double>(columns.begin)) * unit.x,
                   (at.y - static_cast<double>(rows.begin)) * unit.y},
                  {-unit.x, -unit.y}, columns.size(), rows.size(), grid);
    // Those with positive weights, and those with negative ones.
    std::array<weighted, 2> lobes;
    const float scale = 1 / mean_weight_;
    for_each_finite(columns, rows, [&](std::size_t i, std::size_t j, const colour& sample) {
      const float weight = grid.at(i, j) * scale;
      lobes[weight < 0 ? 1 : 0].add({sample, 1}, weight);
    });
    // A negative total would push the history away from the samples, further at every frame.
    const auto positive = static_cast<double>(lobes[0].weight);
    const auto negative = static_cast<double>(lobes[1].weight);
    lobes[0].add(lobes[1], static_cast<float>(
                               negative_lobe_scale({positive + negative, positive - negative})));
    return lobes[0];
  }

  /// The least and the greatest of the nine nearest, unless none is finite.
  [[nodiscard]] std::optional<std::array<colour, 2>> range(point at) const {
    std::optional<std::array<colour, 2>> found;
    for_each_finite(
        within(at.x, 1.5, size_.width), within(at.y, 1.5, size_.height),
        [&](std::size_t, std::size_t, const colour& sample) {
          auto& [low, high] = found ? *found : found.emplace(std::array{sample, sample});
          low = {(std::min)(low.r, sample.r), (std::min)(low.g, sample.g),
                 (std::min)(low.b, sample.b), (std::min)(low.a, sample.a)};
          high = {(std::max)(high.r, sample.r), (std::max)(high.g, sample.g),
                  (std::max)(high.b, sample.b), (std::max)(high.a, sample.a)};
        });
    return found;
  }

  /// What the frame shows with no history.
  [[nodiscard]] colour alone(point at) const {
    const weighted all = weigh(at, true);
    if (all.weight * static_cast<float>(1 / (upscale_.x * upscale_.y)) > 0.05F) {
      return mixed({}, all.sum, 1 / all.weight);
    }
    const auto ends = range(at);
    return ends ? mixed((*ends)[0], (*ends)[1], 0.5F) : colour{};
  }

private:
  static tap_range within(double at, double reach, std::size_t size) {
    const auto inside = [&](double index) {
      return static_cast<std::size_t>(std::clamp(index, 0.0, static_cast<double>(size)));
    };
    return {inside(at - reach + (1 - 1e-9)), inside(at + reach + 1)};
  }

  template <std::invocable<std::size_t, std::size_t, colour> Visit>
  void for_each_finite(tap_range columns, tap_range rows, const Visit& visit) const {
    for (std::size_t j = 0; j < rows.size(); ++j) {
      for (std::size_t i = 0; i < columns.size(); ++i) {
        const colour& sample = pixels_[(rows.begin + j) * size_.width + columns.begin + i];
        if (is_finite(sample.r + sample.g + sample.b + sample.a)) {
          visit(i, j, sample);
        }
      }
    }
  }

  extent size_;
  point jitter_;
  point upscale_;
  footprint_filter filter_;
  float mean_weight_ = 1;
  buffer<colour> pixels_;
};

class temporal_step {
public:
  status build(const jittered_frame& frame, const std::optional<const_image_view>& history,
               extent size, const filter& with, const temporal_options& options) {
    options_ = &options;
    size_ = {static_cast<double>(size.width), static_cast<double>(size.height)};
    motion_scale_ = frame.motion_scale;
    working = formats::rgba32f.with(alpha_of(frame.samples.format()) == alpha_mode::independent
                                        ? alpha_mode::independent
                                        : alpha_mode::premultiplied);
    const allocator& memory = options.memory;
    PHASEBLIT_TRY(frame_.build(frame, working, size, with, options));
    if (history && options.blend < 1) {
      PHASEBLIT_TRY(history_.emplace(sampler_state{texture_view{*history}})
                        .build(catmull_rom{}, {.simd = options.simd, .memory = memory}));
      divides_history_ = unweighs(history->format(), working);
    }
    if (frame.motion) {
      motion_size_ = frame.motion->size();
      PHASEBLIT_TRY(motion_.allocate(motion_size_.width * motion_size_.height, memory));
      PHASEBLIT_TRY(convert(*frame.motion, {motion_.data(), motion_size_, formats::rg32f},
                            {.simd = options.simd, .memory = memory}));
    }
    return {};
  }

  void fill(const rect& tile_area, tile results) const {
    std::array<point, resolved_tile_width> centres;
    std::array<point, resolved_tile_width> earlier;
    std::array<working_pixel, resolved_tile_width> sampled{};
    for (std::size_t y = 0; y < tile_area.height; ++y) {
      for (std::size_t x = 0; x < tile_area.width; ++x) {
        centres[x] = {centre_of(tile_area.x + x), centre_of(tile_area.y + y)};
        earlier[x] = place_before(centres[x]);
      }
      if (history_) {
        lookup{history_->filter, history_->decoder}.many(
            history_->levels.level(0), {earlier.data(), tile_area.width},
            reinterpret_cast<std::byte*>(sampled.data()));
      }
      for (std::size_t x = 0; x < tile_area.width; ++x) {
        const point at = frame_.place_of(centres[x]);
        const colour past = history_ ? history_->as_colour(sampled[x], divides_history_) : colour{};
        const bool was_seen = history_ && is_within(earlier[x].x, 0, size_.x) &&
                              is_within(earlier[x].y, 0, size_.y) && is_finite(past);
        const colour made = was_seen ? blended(at, past) : frame_.alone(at);
        std::memcpy(results.row(y) + x * sizeof made, &made, sizeof made);
      }
    }
  }

  format working;

private:
  [[nodiscard]] point place_before(point centre) const {
    if (motion_.empty()) {
      return centre;
    }
    const auto index = [](double share, std::size_t count) {
      return (std::min)(static_cast<std::size_t>(share * static_cast<double>(count)), count - 1);
    };
    const auto [x, y] =
        motion_[index(centre.y / size_.y, motion_size_.height) * motion_size_.width +
                index(centre.x / size_.x, motion_size_.width)];
    return {centre.x - static_cast<double>(x) * motion_scale_.x,
            centre.y - static_cast<double>(y) * motion_scale_.y};
  }

  [[nodiscard]] colour blended(point at, colour past) const {
    if (const auto ends = options_->clamp_history ? frame_.range(at) : std::nullopt) {
      for (const auto c : colour_channels) {
        past.*c = std::clamp(past.*c, (*ends)[0].*c, (*ends)[1].*c);
      }
    }
    // The new frame's share is at most 1.
    const frame_samples::weighted now = frame_.weigh(at, false);
    const float share = options_->blend * now.weight > 1 ? 1 / now.weight : options_->blend;
    for (const auto c : colour_channels) {
      past.*c += share * (now.sum.*c - now.weight * past.*c);
    }
    // Upscaling leaves pixels that no sample weighs. As the blend nears 1, they too must drop their
    // history.
    const float forgetting = 2 * options_->blend - 1;
    return forgetting > 0 ? mixed(past, frame_.alone(at), forgetting) : past;
  }

  const temporal_options* options_ = nullptr;
  point size_;
  frame_samples frame_;
  std::optional<sampler_state> history_;
  bool divides_history_ = false;
  buffer<std::array<float, 2>> motion_;
  extent motion_size_;
  point motion_scale_;
};

inline blit_options pipeline_options(const temporal_options& options) {
  return pipeline_options(resolve_options{options.clamp, options.swizzle, options.dither,
                                          options.threads, options.simd, options.memory});
}

inline status check_temporal(const jittered_frame& frame,
                             const std::optional<const_image_view>& history,
                             const image_view& destination, const temporal_options& options) {
  const extent from = frame.samples.size();
  PHASEBLIT_TRY(check_source_and_destination(frame.samples, destination));
  PHASEBLIT_TRY(check_output(frame.samples.format(), destination, pipeline_options(options)));
  PHASEBLIT_TRY(history ? check_input(*history, history_role, destination) : status{});
  PHASEBLIT_TRY(frame.motion ? check_input(*frame.motion, motion_role, destination) : status{});
  PHASEBLIT_REQUIRE(
      from.width <= destination.width() && from.height <= destination.height() && from.depth == 1,
      status_code::shape_mismatch, "the frame is larger than the destination, or has depth");
  PHASEBLIT_REQUIRE(!history || history->size() == destination.size(), status_code::shape_mismatch,
                    "the history and the destination differ in size");
  PHASEBLIT_REQUIRE(!frame.motion || frame.motion->depth() == 1, status_code::invalid_extent,
                    "the motion has depth");
  PHASEBLIT_REQUIRE(is_within(frame.jitter.x, -1, 1) && is_within(frame.jitter.y, -1, 1),
                    status_code::invalid_option, "the jitter is not between -1 and 1");
  PHASEBLIT_REQUIRE(is_finite(frame.motion_scale), status_code::invalid_option,
                    "motion_scale is not finite");
  return fail_unless(is_within(static_cast<double>(options.blend), 0, 1),
                     status_code::invalid_option, "blend is not between 0 and 1");
}

} // namespace detail

PHASEBLIT_API status accumulate_frame(const jittered_frame& frame,
                                      const std::optional<const_image_view>& history,
                                      const image_view& destination, const filter& with,
                                      const temporal_options& options) {
  using namespace detail;
  temporal_step step;
  PHASEBLIT_TRY(check_temporal(frame, history, destination, options));
  PHASEBLIT_TRY(step.build(frame, history, destination.size(), with, options));
  const auto fill = [&](const rect& tile_area, tile results) { step.fill(tile_area, results); };
  const bool is_straight = alpha_of(frame.samples.format()) == alpha_mode::straight;
  return store_filled(is_straight ? formats::rgba32f : step.working, destination,
                      pipeline_options(options), fill);
}

} // namespace phaseblit
