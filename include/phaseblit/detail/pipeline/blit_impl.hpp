// The entry points of blit.hpp.
#pragma once

#include "../../blit/blit.hpp"
#include "routed_blit.hpp"

#include <cstddef>
#include <utility>

namespace phaseblit {
namespace detail {

struct blit_state {
  image_shape source;
  image_shape destination;
  routed_blit steps = {};

  PHASEBLIT_COLD status build(const filter& with, const blit_options& options,
                              std::string_view forced = {}) {
    PHASEBLIT_TRY(check_request(source, destination, options));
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
    job.light_tolerance = light_tolerance(destination.format, options.dither);
    return steps.plan(route, options, job, with);
  }
};

PHASEBLIT_API result<blit_plan> make_forced_plan(std::string_view engine, const image_shape& source,
                                                 const image_shape& destination, const filter& with,
                                                 const blit_options& options) {
  blit_state state{source, destination};
  PHASEBLIT_TRY(state.build(with, options, engine));
  PHASEBLIT_REQUIRE(engine.empty() || engine == state.steps.quickest().engine_name(),
                    "the engine does not take this blit");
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
  return state->steps.run(source, destination, options);
}

PHASEBLIT_API std::size_t blit_plan::scratch_size() const {
  const auto* state = state_.get<detail::blit_state>();
  return state != nullptr ? state->steps.scratch_size() : 0;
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
  return state.steps.run(source, destination);
}

} // namespace phaseblit
