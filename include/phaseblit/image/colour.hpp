#pragma once

#include "../detail/base/numbers.hpp"

#include <array>

namespace phaseblit {

/// In linear light, with straight alpha, whatever the image's format.
struct colour {
  float r = 0;
  float g = 0;
  float b = 0;
  float a = 0;
};

/// Bounds on colour, in linear light.
struct value_range {
  float low = 0;
  float high = 0x1.fffffep127F;
};

namespace detail {

inline constexpr std::array colour_channels{&colour::r, &colour::g, &colour::b, &colour::a};

constexpr bool is_finite(const colour& c) {
  return is_finite(c.r) && is_finite(c.g) && is_finite(c.b) && is_finite(c.a);
}

} // namespace detail
} // namespace phaseblit
