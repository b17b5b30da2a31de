#pragma once

#include <array>
#include <cstddef>

namespace phaseblit {

/// In linear light, with straight alpha, whatever the image's format. `colour{r, g, b}` has alpha
/// 0.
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

/// Colour becomes `matrix` times its red, green and blue, plus `offset`, in linear light.
struct colour_map {
  /// By row. The first makes red.
  std::array<std::array<float, 3>, 3> matrix{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  std::array<float, 3> offset{};

  /// As a change of exposure does.
  static constexpr colour_map scaling(float factor) {
    return {{{{factor, 0, 0}, {0, factor, 0}, {0, 0, factor}}}};
  }

  /// Takes `mean` away and divides by `deviation`, as a network's input asks.
  static constexpr colour_map normalising(const std::array<float, 3>& mean,
                                          const std::array<float, 3>& deviation) {
    colour_map made;
    for (std::size_t c = 0; c < 3; ++c) {
      made.matrix[c][c] = 1 / deviation[c];
      made.offset[c] = -mean[c] / deviation[c];
    }
    return made;
  }
};

} // namespace phaseblit
