// The entry points of sampler.hpp, and the choice of mip levels (Williams, 1983).
#pragma once

#include "../../kernel/tent.hpp"
#include "../../render/sampler.hpp"
#include "../footprint/lookup.hpp"
#include "../pipeline/pipeline.hpp"
#include "../texture/texture_checks.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <span>
#include <string_view>
#include <utility>

namespace phaseblit {
namespace detail {

struct sampler_state {
  texture_view levels;
  footprint_filter filter = {};
  footprint_filter bilinear = {};
  pixel_decoder decoder = {};
  double max_anisotropy = 1;
  /// Where red, green, blue and alpha are in a working pixel. One that it lacks is past its end.
  std::array<std::size_t, 4> places{};

  [[nodiscard]] format stored_format() const { return levels.level(0).format(); }

  status build(const phaseblit::filter& with, const sampler_options& options) {
    PHASEBLIT_TRY(check_flat_levels(levels));
    PHASEBLIT_REQUIRE(stored_format().channels() <= 4, status_code::invalid_format,
                      "the texture has more than four channels");
    PHASEBLIT_TRY(check_options({.edge = options.edge,
                                 .border = options.border,
                                 .simd = options.simd,
                                 .memory = options.memory}));
    PHASEBLIT_REQUIRE(is_within(options.max_anisotropy, 1, 1e6), status_code::invalid_option,
                      "max_anisotropy is not between 1 and 1e6");
    PHASEBLIT_TRY(filter.build_stretchable(with, options.simd, options.memory));
    PHASEBLIT_TRY(bilinear.build_stretchable(tent{}, options.simd, options.memory));
    decoder = {stored_format(), options.edge, working_colour(options.border, stored_format()),
               false, loops_for(options.simd)};
    max_anisotropy = options.max_anisotropy;
    const std::string_view letters = letters_of(stored_format().order);
    for (std::size_t c = 0; c < 4; ++c) {
      places[c] =
          letters.find(stored_format().order == channel_order::ra && c < 3 ? 'r' : "rgba"[c]);
    }
    return {};
  }

  [[nodiscard]] colour as_colour(const working_pixel& pixel, bool divides) const {
    const auto read = [&](std::size_t c, float otherwise) {
      return places[c] < pixel.size() ? pixel[places[c]] : otherwise;
    };
    const colour mixed{read(0, 0), read(1, 0), read(2, 0), read(3, 1)};
    const auto divided = [&](float value, bool is_alpha) {
      return scalar::unweigh({value}, {is_alpha, {mixed.a}, {}, {}}).v;
    };
    return divides ? colour{divided(mixed.r, false), divided(mixed.g, false),
                            divided(mixed.b, false), divided(mixed.a, true)}
                   : mixed;
  }

  /// As the encoder would for rgba32f.
  [[nodiscard]] colour finish(const working_pixel& pixel) const {
    return as_colour(pixel, alpha_of(stored_format()) != alpha_mode::independent);
  }

  /// With no coarser level to go to, an ellipse could be of any size, so it is bounded. On the
  /// finer of two levels it may be three times as long as on the other.
  [[nodiscard]] ellipse ellipse_on(point size, const jacobian& j) const {
    constexpr double widest = 88;
    const double longest =
        (std::min)(3 * max_anisotropy * filter.radius(), 8 * (std::max)(size.x, size.y));
    return filter.shape_for(j.scaled_by(size), (std::max)(longest, widest), widest);
  }

