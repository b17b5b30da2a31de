// Rounding to the floats of 16 bits and fewer.
#pragma once

#include <cstdint>

namespace phaseblit::detail {

/// The nearest float with a 5-bit exponent and `mantissa` bits, ties to even, from the bits of an
/// f32 that is neither negative nor NaN.
constexpr std::uint32_t to_small_float(std::uint32_t bits, std::uint32_t mantissa) {
  const auto shift_to_even = [](std::uint32_t x, std::uint32_t by) {
    return by > 24 ? 0 : (x + (1U << (by - 1)) - 1 + (x >> by & 1)) >> by;
  };
  if (bits >= 143U << 23) {
    return 31U << mantissa;
  }
  return bits >= 113U << 23
             ? shift_to_even(bits - (112U << 23), 23 - mantissa)
             : shift_to_even((bits & 0x7fffff) | 0x800000, 136 - mantissa - (bits >> 23));
}

} // namespace phaseblit::detail
