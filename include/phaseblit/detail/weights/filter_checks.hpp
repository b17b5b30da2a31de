// Checks on a whole filter.
#pragma once

#include "../../kernel/filter.hpp"
#include "weight_checks.hpp"

namespace phaseblit::detail {

inline status check_radial_filter(const filter& with) {
  const axis_filter& profile = with.along(0);
  const bool has_sinc =
      profile.resample().traits().sinc_family ||
      (profile.reconstruct() != nullptr && profile.reconstruct()->traits().sinc_family);
  return first_failure(
      check_filter(profile),
      fail_unless(!has_sinc || layout_of(with).shape == filter_shape::radial_with_sinc,
                  status_code::invalid_kernel,
                  "the kernel is of the sinc family, which is wrong as a radial filter: use "
                  "jinc_lanczos, or radial_allowing_sinc"));
}

inline status check_whole_filter(const filter& with) {
  return with.is_radial() ? check_radial_filter(with)
                          : first_failure(check_filter(with.along(0)), check_filter(with.along(1)),
                                          check_filter(with.along(2)));
}

inline status check_single_kernel(const filter& with) {
  return first_failure(
      fail_unless(
          with.along(0).reconstruct() == nullptr && layout_of(with).same_on_every_axis,
          status_code::invalid_kernel,
          "the filter must be one kernel, or radial() of one: a composite, per_axis, minimum "
          "and maximum need a regular grid"),
      check_whole_filter(with));
}

/// Away from a blit, the widest kernel.
inline constexpr double widest_footprint_kernel = 16;

inline status check_footprint_radius(double radius) {
  return fail_unless(radius <= widest_footprint_kernel, status_code::limit_exceeded,
                     "the kernel's radius is above 16, which only a blit allows");
}

} // namespace phaseblit::detail
