// The sRGB curve of IEC 61966-2-1, and the table that decodes its 8-bit codes.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

inline double srgb_to_linear(double code) {
  return code <= 0.04045 ? code / 12.92 : std::pow((code + 0.055) / 1.055, 2.4);
}

/// 256 floats, and the same again as four planes of bytes for lookup by permutes.
struct alignas(64) byte_table {
  std::array<float, 256> values;
  std::array<std::array<std::uint8_t, 256>, 4> planes;
};

inline const byte_table& srgb_table() {
  static const byte_table table = [] {
    byte_table made{};
    for (std::size_t code = 0; code < 256; ++code) {
      made.values[code] = static_cast<float>(srgb_to_linear(static_cast<double>(code) / 255));
      const auto bits = std::bit_cast<std::uint32_t>(made.values[code]);
      for (std::size_t plane = 0; plane < 4; ++plane) {
        made.planes[plane][code] = static_cast<std::uint8_t>(bits >> (8 * plane));
      }
    }
    return made;
  }();
  return table;
}

} // namespace phaseblit::detail
