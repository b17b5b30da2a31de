// The entry point of warp.hpp.
#pragma once

#include "../../render/warp.hpp"
#include "../pipeline/pipeline.hpp"
#include "../pipeline/shared_options.hpp"
#include "warp_worker.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit {

PHASEBLIT_API status warp(const const_image_view& source, const image_view& destination,
                          const transform& to_destination, const filter& with,
                          const warp_options& options) {
  using namespace detail;
  blit_options each = blit_options_of(options);
  PHASEBLIT_TRY(check_source_and_destination(source, destination));
  PHASEBLIT_TRY(check_request(source.shape(), destination.shape(), each));
  each = execution{each}.settled().with(each);
  PHASEBLIT_REQUIRE(
      source.depth() == destination.depth(), status_code::shape_mismatch,
      "the source and the destination differ in depth, along which a warp does not filter");
  const pixel_route route = route_between(source.format(), destination.format(), options.border);
  warp_plan plan;
  PHASEBLIT_TRY(check_single_kernel(with));
  const combed_kernel* combed = cardinal_kernel_of(with);
  if (defringes(with, route.made, route.destination)) {
    PHASEBLIT_REQUIRE(combed == nullptr, status_code::invalid_kernel,
                      "a warp cannot defringe a cardinal kernel");
    plan.fringed = step_list{route.made.with(sample_type::f32)}.context();
  }
  if (combed != nullptr) {
    PHASEBLIT_TRY(plan.combed.plan(*combed, {source.width(), source.height()}, route, each));
  }
  filter_layout weighing = layout_of(with);
  weighing.is_defringed = false; // The worker sees to that.
  PHASEBLIT_TRY(plan.filter.build_stretchable(
      combed != nullptr ? combed->inner : filter{with.along(0), weighing}, options));
  PHASEBLIT_TRY(plan.geometry.build(to_destination, source.size(), options.edge, plan.filter,
                                    plan.combed.edges.reach));
  plan.level_decoder = {
      {sample_type::f32, route.source.order}, options, options.edge, route.border};
  if (plan.geometry.needs_pyramid(destination.size())) {
    PHASEBLIT_TRY(plan.levels.plan({{source.width(), source.height()}, route.source}, each));
  }

  // The pyramid and the combed image hold one slice and one group of channels at a time. All the
  // memory is taken first, so that no run can fail after another has written.
  const pipeline steps{route, each, engine::borrowing<warp_worker>(plan, {.is_uneven = true})};
  buffer<std::byte> scratch;
  PHASEBLIT_TRY(scratch.allocate((std::max)(steps.scratch_size(), plan.combed.scratch_size()),
                                 options.memory));
  const run_options in_scratch{.scratch = {scratch.data(), scratch.size()}};
  const std::size_t groups = group_count(source.format());
  const double share = 1 / to_double(source.depth() * groups);
  team crew{each};
  for (std::size_t i = 0; i < source.depth() * groups; ++i) {
    const const_image_view from = channel_group(source.slice(i / groups), i % groups);
    PHASEBLIT_TRY(plan.levels.fill(crew, from));
    PHASEBLIT_TRY(combed != nullptr ? plan.combed.fill(crew.next(0), from, in_scratch) : status{});
    PHASEBLIT_TRY(steps.run(crew.next(share), from,
                            channel_group(destination.slice(i / groups), i % groups), in_scratch));
  }
  return {};
}

} // namespace phaseblit
