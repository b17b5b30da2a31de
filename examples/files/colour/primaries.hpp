// The red, green, blue and white that a picture's numbers stand for.
#pragma once

#include "support/expect.hpp"

#include <array>
#include <optional>
#include <string>

/// CIE x and y of white, red, green and blue.
using chromaticities = std::array<double, 8>;
/// By rows.
using colour_matrix = std::array<std::array<double, 3>, 3>;

struct primaries {
  /// Unspecified if they have no name.
  pb::colour_primaries name = pb::colour_primaries::bt709;
  /// Those of sRGB, unless they are known to be others.
  chromaticities points{0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06};

  static primaries named(pb::colour_primaries name);
  /// Points that span no colours, such as the zeros that some writers leave, give sRGB's.
  static primaries at(const chromaticities& points);

  /// Whether no colour moves visibly from one to the other.
  [[nodiscard]] bool matches(const primaries& other) const;
  [[nodiscard]] bool is_srgb() const { return matches({}); }
  /// Unlike those of CIE XYZ and ACES, they are near enough to real colours for integers to use.
  [[nodiscard]] bool suits_integers() const;
  [[nodiscard]] std::string in_words() const;

  friend bool operator==(const primaries&, const primaries&) = default;
};

/// For linear light. White becomes white, by the Bradford transform.
colour_matrix matrix_between(const primaries& from, const primaries& to);

inline pb::colour transformed(const colour_matrix& by, const pb::colour& c) {
  const auto row = [&](std::size_t i) {
    return static_cast<float>(by[i][0] * double{c.r} + by[i][1] * double{c.g} +
                              by[i][2] * double{c.b});
  };
  return {row(0), row(1), row(2), c.a};
}
