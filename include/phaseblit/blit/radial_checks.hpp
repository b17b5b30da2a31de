// What a radial filter refuses.
#pragma once

#include "../kernel/filter.hpp"
#include "../lut/weight_checks.hpp"
#include "resampling.hpp"

#include <cstddef>

namespace phaseblit::detail {

inline status check_radial_filter(const filter& with) {
  const axis_filter& profile = with.along(0);
  const bool has_sinc =
      profile.resample().traits().sinc_family ||
      (profile.reconstruct() != nullptr && profile.reconstruct()->traits().sinc_family);
  return first_failure(
      check_filter(profile),
      require(!has_sinc || with.shape() == filter_shape::radial_with_sinc,
              status_code::invalid_kernel,
              "the kernel is of the sinc family, which is wrong as a radial filter: use "
              "jinc_lanczos, or radial_allowing_sinc"));
}

inline status check_radial(const resampling& job, const filter& with) {
  const auto is_lost = [&](std::size_t axis) {
    const lut_options part = job.along(axis);
    const double half_output = *part.length / static_cast<double>(2 * job.to[axis]);
    return job.edge[axis] == edge_mode::renormalise &&
           (part.start + half_output < 0 ||
            part.start + *part.length - half_output > static_cast<double>(job.from[axis]));
  };
  return first_failure(
      check_radial_filter(with),
      require(!job.has_depth(), status_code::invalid_option,
              "the filter is radial, which does not filter along depth"),
      require(!is_lost(0) && !is_lost(1), status_code::invalid_option,
              "the source window puts outputs outside the image, where renormalise has no weight"));
}

} // namespace phaseblit::detail
