// Plans a warp, and shares it among threads.
#pragma once

#include "../../render/warp.hpp"
#include "../base/partition.hpp"
#include "../pipeline/request.hpp"
#include "../pixels/channel_groups.hpp"
#include "warp_worker.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace phaseblit {
namespace detail {

PHASEBLIT_COLD inline status plan_warp(const image_shape& source, const image_shape& destination,
                                       const transform& forward, const filter& with,
                                       const blit_options& options, warp_plan& plan) {
  PHASEBLIT_TRY(check_request(source, destination, options));
  PHASEBLIT_REQUIRE(
      source.size.depth == destination.size.depth, status_code::shape_mismatch,
      "the source and the destination differ in depth, along which a warp does not filter");
  PHASEBLIT_TRY(plan.filter.build(with, options.simd, options.memory));
  PHASEBLIT_TRY(plan.geometry.build(forward, source.size, options.edge, plan.filter));
  const format from = group_format(source.format);
  const loop_table& loops = loops_for(options.simd);
  const std::array border = working_colour(group_border(options.border, source.format), from);
  plan.source_decoder = {from, options.edge, border, false, loops};
  plan.level_decoder = {{sample_type::f32, from.order}, options.edge, border, false, loops};
  plan.encoder = {from, group_format(destination.format), options, false, loops};
  return plan.geometry.needs_pyramid(destination.size)
             ? plan.levels.plan({{source.size.width, source.size.height}, from}, options)
             : status{};
}

/// Work is uneven near a horizon, so threads take bands in turn.
inline void run_warp(const warp_plan& plan, const const_image_view& source,
                     const image_view& destination, std::size_t threads,
                     buffer<std::byte>& scratch) {
  const std::size_t rows = threads > 1 ? 2 * band_rows : destination.height();
  run_jobs(threads, divide_up(destination.height(), rows),
           [&](std::size_t worker, std::size_t job) {
             arena space{scratch.data() + worker * (scratch.size() / threads)};
             warp_driver{plan, space}.run(source, destination,
                                          {0, job * rows, destination.width(),
                                           (std::min)(rows, destination.height() - job * rows)});
           });
}

} // namespace detail

PHASEBLIT_API status warp(const const_image_view& source, const image_view& destination,
                          const transform& to_destination, const filter& with,
                          const warp_options& options) {
  const blit_options each = detail::as_blit_options(options);
  detail::warp_plan plan;
  status made = detail::check_source_and_destination(source, destination);
  made = made ? detail::plan_warp(source.shape(), destination.shape(), to_destination, with, each,
                                  plan)
              : made;
  if (!made) {
    return made;
  }
  detail::arena counter;
  const detail::warp_driver measured{plan, counter};
  const std::size_t threads = detail::thread_count(options.threads);
  detail::buffer<std::byte> scratch;
  made = scratch.allocate(threads * counter.bytes_needed(), options.memory);
  const std::size_t groups = detail::group_count(source.format());
  for (std::size_t i = 0; made && i < source.depth() * groups; ++i) {
    const const_image_view from = detail::channel_group(source.slice(i / groups), i % groups);
    made = plan.levels.fill(from);
    if (made) {
      detail::run_warp(plan, from, detail::channel_group(destination.slice(i / groups), i % groups),
                       threads, scratch);
    }
  }
  return made;
}

} // namespace phaseblit
