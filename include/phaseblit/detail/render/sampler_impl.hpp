// The entry points of sampler.hpp, and the choice of mip levels (Williams, 1983).
#pragma once

#include "../../render/sampler.hpp"
#include "../base/bits.hpp"
#include "../footprint/batch_lookup.hpp"
#include "../pipeline/pipeline.hpp"
#include "../pipeline/shared_options.hpp"
#include "../texture/texture_checks.hpp"
#include "combed_image.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>

namespace phaseblit {
namespace detail {

struct sampled_levels {
  std::array<sampled_image, texture_view::max_levels> levels;
  lookup_plan plan;
};

/// For a cardinal kernel: the levels with its comb run over them, and the rest of the kernel.
struct combed_levels : sampled_levels {
  buffer<combed_image> images;

  PHASEBLIT_COLD status build(const texture_view& texture, const combed_kernel& k,
                              const sampler_options& options) {
    const format stored = texture.level(0).format();
    team alone{options};
    PHASEBLIT_TRY(images.allocate(texture.size(), options.memory));
    for (std::size_t i = 0; i < texture.size(); ++i) {
      PHASEBLIT_TRY(images[i].plan(k, texture.level(i).size(),
                                   route_between(stored, stored, options.border),
                                   blit_options_of(options)));
      PHASEBLIT_TRY(images[i].fill(alone, texture.level(i)));
      levels[i] = sampled_image{images[i].padded().sub(images[i].inside())};
      levels[i].padded = images[i].padded();
      levels[i].combed = &images[i].edges;
    }
    return plan.build(k.inner, {sample_type::f32, stored.order}, options.edge,
                      working_colour(options.border, stored), options);
  }
};

struct sampler_state : sampled_levels {
  std::size_t level_count = 0;
  /// `combed_levels`, or empty.
  shared combed;
  double max_anisotropy = 1;
  double inverse_anisotropy = 1;
  /// Where red, green, blue and alpha are in a working pixel, as `channel_for` gives them.
  std::array<std::size_t, 4> places{};
  bool is_weighed = false;

  status build(const texture_view& texture, const filter& with, const sampler_options& options) {
    PHASEBLIT_TRY(check_flat_levels(texture));
    const format stored = texture.level(0).format();
    PHASEBLIT_REQUIRE(stored.channels() <= 4, status_code::invalid_format,
                      "the texture has more than four channels");
    PHASEBLIT_TRY(check_options(blit_options_of(options)));
    PHASEBLIT_REQUIRE(is_within(options.max_anisotropy, 1, 1e6),
                      "max_anisotropy is not between 1 and 1e6");
    for (; level_count < texture.size(); ++level_count) {
      levels[level_count] = sampled_image{texture.level(level_count)};
    }
    max_anisotropy = options.max_anisotropy;
    inverse_anisotropy = 1 / max_anisotropy;
    for (std::size_t c = 0; c < 4; ++c) {
      places[c] = channel_for(stored.order, "rgba"[c]);
    }
    is_weighed = alpha_of(stored) != alpha_mode::independent;
    PHASEBLIT_TRY(check_single_kernel(with));
    PHASEBLIT_TRY(check_not_defringed(with));
    const combed_kernel* k = cardinal_kernel_of(with);
    if (k != nullptr) {
      combed_levels made;
      PHASEBLIT_TRY(made.build(texture, *k, options));
      combed = shared::make(std::move(made), options.memory);
      PHASEBLIT_REQUIRE(combed.get() != nullptr, no_memory);
    }
    return plan.build(k != nullptr ? k->inner : with, stored, options.edge,
                      working_colour(options.border, stored), options);
  }

  /// What the sampler's own filter reads.
  [[nodiscard]] const sampled_levels& filtered() const {
    const sampled_levels* own = combed.get<combed_levels>();
    return own != nullptr ? *own : *this;
  }

  /// As the encoder would for rgba32f.
  [[nodiscard]] PHASEBLIT_INLINE colour finish(const working_pixel& pixel) const {
    const std::array<float, 6> channels{pixel[0], pixel[1], pixel[2], pixel[3], 0, 1};
    const working_pixel mixed{channels[places[0]], channels[places[1]], channels[places[2]],
                              channels[places[3]]};
    return bits_as<colour>(is_weighed ? unweighed(mixed) : mixed);
  }

  /// With no coarser level to go to, an ellipse could be of any size, so it is bounded. On the
  /// finer of two levels it may be three times as long as on the other.
  [[nodiscard]] ellipse ellipse_on(point size, const jacobian& j) const {
    constexpr double widest = 88;
    const double longest =
        (std::min)(3 * max_anisotropy * plan.filter.radius(), 8 * (std::max)(size.x, size.y));
    return plan.filter.shape_for(j.scaled_by(size), (std::max)(longest, widest), widest);
  }

  /// Level `coarse` has `share` of a sample, and the one above has the rest.
  struct level_blend {
    std::size_t coarse;
    float share;
  };