  /// Each level is measured in its own texels, so its size may be any share of the one above.
  /// `width_of` says how wide a footprint is; the two levels between which that passes 1 are
  /// blended.
  template <std::invocable<jacobian> Width>
  [[nodiscard]] colour blend_levels(point uv, const jacobian& slopes, const footprint_filter& with,
                                    bool stretches, const Width& width_of) const {
    const auto size_of = [&](std::size_t level) {
      return point{static_cast<double>(levels.level(level).width()),
                   static_cast<double>(levels.level(level).height())};
    };
    // A derivative that is not finite is taken as huge.
    const auto bounded = [](point p) {
      return is_finite(p) && abs(p.x) + abs(p.y) < 1e20 ? p : point{1e20, 1e20};
    };
    const jacobian j{bounded(slopes.along_x), bounded(slopes.along_y)};
    std::size_t coarse = 0;
    double wider = 0;
    double width = width_of(j.scaled_by(size_of(0)));
    for (; width > 1 && coarse + 1 < levels.size();
         width = width_of(j.scaled_by(size_of(++coarse)))) {
      wider = width;
    }
    const auto share = static_cast<float>(
        coarse == 0 || width > 1 ? 1 : std::log(wider) / std::log(wider / width));

    lookup look{with, decoder};
    working_pixel sum{};
    for (std::size_t level = coarse - (share < 1 ? 1 : 0); level <= coarse; ++level) {
      const point size = size_of(level);
      const working_pixel part = look.one(levels.level(level), {uv.x * size.x, uv.y * size.y},
                                          stretches ? ellipse_on(size, j) : ellipse{});
      for (std::size_t c = 0; c < sum.size(); ++c) {
        sum[c] += part[c] * (level == coarse ? share : 1 - share);
      }
    }
    return finish(sum);
  }
};

/// The engine of a batch of samples. It runs on one thread, with scratch small enough for the
/// stack.
struct sample_batch {
  const_image_view image;
  std::span<const point> at;
  extent size;
  lookup* look;

  class worker final : public quad_worker {
  public:
    worker(const sample_batch& batch, arena& scratch)
        : quad_worker(batch.image.format().channels(), {128, 1}, scratch), batch_(&batch) {}

  private:
    void fill(tile_source& /*source*/, const rect& tile_area, std::size_t z,
              tile results) override {
      const std::size_t row = z * batch_->size.height + tile_area.y;
      batch_->look->many(
          batch_->image,
          batch_->at.subspan(row * batch_->size.width + tile_area.x, tile_area.width),
          results.data);
    }

    const sample_batch* batch_;
  };
};

} // namespace detail

PHASEBLIT_API result<sampler> make_sampler(const texture_view& levels, const filter& with,
                                           const sampler_options& options) {
  detail::sampler_state state{levels};
  PHASEBLIT_TRY(state.build(with, options));
  return detail::keep<sampler>(std::move(state), options.memory);
}

PHASEBLIT_API colour sampler::sample(point at) const {
  const auto* state = state_.get<detail::sampler_state>();
  return state != nullptr ? state->finish(detail::lookup{state->filter, state->decoder}.one(
                                state->levels.level(0), at, {}))
                          : colour{};
}

PHASEBLIT_API status sampler::sample(std::span<const point> at,
                                     const image_view& destination) const {
  using namespace detail;
  const auto* state = state_.get<sampler_state>();
  PHASEBLIT_REQUIRE(state != nullptr, plan_moved_from);
  const const_image_view source = state->levels.level(0);
  PHASEBLIT_TRY(check_source_and_destination(source, destination));
  PHASEBLIT_TRY(check_request(source.shape(), destination.shape(), {}));
  PHASEBLIT_REQUIRE(at.size() == destination.width() * destination.height() * destination.depth(),
                    status_code::shape_mismatch,
                    "there is not one position for each pixel of the destination");
  lookup look{state->filter, state->decoder};
  const sample_batch batch{source, at, destination.size(), &look};
  // The lookup does the reading, so the pipeline's reader gets the format that needs least scratch.
  pixel_route route = route_between(source.format(), destination.format());
  route.source = {};
  std::array<std::byte, std::size_t{12} * 1024> scratch;
  return pipeline{
      route, {.simd = state->decoder.loops->level}, engine::borrowing<sample_batch::worker>(batch)}
      .run({}, destination, {.scratch = scratch});
}

PHASEBLIT_API colour sampler::trilinear(point uv, point along_x, point along_y) const {
  const auto* state = state_.get<detail::sampler_state>();
  const auto longer_step = [](const detail::jacobian& j) {
    const auto square = [](point p) { return p.x * p.x + p.y * p.y; };
    return std::sqrt((std::max)(square(j.along_x), square(j.along_y)));
  };
  return state != nullptr
             ? state->blend_levels(uv, {along_x, along_y}, state->bilinear, false, longer_step)
             : colour{};
}

PHASEBLIT_API colour sampler::ewa(point uv, point along_x, point along_y) const {
  const auto* state = state_.get<detail::sampler_state>();
  const auto minor_axis = [&](const detail::jacobian& j) {
    const detail::ellipse_axes axes{j};
    return (std::max)(axes.shorter, axes.longer / state->max_anisotropy);
  };
  return state != nullptr
             ? state->blend_levels(uv, {along_x, along_y}, state->filter, true, minor_axis)
             : colour{};
}

} // namespace phaseblit
