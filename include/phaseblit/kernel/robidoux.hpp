#pragma once

#include "cubic.hpp"

#include <numbers>

namespace phaseblit {

/// Nicolas Robidoux's cubic for radial use. At unit scale it keeps an image whose rows, or whose
/// columns, are flat.
struct robidoux : basic_cubic<0, 0> {
  constexpr robidoux()
      : basic_cubic{12 / (19 + 9 * std::numbers::sqrt2), 113 / (58 + 216 * std::numbers::sqrt2)} {}
};

} // namespace phaseblit
