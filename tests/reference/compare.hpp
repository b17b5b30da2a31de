// The accuracy contract, as a measurement.
#pragma once

#include "pixels.hpp"

#include <string>

namespace reference {

struct deviation {
  /// The worst error over what the contract allows there: at most 1 passes.
  double share_of_limit = 0;
  /// The worst error: in steps for integers, and as it is for floats.
  double worst = 0;
  std::string where;
};

/// The largest magnitude in the picture, which the contract for floats is relative to.
double largest_value(const picture& source);

deviation compare(const pb::const_image_view& actual, const picture& exact, double largest_input,
                  bool radial = false);

} // namespace reference
