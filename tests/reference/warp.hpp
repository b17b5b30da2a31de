// Elliptical weighted averaging by the definition, in double precision.
#pragma once

#include "resample.hpp"

#include <array>
#include <functional>

namespace reference {

using place = std::array<double, 2>;

/// The source at `centre`, where one output step along x or y moves by `along_x` or `along_y`.
texel sample(const picture& source, place centre, place along_x, place along_y, const filter& with,
             const setting& how);

/// `to_source` gives the source position of any position in the output.
picture warp(const picture& source, pb::extent size,
             const std::function<place(double, double)>& to_source, const filter& with,
             const setting& how);

} // namespace reference
