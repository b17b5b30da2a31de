// The entry points of blit.hpp.
#pragma once

#include "../../blit/blit.hpp"
#include "plane_by_plane.hpp"

#include <cstddef>
#include <utility>

namespace phaseblit {
namespace detail {

struct blit_state {
  PHASEBLIT_COLD blit_state(const image_shape& from, const image_shape& to)
      : source(from), destination(to) {}

  image_shape source;
  image_shape destination;
  routed_blit steps;
  edge_mode edge_down = edge_mode::clamp;
  /// The state of a blit of one channel, or nothing.
  shared one_plane;

  PHASEBLIT_COLD status build(const filter& with, const blit_options& options,
                              std::string_view forced = {}) {
    PHASEBLIT_TRY(check_request(source, destination, options));
    edge_down = options.edge.y;
    const format from = filtered_format(source.format, destination.format, with);
    pixel_route route = route_between(from, destination.format, options.border);
    // Weighing by alpha and dividing again gives back unsigned codes as they were.
    const sample_facts facts = facts_of(from.sample);
    route.copies_bytes =
        moves_codes(from, destination.format, options) ||
        (keeps_bytes(source.format, destination.format, options) &&
         (alpha_of(from) != alpha_mode::straight || !(facts.is_float || facts.is_signed)));
    filter_job job = job_between({source.size, route.source}, destination, options);
    job.forced = forced;
    job.light_tolerance = light_tolerance(destination.format, options);
    return steps.plan(route, options, job, with);
  }

  /// After `build`. It keeps a plan for one plane only if that gives the same bits.
  PHASEBLIT_COLD status allow_for_planes(const filter& with, const blit_options& options) {
    if (!channels_share_nothing(source.format, destination.format, options) || steps.is_turned() ||
        !is_worth_two_plans({source.size, destination.size})) {
      return {};
    }
    shared kept;
    auto* one = kept.emplace<blit_state>(
        options.memory, image_shape{source.size, one_channel_of(source.format)},
        image_shape{destination.size, one_channel_of(destination.format)});
    PHASEBLIT_REQUIRE(one != nullptr, no_memory);
    const pipeline& all = steps.quickest();
    PHASEBLIT_TRY(one->build(with, options, all.engine_name()));
    if (one->steps.quickest().engine_name() == all.engine_name() &&
        one->steps.quickest().facts().reads == all.facts().reads) {
      one_plane = std::move(kept);
    }
    return {};
  }

  [[nodiscard]] PHASEBLIT_COLD std::size_t scratch_size() const {
    const auto* one = one_plane.get<blit_state>();
    return (std::max)(steps.scratch_size(), one != nullptr ? one->steps.scratch_size() : 0);
  }

  /// The views have been checked.
  PHASEBLIT_COLD status run(const const_image_view& from, const image_view& to,
                            const run_options& options = {}) const {
    team crew{steps.how(), options.progress};
    const auto* one = one_plane.get<blit_state>();
    return one != nullptr && are_both_in_planes(from, to)
               ? run_plane_by_plane(one->steps, crew, from, to, options, scratch_size())
               : steps.run(crew, from, to, options);
  }

