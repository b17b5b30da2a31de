// The table that decodes 8-bit sRGB codes, by the curve of IEC 61966-2-1.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// For a code in [0, 1]. std::pow is not constexpr, so x^2.4 is x^2 times the fifth root of x^2.
constexpr double srgb_to_linear(double code) {
  if (code <= 0.04045) {
    return code / 12.92;
  }
  const double x = (code + 0.055) / 1.055;
  double root = (1 + x) / 2;
  for (int step = 0; step < 8; ++step) {
    root = (4 * root + x * x / (root * root * root * root)) / 5;
  }
  return x * x * root;
}

/// 256 floats, and the same again as four planes of bytes for lookup by permutes.
struct alignas(64) byte_table {
  std::array<float, 256> values;
  std::array<std::array<std::uint8_t, 256>, 4> planes;
};

inline constexpr byte_table srgb_table = [] {
  byte_table made{};
  for (std::size_t code = 0; code < 256; ++code) {
    const auto light = static_cast<float>(srgb_to_linear(static_cast<double>(code) / 255));
    made.values[code] = light;
    for (std::size_t plane = 0; plane < 4; ++plane) {
      made.planes[plane][code] =
          static_cast<std::uint8_t>(std::bit_cast<std::uint32_t>(light) >> (8 * plane));
    }
  }
  return made;
}();
static_assert(std::bit_cast<std::uint32_t>(srgb_table.values[255]) == 0x3f800000, "white is 1");

} // namespace phaseblit::detail
