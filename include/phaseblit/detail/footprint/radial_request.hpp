// Checks what a radial filter is asked to do, and builds its table.
#pragma once

#include "../pixels/filter_job.hpp"
#include "../weights/filter_checks.hpp"
#include "../weights/radial/radial_table.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

inline status check_radial(const filter_job& job, const filter& with) {
  const auto is_lost = [&](std::size_t axis) {
    const lut_options part = job.along(axis);
    const double half_output = *part.length / to_double(2 * job.to[axis]);
    return job.edge[axis] == edge_mode::renormalise &&
           (part.start + half_output < 0 ||
            part.start + *part.length - half_output > to_double(job.from[axis]));
  };
  PHASEBLIT_TRY(check_radial_filter(with));
  PHASEBLIT_REQUIRE(!job.has_depth(), "the filter is radial, which does not filter along depth");
  return fail_unless(
      !is_lost(0) && !is_lost(1),
      "the source window puts outputs outside the image, where renormalise has no weight");
}

inline status build_radial_table(const filter_job& job, const filter& with, radial_table& table) {
  table = {{job.geometry(0), job.from.width, job.to.width, job.edge.x},
           {job.geometry(1), job.from.height, job.to.height, job.edge.y}};
  PHASEBLIT_TRY(check_radial(job, with));
  PHASEBLIT_TRY(table.build(with.along(0), job.memory));
  // Shrinking a whole image to one pixel stays under this. Beyond it, one output would take
  // minutes.
  const std::size_t most_taps =
      (std::max)(max_lut_weights,
                 saturating_product(256, saturating_product(job.from.width, job.from.height)));
  const std::size_t taps = saturating_product(table.x.taps(), table.y.taps());
  return fail_unless(taps <= most_taps && taps != SIZE_MAX, status_code::limit_exceeded,
                     "the radial filter's footprint is far larger than the "
                     "source: its kernel or the source window is too wide");
}

/// For a filter that weighs every tap of every output. A kernel of radius 128 passes at any size.
inline status check_footprint_work(const filter_job& job, const radial_table& table) {
  const double pixels = to_double((std::max)(job.from.width, job.to.width)) *
                        to_double((std::max)(job.from.height, job.to.height));
  const double work = to_double(job.to.width) * to_double(table.x.taps()) *
                      to_double(job.to.height) * to_double(table.y.taps());
  return fail_unless(work <= 0x1p28 + 258 * 258 * pixels, status_code::limit_exceeded,
                     "the radial filter's footprint is too wide to weigh for every output: use a "
                     "separable filter, or shrink the image first");
}

} // namespace phaseblit::detail
