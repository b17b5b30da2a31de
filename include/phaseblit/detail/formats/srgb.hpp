// The tables that decode and encode 8-bit sRGB codes, by the curve of IEC 61966-2-1.
#pragma once

#include "../base/arithmetic.hpp"
#include "../base/bits.hpp"

#include <array>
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

  constexpr void set(std::size_t code, double value) {
    values[code] = static_cast<float>(value);
    for (std::size_t plane = 0; plane < 4; ++plane) {
      planes[plane][code] =
          static_cast<std::uint8_t>(bits_as<std::uint32_t>(values[code]) >> (8 * plane));
    }
  }
};

inline constexpr byte_table srgb_table = [] {
  byte_table made{};
  for (std::size_t code = 0; code < 256; ++code) {
    made.set(code, srgb_to_linear(to_double(code) / 255));
  }
  return made;
}();
static_assert(bits_as<std::uint32_t>(srgb_table.values[255]) == 0x3f800000, "white is 1");

/// A curve in 32 quadratic pieces, two for each octave. A float's piece is numbered by the low four
/// bits of its exponent and the top bit of its mantissa. The square's coefficients come first.
struct alignas(64) half_octave_curve {
  static constexpr float least = 0x1p-15F;
  std::array<std::array<float, 32>, 3> coefficients;
};

/// The code plus one half. Each quadratic meets the curve at three Chebyshev nodes.
inline constexpr half_octave_curve srgb8_curve = [] {
  constexpr std::array nodes{1.0335, 1.25, 1.4665, 1.5335, 1.75, 1.9665};
  // std::pow is not constexpr, so these are the nodes, and then one half, to the power 1 / 2.4.
  constexpr std::array powers{1.013824309, 1.097435923, 1.172962681,
                              1.195000926, 1.262600200, 1.325477865};
  constexpr double octave_down = 0.749153538438;
  half_octave_curve made{};
  double octave = 1;
  double octave_power = 1;
  for (std::size_t piece = 32; piece-- > 0;) {
    std::array<double, 3> x{};
    std::array<double, 3> y{};
    for (std::size_t i = 0; i < 3; ++i) {
      x[i] = octave * nodes[3 * (piece % 2) + i];
      const double curved = 1.055 * octave_power * powers[3 * (piece % 2) + i] - 0.055;
      y[i] = 255 * (x[i] <= 0.0031308 ? 12.92 * x[i] : curved) + 0.5;
    }
    const double slope = (y[1] - y[0]) / (x[1] - x[0]);
    const double bend = ((y[2] - y[1]) / (x[2] - x[1]) - slope) / (x[2] - x[0]);
    made.coefficients[0][piece] = static_cast<float>(bend);
    made.coefficients[1][piece] = static_cast<float>(slope - bend * (x[0] + x[1]));
    made.coefficients[2][piece] = static_cast<float>(y[0] - x[0] * (slope - bend * x[1]));
    if (piece % 2 == 0) {
      octave /= 2;
      octave_power *= octave_down;
    }
  }
  return made;
}();

} // namespace phaseblit::detail
