// Plans radial filters, behind the interface that filter_plan calls.
#pragma once

#include "radial.hpp"
#include "radial_driver.hpp"
#include "resampling.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace phaseblit::detail {

inline status check_radial(const resampling& job, const filter& with) {
  const axis_filter& profile = with.along(0);
  const bool has_sinc =
      profile.resample().traits().sinc_family ||
      (profile.reconstruct() != nullptr && profile.reconstruct()->traits().sinc_family);
  const auto is_lost = [&](std::size_t axis) {
    const lut_options part = job.along(axis);
    const double half_output = *part.length / static_cast<double>(2 * job.to[axis]);
    return job.edge[axis] == edge_mode::renormalise &&
           (part.start + half_output < 0 ||
            part.start + *part.length - half_output > static_cast<double>(job.from[axis]));
  };
  return first_failure(
      check_filter(profile),
      require(!has_sinc || with.shape() == filter_shape::radial_with_sinc,
              status_code::invalid_kernel,
              "the kernel is of the sinc family, which is wrong as a radial filter: use "
              "jinc_lanczos, or radial_allowing_sinc"),
      require(!job.has_depth(), status_code::invalid_option,
              "the filter is radial, which does not filter along depth"),
      require(!is_lost(0) && !is_lost(1), status_code::invalid_option,
              "the source window puts outputs outside the image, where renormalise has no weight"));
}

PHASEBLIT_COLD inline status plan_radial(const resampling& job, const filter& with,
                                         planned_radial& planned) {
  radial_plan plan{.channels = job.channels, .table = {}, .source = job.from, .edge = job.edge};
  status built = check_radial(job, with);
  built =
      built ? plan.table.build(with.along(0), job.geometry(0), job.geometry(1), job.memory) : built;
  if (!built) {
    return built;
  }
  // Shrinking a whole image to one pixel stays under this. Beyond it, one output would take
  // minutes.
  const std::size_t most_taps =
      (std::max)(max_lut_weights, saturating_product(256, job.from.width * job.from.height));
  if (saturating_product(plan.table.x.taps(), plan.table.y.taps()) > most_taps) {
    return {status_code::limit_exceeded, "the radial filter's footprint is far larger than the "
                                         "source: its kernel or the source window is too wide"};
  }
  arena counter;
  const radial_driver measured{plan, counter};
  planned.scratch = counter.bytes_needed();
  planned.reach = (std::max)(plan.table.x.taps(), plan.table.y.taps());
  planned.state = shared::make(std::move(plan), job.memory);
  return planned.state.get() != nullptr ? status{} : no_memory;
}

inline void run_radial(const void* state, std::byte* scratch, tile_source& source, tile_sink& sink,
                       const rect& area) {
  arena space{scratch};
  radial_driver{*static_cast<const radial_plan*>(state), space}.run(source, sink, area);
}

PHASEBLIT_API const radial_engine* the_radial_engine() {
  static constexpr radial_engine engine{plan_radial, run_radial};
  return &engine;
}

} // namespace phaseblit::detail
