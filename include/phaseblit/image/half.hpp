// IEEE 754 binary16, bit for bit as the processors' own conversions do it.
#pragma once

#include <bit>
#include <cstdint>

namespace phaseblit {

/// The value of an f16 sample.
constexpr float from_half(std::uint16_t bits) {
  const std::uint32_t sign = (bits & 0x8000U) << 16;
  const std::uint32_t rest = bits & 0x7fffU;
  std::uint32_t magnitude = (rest << 13) + (112U << 23);
  if (rest >= 0x7c00) {
    magnitude += 112U << 23;
  } else if (rest < 0x400) {
    magnitude = std::bit_cast<std::uint32_t>(static_cast<float>(rest) * 0x1p-24F);
  }
  return std::bit_cast<float>(sign | magnitude);
}

namespace detail {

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

} // namespace detail

/// The nearest f16, ties to even. Beyond its range that is infinity.
constexpr std::uint16_t to_half(float value) {
  const auto bits = std::bit_cast<std::uint32_t>(value);
  const std::uint32_t rest = bits & 0x7fffffffU;
  const std::uint32_t magnitude =
      rest > 0x7f800000 ? 0x7e00 | (rest >> 13 & 0x3ff) : detail::to_small_float(rest, 10);
  return static_cast<std::uint16_t>((bits >> 16 & 0x8000) | magnitude);
}

} // namespace phaseblit
