// John Costella's Magic Kernel Sharp: the quadratic B-spline, and a short comb that undoes its
// blur.
#pragma once

#include "../detail/kernels/splines.hpp"

namespace phaseblit {

/// The version of 2021, whose comb is (-1, 6, -35, 204, -35, 6, -1) / 144.
struct magic_kernel_sharp : detail::combed_quadratic<204, -35, 6, -1> {};

/// Its comb is (-1, 6, -1) / 4, which sharpens a little.
struct magic_kernel_sharp_2013 : detail::combed_quadratic<6, -1> {};

} // namespace phaseblit
