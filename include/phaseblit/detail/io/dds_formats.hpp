// The pixel formats that a DDS file can name without the DX10 header.
#pragma once

#include "../../image/formats.hpp"
#include "../formats/format_rules.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace phaseblit::detail {

constexpr std::uint32_t four_cc(std::string_view letters) {
  std::uint32_t code = 0;
  for (std::size_t i = 4; i-- > 0;) {
    code = code << 8 | static_cast<std::uint8_t>(letters[i]);
  }
  return code;
}

struct dds_pixel_format {
  static constexpr std::uint32_t has_alpha = 0x1;
  static constexpr std::uint32_t has_code = 0x4;
  static constexpr std::uint32_t is_rgb = 0x40;
  static constexpr std::uint32_t is_gray = 0x20000;

  std::uint32_t size = 32;
  std::uint32_t flags = 0;
  std::uint32_t code = 0;
  std::uint32_t bits = 0;
  /// Red, green, blue and alpha.
  std::array<std::uint32_t, 4> masks{};

  /// Writers leave anything in the fields that the flags do not name.
  [[nodiscard]] constexpr bool means(const dds_pixel_format& known) const {
    if ((flags & has_code) != 0) {
      return known.flags == has_code && code == known.code;
    }
    const bool colour_matches = (flags & is_gray) != 0
                                    ? (known.flags & is_gray) != 0
                                    : masks[0] == known.masks[0] && masks[1] == known.masks[1] &&
                                          masks[2] == known.masks[2];
    const bool gray_with_alpha = (flags & is_gray) != 0 && (flags & has_alpha) != 0;
    return (flags & (is_rgb | is_gray)) != 0 && bits == known.bits && colour_matches &&
           (gray_with_alpha ? known.masks[3] != 0
                            : ((flags & has_alpha) != 0 ? masks[3] : 0) == known.masks[3]);
  }
};

struct legacy_dds_format {
  format own;
  dds_pixel_format stored;
};

/// Where a format has two rows, the first is written.
inline constexpr auto legacy_dds_formats = [] {
  using namespace formats;
  using stored = dds_pixel_format;
  const auto coded = [](std::uint32_t code) {
    return stored{.flags = stored::has_code, .code = code};
  };
  const auto masked = [](std::uint32_t kind, std::uint32_t bits,
                         std::array<std::uint32_t, 4> masks) {
    return stored{
        .flags = kind | (masks[3] != 0 ? stored::has_alpha : 0), .bits = bits, .masks = masks};
  };
  return std::to_array<legacy_dds_format>({
      {rgba8, masked(stored::is_rgb, 32, {0xff, 0xff00, 0xff0000, 0xff000000})},
      {bgra8, masked(stored::is_rgb, 32, {0xff0000, 0xff00, 0xff, 0xff000000})},
      {rgb8, masked(stored::is_rgb, 24, {0xff, 0xff00, 0xff0000})},
      {bgr8, masked(stored::is_rgb, 24, {0xff0000, 0xff00, 0xff})},
      {rgb8, masked(stored::is_rgb, 32, {0xff, 0xff00, 0xff0000})},
      {bgr8, masked(stored::is_rgb, 32, {0xff0000, 0xff00, 0xff})},
      {r8, masked(stored::is_gray, 8, {0xff})},
      {ra8, masked(stored::is_gray, 16, {0xff, 0, 0, 0xff00})},
      {r16, masked(stored::is_gray, 16, {0xffff})},
      {rg16, masked(stored::is_rgb, 32, {0xffff, 0xffff0000})},
      {rgb565, masked(stored::is_rgb, 16, {0xf800, 0x7e0, 0x1f})},
      {rgb5a1.with(channel_order::bgra), masked(stored::is_rgb, 16, {0x7c00, 0x3e0, 0x1f, 0x8000})},
      {rgba4444.with(channel_order::bgra), masked(stored::is_rgb, 16, {0xf00, 0xf0, 0xf, 0xf000})},
      // Direct3D 9's own numbers.
      {rgba16, coded(36)},
      {rgba16_snorm, coded(110)},
      {r16f, coded(111)},
      {rg16f, coded(112)},
      {rgba16f, coded(113)},
      {r32f, coded(114)},
      {rg32f, coded(115)},
      {rgba32f, coded(116)},
      {bc1, coded(four_cc("DXT1"))},
      {bc2, coded(four_cc("DXT3"))},
      {bc3, coded(four_cc("DXT5"))},
      {bc2.with(alpha_mode::premultiplied), coded(four_cc("DXT2"))},
      {bc3.with(alpha_mode::premultiplied), coded(four_cc("DXT4"))},
      {bc4, coded(four_cc("ATI1"))},
      {bc4, coded(four_cc("BC4U"))},
      {bc4_snorm, coded(four_cc("BC4S"))},
      {bc5, coded(four_cc("ATI2"))},
      {bc5, coded(four_cc("BC5U"))},
      {bc5_snorm, coded(four_cc("BC5S"))},
  });
}();

/// Null if the format needs the DX10 header.
constexpr const legacy_dds_format* legacy_dds_format_for(const format& f) {
  for (const legacy_dds_format& row : legacy_dds_formats) {
    if (row.own.with(f.alpha) == f && (alpha_of(f) == alpha_mode::premultiplied) ==
                                          (row.own.alpha == alpha_mode::premultiplied)) {
      return &row;
    }
  }
  return nullptr;
}

} // namespace phaseblit::detail
