// Checks on a whole filter.
#pragma once

#include "../../kernel/filter.hpp"
#include "weight_checks.hpp"

#include <cstddef>

namespace phaseblit::detail {

inline status check_radial_filter(const filter& with) {
  const axis_filter& profile = with.along(0);
  const bool has_sinc =
      profile.resample().traits().sinc_family ||
      (profile.reconstruct() != nullptr && profile.reconstruct()->traits().sinc_family);
  PHASEBLIT_TRY(check_filter(profile));
  return fail_unless(!has_sinc || layout_of(with).shape == filter_shape::radial_with_sinc,
                     status_code::invalid_kernel,
                     "the kernel is of the sinc family, or has a comb, which is wrong as a radial "
                     "filter: use jinc_lanczos, or radial_allowing_sinc");
}

inline status check_whole_filter(const filter& with) {
  PHASEBLIT_REQUIRE(
      !is_ringless(with) || layout_of(with).shape == filter_shape::separable,
      status_code::invalid_kernel,
      "ringless needs a separable filter, and not a radial one, a minimum or a maximum");
  if (with.is_radial()) {
    return check_radial_filter(with);
  }
  for (std::size_t axis = 0; axis < 3; ++axis) {
    PHASEBLIT_TRY(check_filter(with.along(axis)));
  }
  return {};
}

/// Whether a mip chain must filter every level from level 0.
inline bool needs_base(const filter& with) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    for (const any_kernel* k : {&with.along(axis).resample(), with.along(axis).reconstruct()}) {
      if (k != nullptr && k->traits().needs_base) {
        return true;
      }
    }
  }
  return false;
}

inline status check_not_defringed(const filter& with) {
  return fail_unless(!layout_of(with).is_defringed, status_code::invalid_kernel,
                     "the filter is defringed, which only blits, chains and warps take");
}

inline status check_not_ringless(const filter& with) {
  return fail_unless(!is_ringless(with), status_code::invalid_kernel,
                     "the filter is ringless, which only blits and chains on the CPU take");
}

inline status check_single_kernel(const filter& with) {
  PHASEBLIT_TRY(check_not_ringless(with));
  PHASEBLIT_REQUIRE(
      with.along(0).reconstruct() == nullptr && layout_of(with).same_on_every_axis,
      status_code::invalid_kernel,
      "the filter must be one kernel, or radial() of one: a composite, per_axis, minimum "
      "and maximum need a regular grid");
  return check_whole_filter(with);
}

/// Away from a blit, the widest kernel.
inline constexpr double widest_footprint_kernel = 16;

inline status check_footprint_radius(double radius) {
  return fail_unless(radius <= widest_footprint_kernel, status_code::limit_exceeded,
                     "the kernel's radius is above 16, which only a blit allows");
}

} // namespace phaseblit::detail
