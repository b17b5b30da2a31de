// The pixel formats of DDS files.
#pragma once

#include "../../image/formats.hpp"
#include "../../image/graphics_formats.hpp"
#include "../formats/format_rules.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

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
  static constexpr std::uint32_t is_alpha = 0x2;
  static constexpr std::uint32_t has_code = 0x4;
  static constexpr std::uint32_t has_palette = 0x20;
  static constexpr std::uint32_t is_rgb = 0x40;
  static constexpr std::uint32_t is_gray = 0x20000;
  /// Two signed channels and an unsigned one.
  static constexpr std::uint32_t is_bump_and_gray = 0x40000;
  static constexpr std::uint32_t is_signed = 0x80000;
  /// NVIDIA's tools add these three.
  static constexpr std::uint32_t is_premultiplied = 0x8000;
  static constexpr std::uint32_t is_srgb = 0x40000000;
  static constexpr std::uint32_t is_normal_map = 0x80000000;

  std::uint32_t size = 32;
  std::uint32_t flags = 0;
  std::uint32_t code = 0;
  std::uint32_t bits = 0;
  /// Red, green, blue and alpha.
  std::array<std::uint32_t, 4> masks{};

  /// Makes the flags agree with the other fields, where writers are known to get them wrong.
  constexpr void mend() {
    if ((flags & ~has_alpha) == 0 || code == 0) {
      flags = code != 0 ? has_code : flags & ~has_code;
    }
    if ((flags & ~has_alpha) == 0) {
      flags |= masks[0] != 0 ? is_rgb : is_alpha;
    }
    if ((flags & (is_alpha | is_signed)) != 0) {
      flags |= has_alpha;
    }
    masks[3] = (flags & has_alpha) != 0 ? masks[3] : 0;
    bits = bits == 8 && masks[3] == 0xff00 ? 16 : bits;
  }

  /// Writers leave anything in the fields that the flags do not name, and in the masks of gray.
  [[nodiscard]] constexpr bool means(const dds_pixel_format& known) const {
    if ((flags & has_code) != 0) {
      return known.flags == has_code && code == known.code;
    }
    if ((flags & is_gray) != 0) {
      return (known.flags & is_gray) != 0 && bits == known.bits &&
             (flags & has_alpha) == (known.flags & has_alpha);
    }
    // NVIDIA's first tools marked gray as RGB.
    return (flags & (is_rgb | is_signed)) != 0 &&
           (flags & is_signed) == (known.flags & is_signed) && bits == known.bits &&
           masks == known.masks && known.flags != has_code;
  }
};

/// Pixels may have bytes that they do not use.
struct dds_pixels {
  format own;
  std::size_t bytes = own.pixel_size();
};

struct legacy_dds_format {
  format own;
  dds_pixel_format stored;
  /// False where more readers understand the DX10 header.
  bool is_written = true;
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
      {rgb10a2, masked(stored::is_rgb, 32, {0x3ff, 0xffc00, 0x3ff00000, 0xc0000000}), false},
      {rgb10a2.with(channel_order::bgra),
       masked(stored::is_rgb, 32, {0x3ff00000, 0xffc00, 0x3ff, 0xc0000000}), false},
      {r32f, masked(stored::is_rgb, 32, {0xffffffff}), false},
      {rg8, masked(stored::is_rgb, 16, {0xff, 0xff00}), false},
      {rg8_snorm, masked(stored::is_signed, 16, {0xff, 0xff00}), false},
      {rgba8_snorm, masked(stored::is_signed, 32, {0xff, 0xff00, 0xff0000, 0xff000000}), false},
      {rg16_snorm, masked(stored::is_signed, 32, {0xffff, 0xffff0000}), false},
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
      {bc3, coded(four_cc("RXGB")), false},
      {bc4, coded(four_cc("ATI1"))},
      {bc4, coded(four_cc("BC4U"))},
      {bc4_snorm, coded(four_cc("BC4S"))},
      {bc5, coded(four_cc("ATI2"))},
      {bc5, coded(four_cc("BC5U"))},
      {bc5_snorm, coded(four_cc("BC5S"))},
      {bc6h, coded(four_cc("BC6H")), false},
      {bc7, coded(four_cc("BC7L")), false},
      {bc7, coded(four_cc({"BC7\0", 4})), false},
      {etc2, coded(four_cc("ETC1")), false},
  });
}();

/// Null if the format needs the DX10 header.
constexpr const legacy_dds_format* legacy_dds_format_for(const format& f) {
  for (const legacy_dds_format& row : legacy_dds_formats) {
    if (row.is_written && row.own.with(f.alpha) == f &&
        (alpha_of(f) == alpha_mode::premultiplied) ==
            (row.own.alpha == alpha_mode::premultiplied)) {
      return &row;
    }
  }
  return nullptr;
}

/// D3DX and DirectXTex swap the red and blue masks of 10:10:10:2, and other writers do not. All of
/// them usually mean the one order that GPUs have, with red in the lowest bits.
constexpr std::optional<dds_pixels> legacy_pixels(const dds_pixel_format& stored,
                                                  bool trusts_masks) {
  for (const legacy_dds_format& row : legacy_dds_formats) {
    if (stored.means(row.stored)) {
      const bool is_doubtful = row.own.sample == sample_type::u1010102 && !trusts_masks;
      return dds_pixels{is_doubtful ? formats::rgb10a2 : row.own,
                        row.stored.bits != 0 ? row.stored.bits / 8 : row.own.pixel_size()};
    }
  }
  return std::nullopt;
}

/// With the numbers that are only read. A typeless format is taken as UNORM, or as FLOAT if its
/// channels have 32 bits.
constexpr std::optional<dds_pixels> dxgi_pixels(std::uint32_t number) {
  constexpr auto typeless = std::to_array<std::pair<std::uint32_t, std::uint32_t>>(
      {{1, 2},   {5, 6},   {9, 11},  {15, 16}, {23, 24}, {27, 28}, {33, 35},
       {39, 41}, {48, 49}, {53, 56}, {60, 61}, {70, 71}, {73, 74}, {76, 77},
       {79, 80}, {82, 83}, {90, 87}, {92, 88}, {94, 95}, {97, 98}});
  for (const auto& [from, to] : typeless) {
    number = number == from ? to : number;
  }
  switch (number) {
  case 19: // D32_FLOAT_S8X24_UINT and its two views.
  case 20:
  case 21: return dds_pixels{formats::r32f, 8};
  case 88: // B8G8R8X8_UNORM
    return dds_pixels{formats::bgr8, 4};
  case 93: // B8G8R8X8_UNORM_SRGB
    return dds_pixels{formats::bgr8_srgb, 4};
  case 191: // A4B4G4R4_UNORM
    return dds_pixels{formats::rgba4444};
  default:
    const std::optional<format> found = from_dxgi_format(number);
    return found ? std::optional{dds_pixels{*found}} : std::nullopt;
  }
}

} // namespace phaseblit::detail
