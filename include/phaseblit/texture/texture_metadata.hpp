// What a texture file says about its pixels, beside their format.
#pragma once

#include "../image/swizzle.hpp"

#include <cstdint>

namespace phaseblit {

/// Numbered as in the Khronos Data Format Specification. Other numbers pass through unchanged.
enum class colour_primaries : std::uint8_t {
  unspecified,
  /// Those of sRGB too.
  bt709,
  bt601_ebu,
  bt601_smpte,
  bt2020,
  cie_xyz,
  aces,
  aces_cc,
  ntsc1953,
  pal525,
  display_p3,
  adobe_rgb,
};

/// What a file says of its transfer curve. Unless it is `stated`, the format is given as linear.
enum class curve_statement {
  unstated,
  stated,
  /// It names a curve that no `transfer_curve` stands for.
  unsupported,
};

/// The readers fill this in, and the writers store what their container has a place for. No
/// function of the library applies it to the pixels.
struct texture_metadata {
  /// For the `swizzle` of a blit, or of a graphics API's image view.
  phaseblit::swizzle swizzle = {};
  /// Usually columns run right, rows run down and a volume's slices run in, away from the viewer.
  bool runs_left = false;
  bool runs_up = false;
  bool runs_out = false;
  /// A 1D texture, rather than a 2D one that is one pixel high. Ignored for any other shape.
  bool is_1d = false;
  colour_primaries primaries = colour_primaries::bt709;
  curve_statement curve = curve_statement::unstated;
  /// The file holds whole numbers, which are given as codes, or as floats if they are wide. It is
  /// only read.
  bool holds_integers = false;
  /// The file says that it is a normal map, as NVIDIA's DDS files can. It is only read.
  bool holds_normals = false;
  /// Its header counts more levels or slices than it holds. Only `load_dds` takes such a file.
  bool is_cut_short = false;

  friend constexpr bool operator==(const texture_metadata&, const texture_metadata&) = default;
};

} // namespace phaseblit
