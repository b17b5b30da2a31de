// Where all the pixels under a filter are opaque, or all are clear, alpha weighs nothing. Most of
// an RGBA image is so, and a second pipeline filters those parts as independent channels.
//
// The two round differently. So the choice is made for whole cells of a fixed grid over the
// destination, and a region has the same bytes as the whole.
#pragma once

#include "../pixels/alpha_cells.hpp"
#include "pipeline.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

namespace phaseblit::detail {

/// A smaller image would lose more by a second plan than it could gain.
inline bool is_worth_two_plans(const filter_job& job) {
  constexpr std::size_t fewest_pixels = 1 << 16;
  return job.forced.empty() && !job.has_depth() &&
         (std::max)(job.from.width * job.from.height, job.to.width * job.to.height) >=
             fewest_pixels;
}

/// Whether a second plan for even alpha would give the same result, and sooner.
PHASEBLIT_COLD inline bool gains_by_even_alpha(const format& from, const format& to,
                                               const blit_options& options, const filter_job& job,
                                               const filter& with) {
  const bool weighs = alpha_of(from) == alpha_mode::straight;
  // Hidden colour must not become black, and a float would show an alpha that rounds to above 1.
  const bool is_same_result = unweighs(from, to) == weighs && !facts_of(to.sample).is_float &&
                              !options.anti_ringing && !with.is_reduction() && !is_ringless(with);
  const bool can_look = stored_form_of(from.with(alpha_mode::straight)).meets(straight_forms) &&
                        !job.edge_has_border();
  const bool is_srgb = from.transfer == transfer_curve::srgb;
  // AVX-512 has loops of its own for straight sRGB, but linear bytes must go alike at every level.
  const bool has_own_loops =
      is_srgb && job.loops->level == simd_level::avx512 && job.float_kind == arithmetic::fused;
  const bool has_light = is_srgb && light_tolerance(to, options) > 0 &&
                         row_loops_for(job.loops->level).light.halve != nullptr;
  const bool is_quicker =
      weighs ? !has_own_loops || with.is_radial() : has_light && !with.is_radial();
  return is_same_result && can_look && is_quicker && is_worth_two_plans(job);
}

PHASEBLIT_COLD inline pixel_route with_even_alpha(pixel_route route) {
  route.source = route.made = route.source.with(alpha_mode::independent);
  route.destination = route.destination.with(alpha_mode::independent);
  route.has_even_alpha = true;
  return route;
}

/// Whether `even`, which was planned for even alpha, saves anything on the `usual` route.
inline bool has_gained(const pixel_route& usual, const pipeline& even) {
  return alpha_of(usual.source) == alpha_mode::straight ||
         even.facts().reads == sample_form::even_srgba8;
}

/// The usual pipeline, and one for even alpha if that would be quicker.
class alpha_pipelines {
public:
  PHASEBLIT_COLD status plan(const pixel_route& route, const blit_options& options, filter_job job,
                             const filter& with) {
    PHASEBLIT_TRY(usual_.plan(route, options, job, with));
    if (gains_by_even_alpha(route.source, route.destination, options, job, with) &&
        usual_.facts().reach != 1) {
      PHASEBLIT_TRY(cells_.build(job, with));
    }
    if (cells_.empty()) {
      return {};
    }
    const pixel_route even = with_even_alpha(route);
    job.radial_tolerance = radial_tolerance(even.source, even.destination, options);
    PHASEBLIT_TRY(even_.plan(even, options, job, with));
    has_even_ = has_gained(route, even_);
    return {};
  }

  [[nodiscard]] const pipeline& quickest() const { return has_even_ ? even_ : usual_; }

  /// As `pipeline::source_of`.
  [[nodiscard]] source_area source_of(const rect& region) const {
    const source_area usual = usual_.source_of(region);
    return !has_even_ ? usual
                      : joined(joined(usual, even_.source_of(region)),
                               area_of(cells_.span_of(0, region.x, region.width),
                                       cells_.span_of(1, region.y, region.height)));
  }

  /// The two take turns in the same scratch.
  [[nodiscard]] PHASEBLIT_COLD std::size_t scratch_size() const {
    if (!has_even_) {
      return usual_.scratch_size();
    }
    arena counter;
    static_cast<void>(surveyor_for(view_supply{}, counter));
    return saturating_sum((std::max)(usual_.scratch_size(), even_.scratch_size()),
                          saturating_product(counter.bytes_needed(), usual_.threads()));
  }

