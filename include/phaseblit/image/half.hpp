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

/// The nearest f16, ties to even. Beyond its range that is infinity.
constexpr std::uint16_t to_half(float value) {
  const auto bits = std::bit_cast<std::uint32_t>(value);
  const std::uint32_t rest = bits & 0x7fffffffU;
  const auto shift_to_even = [](std::uint32_t x, std::uint32_t by) {
    return (x + (1U << (by - 1)) - 1 + (x >> by & 1)) >> by;
  };
  std::uint32_t magnitude = 0;
  if (rest > 0x7f800000) {
    magnitude = 0x7e00 | (rest >> 13 & 0x3ff);
  } else if (rest >= 143U << 23) {
    magnitude = 0x7c00;
  } else if (rest >= 113U << 23) {
    magnitude = shift_to_even(rest - (112U << 23), 13);
  } else if (rest >= 102U << 23) {
    magnitude = shift_to_even((rest & 0x7fffff) | 0x800000, 126 - (rest >> 23));
  }
  return static_cast<std::uint16_t>((bits >> 16 & 0x8000) | magnitude);
}

} // namespace phaseblit
