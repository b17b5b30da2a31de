// The light of 8-bit sRGB codes as 16-bit integers, which vectors decode with no loads.
//
// The high four bits of a code pick a parabola, by byte shuffles. The low four say where on it the
// code lies.
#pragma once

#include "srgb.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// Short light is this times (light - 1/2). Of the scales near 2^16, its parabolas fit best.
inline constexpr double short_white = 65448;

struct parabola {
  int value;
  int slope;
  int bend;

  /// What the vector loop works out. The bend is also the low byte of x, which saves it a step.
  [[nodiscard]] constexpr int at(int low_bits) const {
    const int x = (low_bits - 8) * 4096 + bend;
    return value + (((slope + ((bend * x + 0x4000) >> 15)) * x + 0x4000) >> 15);
  }
};

/// Each has the least worst error among the integers near the true parabola.
inline constexpr std::array<parabola, 16> srgb_parabolas{{{-32567, 167, 12},
                                                          {-32127, 302, 45},
                                                          {-31336, 494, 51},
                                                          {-30137, 710, 57},
                                                          {-28485, 947, 62},
                                                          {-26340, 1202, 67},
                                                          {-23667, 1474, 69},
                                                          {-20435, 1761, 73},
                                                          {-16615, 2062, 76},
                                                          {-12180, 2377, 80},
                                                          {-7103, 2703, 83},
                                                          {-1361, 3041, 85},
                                                          {5068, 3391, 89},
                                                          {12208, 3751, 91},
                                                          {20078, 4121, 93},
                                                          {28698, 4502, 96}}};

/// The parabolas as the loop shuffles them: 16 bytes for each part.
struct short_light_tables {
  using cell = std::array<std::uint8_t, 16>;

  /// The low bytes, and then the high ones.
  std::array<cell, 2> values;
  std::array<cell, 2> slopes;
  cell bends;
  /// By the low four bits of a code: the high byte of x.
  cell places;
  /// The curve has a corner among the first 15 codes. These are the bits that each of them flips in
  /// its value.
  cell flips;
  /// The worst error of any code, as a share of white.
  double error;
};

inline constexpr short_light_tables short_light = [] {
  short_light_tables made{};
  for (std::size_t code = 0; code < 256; ++code) {
    const std::size_t piece = code / 16;
    const parabola& own = srgb_parabolas[piece];
    for (std::size_t byte = 0; byte < 2; ++byte) {
      made.values[byte][piece] = static_cast<std::uint8_t>(own.value >> (8 * byte));
      made.slopes[byte][piece] = static_cast<std::uint8_t>(own.slope >> (8 * byte));
    }
    made.bends[piece] = static_cast<std::uint8_t>(own.bend);
    made.places[piece] = static_cast<std::uint8_t>(16 * piece + 128);
    double error =
        own.at(static_cast<int>(code % 16)) - short_white * (double{srgb_table.values[code]} - 0.5);
    if (code < 15) {
      const int excess = static_cast<int>(error + 8.5) - 8;
      made.flips[code] = static_cast<std::uint8_t>((own.value - excess) ^ own.value);
      error -= excess;
    }
    made.error = (std::max)({made.error, error / short_white, -error / short_white});
  }
  return made;
}();

} // namespace phaseblit::detail