  PHASEBLIT_COLD status run(team& crew, const held_source& view,
                            const held_destination& destination, const run_options& options) const {
    if (!has_even_) {
      return usual_.run(crew, view, destination, options);
    }
    const view_supply source{view};
    // Strips let an engine carry on from one row of cells to the next, but narrow ones would waste
    // more than that saves.
    const std::size_t carried = even_.facts().carried_width;
    const std::size_t strip_width = carried >= cells_.size[0] ? carried : SIZE_MAX / 2;
    return usual_.share_out(crew, destination.whole.size(), 1, options, scratch_size(),
                            [&](arena& space, const rect& region, std::size_t z) {
                              const alpha_surveyor looks = surveyor_for(source, space, z);
                              turns both{{&usual_, &even_}, &source, &destination, z, space};
                              for_each_strip(region, strip_width, [&](const rect& strip) {
                                run_strip(looks, both, strip);
                              });
                            });
  }

private:
  /// One thread's stages of whichever pipeline it last needed.
  struct turns {
    PHASEBLIT_COLD void make(const rect& area, alpha_kind kind) {
      const pipeline* wanted = pipelines[kind == alpha_kind::mixed ? 0 : 1];
      if (area.height != 0) {
        if (wanted != running) {
          stages.emplace(*wanted, *source, 0, scratch);
          running = wanted;
        }
        stages->make(*destination, area, z, kind == alpha_kind::clear ? 0 : 1);
      }
    }

    std::array<const pipeline*, 2> pipelines;
    const tile_supply* source;
    const held_destination* destination;
    std::size_t z;
    arena scratch;
    const pipeline* running = nullptr;
    std::optional<pipeline::runner> stages = std::nullopt;
  };

  [[nodiscard]] alpha_surveyor surveyor_for(const tile_supply& supply, arena& scratch,
                                            std::size_t z = 0) const {
    tile_source* source = supply.start(even_.decoder(), 0, scratch);
    if (source != nullptr) {
      source->seek(to_position(z));
    }
    return {cells_, source, scratch};
  }

  /// After a few rows of even cells, the next is made on the guess that it is the same. It is
  /// checked afterwards, when its source is in the cache, and made again if it was not. Rows of
  /// mixed cells wait to be made together.
  PHASEBLIT_COLD void run_strip(const alpha_surveyor& looks, turns& both, const rect& strip) const {
    const std::size_t right = strip.x + strip.width;
    const std::size_t bottom = strip.y + strip.height;
    rect waiting{strip.x, strip.y, strip.width, 0};
    alpha_kind of_all = alpha_kind::mixed;
    std::size_t repeats = 0;
    for (std::size_t y = strip.y, end = 0; y < bottom; y = end) {
      end = (std::min)(round_up(y + 1, cells_.size[1]), bottom);
      const rect row{strip.x, y, strip.width, end - y};
      const alpha_kind guess = repeats >= 2 ? of_all : alpha_kind::mixed;
      if (guess != alpha_kind::mixed) {
        both.make(row, guess);
      }
      const alpha_kind before = std::exchange(of_all, looks.kind_under(row));
      repeats = of_all == before ? repeats + 1 : 0;
      if (guess != alpha_kind::mixed && of_all == guess) {
        waiting.y = end;
        continue;
      }
      const auto kind_at = [&](std::size_t x) {
        return of_all != alpha_kind::mixed || x >= right ? of_all
                                                         : looks.kind_under({x, y, 1, end - y});
      };
      alpha_kind following = kind_at(strip.x);
      for (std::size_t x = strip.x, next = x; x < right; x = next) {
        const alpha_kind kind = following;
        while (next < right && following == kind) {
          next = (std::min)(round_up(next + 1, cells_.size[0]), right);
          following = kind_at(next);
        }
        if (kind == alpha_kind::mixed && next - x == strip.width) {
          waiting.height += end - y;
        } else {
          both.make(waiting, alpha_kind::mixed);
          both.make({x, y, next - x, end - y}, kind);
          waiting = {strip.x, end, strip.width, 0};
        }
      }
    }
    both.make(waiting, alpha_kind::mixed);
  }

  pipeline usual_;
  pipeline even_;
  alpha_cells cells_;
  bool has_even_ = false;
};

} // namespace phaseblit::detail
