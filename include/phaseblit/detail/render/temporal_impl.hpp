// Temporal anti-aliasing with a clamped history, after Karis, "High Quality Temporal Supersampling"
// (2014).
#pragma once

#include "../../render/temporal.hpp"
#include "resolving.hpp"
#include "temporal_worker.hpp"

#include <optional>

namespace phaseblit {
namespace detail {

inline status check_temporal(const jittered_frame& frame,
                             const std::optional<const_image_view>& history,
                             const image_view& destination, const temporal_options& options) {
  const extent from = frame.samples.size();
  PHASEBLIT_TRY(check_source_and_destination(frame.samples, destination));
  PHASEBLIT_TRY(check_output(frame.samples.format(), destination, blit_options_of(options)));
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
                    "the jitter is not between -1 and 1");
  PHASEBLIT_REQUIRE(is_finite(frame.motion_scale), "motion_scale is not finite");
  return fail_unless(is_within(static_cast<double>(options.blend), 0, 1),
                     "blend is not between 0 and 1");
}

} // namespace detail

PHASEBLIT_API status accumulate_frame(const jittered_frame& frame,
                                      const std::optional<const_image_view>& history,
                                      const image_view& destination, const filter& with,
                                      const temporal_options& options) {
  using namespace detail;
  temporal_plan plan;
  PHASEBLIT_TRY(check_temporal(frame, history, destination, options));
  team crew{options};
  PHASEBLIT_TRY(
      plan.build(frame, history, destination.size(), with, crew.next(0).lend().with(options)));
  pixel_route route = route_between(frame.samples.format(), destination.format());
  route.made = formats::rgba32f.with(alpha_of(frame.samples.format()));
  return pipeline{route, crew.rest().lend().with(blit_options_of(options)),
                  engine::borrowing<temporal_worker>(plan)}
      .run(frame.samples, destination);
}

} // namespace phaseblit
