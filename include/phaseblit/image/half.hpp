// IEEE 754 binary16, bit for bit as the processors' own conversions do it.
#pragma once

#include "../detail/base/bits.hpp"
#include "../detail/formats/small_float.hpp"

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
    magnitude = detail::bits_as<std::uint32_t>(static_cast<float>(rest) * 0x1p-24F);
  }
  return detail::bits_as<float>(sign | magnitude);
}

/// The nearest f16, ties to even. Beyond its range that is infinity.
constexpr std::uint16_t to_half(float value) {
  const auto bits = detail::bits_as<std::uint32_t>(value);
  const std::uint32_t rest = bits & 0x7fffffffU;
  const std::uint32_t magnitude =
      rest > 0x7f800000 ? 0x7e00 | (rest >> 13 & 0x3ff) : detail::to_small_float(rest, 10);
  return static_cast<std::uint16_t>((bits >> 16 & 0x8000) | magnitude);
}

} // namespace phaseblit
