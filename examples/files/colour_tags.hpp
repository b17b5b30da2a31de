// What a file says its colours mean.
#pragma once

#include "../support/expect.hpp"
#include "bytes.hpp"

#include <array>
#include <optional>
#include <string>
#include <vector>

struct png_chunk {
  std::string name;
  byte_string data;
};

/// CIE x and y of white, red, green and blue.
using chromaticities = std::array<double, 8>;

struct colour_tags {
  byte_string profile = {};
  /// A PNG's gAMA, cHRM, sRGB and cICP.
  std::vector<png_chunk> chunks = {};
  /// The chunks say that the curve is linear, or something else that is not sRGB.
  bool is_linear = false;
  bool has_unusual_curve = false;
  /// Unspecified if they have no name.
  pb::colour_primaries primaries = pb::colour_primaries::bt709;
  /// Set unless they are those of sRGB, or unknown.
  std::optional<chromaticities> unusual_primaries = {};

  void set_primaries(pb::colour_primaries named);
  /// All zeros, which some writers leave, change nothing.
  void set_primaries(const chromaticities& points);
  [[nodiscard]] std::string name_of_primaries() const;
};