  /// Each level is measured in its own texels, so its size may be any share of the one above.
  /// `width_of` says how wide a footprint is, or any power of that. The two levels between which it
  /// passes 1 are blended.
  template <std::invocable<jacobian> Width>
  [[nodiscard]] PHASEBLIT_INLINE level_blend choose_levels(const jacobian& j,
                                                           const Width& width_of) const {
    std::size_t coarse = 0;
    double wider = 0;
    double width = width_of(j.scaled_by(levels[0].size));
    for (; width > 1 && coarse + 1 < level_count;
         width = width_of(j.scaled_by(levels[++coarse].size))) {
      wider = width;
    }
    if (coarse == 0 || width > 1) {
      return {coarse, 1};
    }
    const float above = std::log(static_cast<float>(wider));
    const float below = std::log(static_cast<float>((std::max)(width, 1e-30)));
    return {coarse, above > below ? above / (above - below) : 1};
  }
};

/// A derivative that is not finite is taken as huge.
PHASEBLIT_INLINE jacobian bounded_slopes(point along_x, point along_y) {
  const auto bounded = [](point p) {
    return is_finite(p) && abs(p.x) + abs(p.y) < 1e20 ? p : point{1e20, 1e20};
  };
  return {bounded(along_x), bounded(along_y)};
}

/// The engine of a batch of samples. It runs on one thread, with scratch small enough for the
/// stack.
struct sample_batch {
  const_image_view image;
  std::span<const point> at;
  extent size;
  batch_lookup* look;

  class worker final : public quad_worker {
  public:
    worker(const sample_batch& batch, arena& scratch)
        : quad_worker(batch.image.format().channels(), {128, 1}, scratch), batch_(&batch) {}

  private:
    void fill(tile_source& /*source*/, const rect& tile_area, std::size_t z,
              tile results) override {
      const std::size_t row = z * batch_->size.height + tile_area.y;
      batch_->look->many(
          batch_->at.subspan(row * batch_->size.width + tile_area.x, tile_area.width),
          results.data);
    }

    const sample_batch* batch_;
  };
};

} // namespace detail

PHASEBLIT_API result<sampler> make_sampler(const texture_view& levels, const filter& with,
                                           const sampler_options& options) {
  detail::sampler_state state;
  PHASEBLIT_TRY(state.build(levels, with, options));
  return detail::keep<sampler>(std::move(state), options.memory);
}

PHASEBLIT_API colour sampler::sample(point at) const {
  const auto* state = state_.get<detail::sampler_state>();
  if (state == nullptr) {
    return {};
  }
  const detail::sampled_levels& read = state->filtered();
  return state->finish(detail::lookup{read.plan}.one(read.levels[0], at));
}

PHASEBLIT_API status sampler::sample(std::span<const point> at,
                                     const image_view& destination) const {
  using namespace detail;
  const auto* state = state_.get<sampler_state>();
  PHASEBLIT_REQUIRE(state != nullptr, plan_moved_from);
  const const_image_view source = state->levels[0].view;
  PHASEBLIT_TRY(check_source_and_destination(source, destination));
  PHASEBLIT_TRY(check_request(source.shape(), destination.shape(), {}));
  PHASEBLIT_REQUIRE(at.size() == destination.width() * destination.height() * destination.depth(),
                    status_code::shape_mismatch,
                    "there is not one position for each pixel of the destination");
  batch_lookup look{state->filtered().plan, state->filtered().levels[0]};
  const sample_batch batch{source, at, destination.size(), &look};
  // The lookup does the reading, so the pipeline's reader gets the format that needs least scratch.
  pixel_route route = route_between(source.format(), destination.format());
  route.source = {};
  std::array<std::byte, std::size_t{12} * 1024> scratch;
  return pipeline{route,
                  {.simd = state->plan.decoder.loops->level},
                  engine::borrowing<sample_batch::worker>(batch)}
      .run({}, destination, {.scratch = scratch});
}

PHASEBLIT_API colour sampler::trilinear(point uv, point along_x, point along_y) const {
  using namespace detail;
  const auto* state = state_.get<sampler_state>();
  if (state == nullptr) {
    return {};
  }
  const auto [coarse, share] =
      state->choose_levels(bounded_slopes(along_x, along_y), [](const jacobian& j) {
        const auto square = [](point p) { return p.x * p.x + p.y * p.y; };
        return (std::max)(square(j.along_x), square(j.along_y));
      });
  return state->finish(lookup{state->plan}.blend(state->levels[coarse - (share < 1 ? 1 : 0)],
                                                 state->levels[coarse], uv, share));
}

PHASEBLIT_API colour sampler::ewa(point uv, point along_x, point along_y) const {
  using namespace detail;
  const auto* state = state_.get<sampler_state>();
  if (state == nullptr) {
    return {};
  }
  const jacobian slopes = bounded_slopes(along_x, along_y);
  const auto [coarse, share] = state->choose_levels(slopes, [&](const jacobian& j) {
    const ellipse_axes axes{j};
    return (std::max)(axes.squared_shorter(),
                      axes.squared_longer * state->inverse_anisotropy * state->inverse_anisotropy);
  });
  lookup look{state->filtered().plan};
  working_pixel sum{};
  for (std::size_t level = coarse - (share < 1 ? 1 : 0); level <= coarse; ++level) {
    const sampled_image& image = state->filtered().levels[level];
    const working_pixel part = look.one(image, {uv.x * image.size.x, uv.y * image.size.y},
                                        state->ellipse_on(image.size, slopes));
    for (std::size_t c = 0; c < sum.size(); ++c) {
      sum[c] += part[c] * (level == coarse ? share : 1 - share);
    }
  }
  return state->finish(sum);
}

} // namespace phaseblit