  /// `region` is within the destination, and is not empty.
  [[nodiscard]] source_span source_rows(const rect& region) const {
    const source_span rows = pixels_under(steps.rows_read(region), source.size.height, edge_down);
    const std::size_t block = source.format.block_height();
    return {rows.first - rows.first % to_position(block),
            to_position((std::min)(round_up(to_size(rows.end), block), source.size.height))};
  }
};

PHASEBLIT_API result<blit_plan> make_forced_plan(std::string_view engine, const image_shape& source,
                                                 const image_shape& destination, const filter& with,
                                                 const blit_options& options) {
  blit_state state{source, destination};
  PHASEBLIT_TRY(state.build(with, options, engine));
  PHASEBLIT_REQUIRE(engine.empty() || engine == state.steps.quickest().engine_name(),
                    "the engine does not take this blit");
  PHASEBLIT_TRY(engine.empty() ? state.allow_for_planes(with, options) : status{});
  return keep<blit_plan>(std::move(state), options.memory);
}

} // namespace detail

PHASEBLIT_API status blit_plan::run(const const_image_view& source, const image_view& destination,
                                    const run_options& options) const {
  const auto* state = state_.get<detail::blit_state>();
  PHASEBLIT_REQUIRE(state != nullptr, detail::plan_moved_from);
  PHASEBLIT_TRY(detail::check_source_and_destination(source, destination));
  PHASEBLIT_TRY(detail::check_match(source, state->source, detail::source_role));
  PHASEBLIT_TRY(detail::check_match(destination, state->destination, detail::destination_role));
  return state->run(source, destination, options);
}

PHASEBLIT_API result<row_range> blit_plan::source_rows(const rect& region) const {
  const auto* state = state_.get<detail::blit_state>();
  PHASEBLIT_REQUIRE(state != nullptr, detail::plan_moved_from);
  PHASEBLIT_REQUIRE(region.width != 0 && region.height != 0 &&
                        region.fits_in(state->destination.size),
                    "the region is empty, or reaches outside the destination");
  const detail::source_span rows = state->source_rows(region);
  return row_range{detail::to_size(rows.first), rows.size()};
}

PHASEBLIT_API status blit_plan::run_part(const const_image_view& rows, std::size_t first_row,
                                         const image_view& part, const run_options& options) const {
  using namespace detail;
  PHASEBLIT_REQUIRE(options.region.has_value(), "run_part needs a region");
  const rect& region = *options.region;
  row_range needed;
  PHASEBLIT_TRY(assign(needed, source_rows(region)));
  const auto& [source, destination, steps, edge_down, one_plane] = *state_.get<blit_state>();
  PHASEBLIT_TRY(check_source_and_destination(rows, part));
  PHASEBLIT_TRY(check_match(
      rows, {{source.size.width, rows.height(), source.size.depth}, source.format}, source_role));
  PHASEBLIT_TRY(
      check_match(part, {{region.width, region.height, destination.size.depth}, destination.format},
                  destination_role));
  PHASEBLIT_REQUIRE(
      first_row <= needed.first && first_row + rows.height() >= needed.first + needed.count,
      status_code::shape_mismatch, "the source view lacks some of the region's source_rows");
  PHASEBLIT_REQUIRE(first_row % source.format.block_height() == 0,
                    "the first row is inside a compressed block");
  team crew{steps.how(), options.progress};
  return steps.run(crew, {rows, source.size, 0, first_row},
                   {part, destination.size, region.x, region.y}, options);
}

PHASEBLIT_API std::size_t blit_plan::scratch_size() const {
  const auto* state = state_.get<detail::blit_state>();
  return state != nullptr ? state->scratch_size() : 0;
}

PHASEBLIT_API simd_level blit_plan::simd() const {
  const auto* state = state_.get<detail::blit_state>();
  return state != nullptr ? state->steps.quickest().decoder().loops->level : simd_level::scalar;
}

PHASEBLIT_API std::string_view blit_plan::engine() const {
  const auto* state = state_.get<detail::blit_state>();
  return state != nullptr ? state->steps.quickest().engine_name() : std::string_view{};
}

PHASEBLIT_API result<blit_plan> make_plan(const image_shape& source, const image_shape& destination,
                                          const filter& with, const blit_options& options) {
  return detail::make_forced_plan({}, source, destination, with, options);
}

PHASEBLIT_API status blit(const const_image_view& source, const image_view& destination,
                          const filter& with, const blit_options& options) {
  PHASEBLIT_TRY(detail::check_source_and_destination(source, destination));
  detail::blit_state state{source.shape(), destination.shape()};
  PHASEBLIT_TRY(state.build(with, options));
  PHASEBLIT_TRY(detail::are_both_in_planes(source, destination)
                    ? state.allow_for_planes(with, options)
                    : status{});
  return state.run(source, destination);
}

} // namespace phaseblit
