// What a file says its colours mean.
#pragma once

#include "files/bytes.hpp"
#include "support/expect.hpp"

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
  /// The chunks say that the curve is linear.
  bool is_linear = false;
  /// They give a gamma of 2.2, which many programs write to mean sRGB.
  bool may_mean_srgb = false;
  /// They give this gamma, which no `pb::transfer_curve` has. Codes are light to this power.
  std::optional<double> gamma = {};
  /// They name a curve or primaries that are not known.
  bool has_unusual_curve = false;
  bool has_unnamed_primaries = false;
  /// The profile is only for programs that cannot read them.
  bool overrides_profile = false;
  /// Unspecified if they have no name.
  pb::colour_primaries primaries = pb::colour_primaries::bt709;
  /// Set unless they are those of sRGB, or unknown.
  std::optional<chromaticities> unusual_primaries = {};

  void set_primaries(pb::colour_primaries named);
  /// All zeros, which some writers leave, change nothing.
  void set_primaries(const chromaticities& points);
  [[nodiscard]] std::string name_of_primaries() const;
};
