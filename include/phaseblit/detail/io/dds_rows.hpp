// Decodes the rows of a DDS file: those that views can show, and those that they cannot.
#pragma once

#include "dds_headers.hpp"
#include "dds_layout.hpp"
#include "vulkan_texels.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <optional>
#include <span>

namespace phaseblit::detail {

class dds_rows {
public:
  enum class coding {
    /// `texel` describes it.
    texels,
    /// An index, and then perhaps a byte of alpha in place of the palette's own.
    palette,
    /// Two pixels have a green each, and share the other two of four bytes.
    rgb_pairs,
  };
  static constexpr std::size_t palette_size = 1024;

  stored_texel texel;
  coding kind = coding::texels;
  /// In a pair, the byte that is the first pixel's own.
  std::size_t first_own = 0;
  std::span<const std::byte> palette = {};

  [[nodiscard]] dds_texel unit() const {
    const std::size_t side = texel.own.block_side();
    const bool is_frame = texel.meaning == field_meaning::ycbcr;
    return {texel.bytes, is_frame || kind == coding::rgb_pairs ? 2 : side, side,
            is_frame && texel.frame.layout == frame_layout::nv12};
  }

  /// Writes `count` packed pixels or blocks.
  void decode(const std::byte* in, std::size_t count, std::byte* out) const {
    if (kind == coding::texels) {
      return unpack_texels(texel, in, count, out);
    }
    const std::size_t channels = texel.own.channels();
    for (std::size_t x = 0; x < count; ++x, out += channels) {
      if (kind == coding::palette) {
        const std::byte* index = in + x * texel.bytes;
        std::memcpy(out, &palette[4 * std::to_integer<std::size_t>(*index)], channels);
        std::memcpy(out + 3, index + 1, texel.bytes - 1);
        continue;
      }
      const std::byte own = in[2 * x + first_own];
      const std::byte* shared = in + x / 2 * 4 + 1 - first_own;
      const std::array rgb{shared[0], own, shared[2]};
      std::memcpy(out, rgb.data(), rgb.size());
    }
  }
};

/// The first `signed_channels` are in two's complement. It is empty if a mask has a gap, or reaches
/// past the pixel.
inline std::optional<dds_rows> masked_rows(std::size_t bytes,
                                           const std::array<std::uint32_t, 4>& masks, bool is_gray,
                                           std::size_t signed_channels = 0) {
  stored_texel texel{{}, bytes, field_meaning::normalised};
  std::size_t count = 0;
  unsigned widest = 0;
  for (std::size_t c = 0; c < 4; ++c) {
    if ((is_gray && (c == 1 || c == 2)) || (c == 3 && masks[c] == 0)) {
      continue;
    }
    const auto shift = static_cast<unsigned>(masks[c] != 0 ? std::countr_zero(masks[c]) : 0);
    const auto bits = static_cast<unsigned>(std::popcount(masks[c]));
    if (std::countr_one(masks[c] >> shift) != std::popcount(masks[c]) || shift + bits > 8 * bytes) {
      return std::nullopt;
    }
    texel.fields[count++] = {shift, bits, c < signed_channels};
    widest = (std::max)(widest, bits);
  }
  using enum sample_type;
  constexpr std::array layouts{formats::r8, formats::ra8, formats::rgb8, formats::rgba8};
  const sample_type integer = signed_channels != 0 ? snorm16 : (widest > 8 ? u16 : u8);
  texel.own = layouts[count - 1].with(widest > 16 ? f32 : integer);
  return dds_rows{texel};
}

inline dds_rows paired_rows(std::size_t first_own) {
  return {{formats::rgb8, 4}, dds_rows::coding::rgb_pairs, first_own};
}

/// DDS states no matrix. DirectXTex, which writes most such files, uses BT.601 in the limited
/// range.
inline dds_rows ycbcr_rows(frame_layout layout, int bits = 8) {
  return {ycbcr_texel({layout, bits, ycbcr_matrix::bt601})};
}

/// DXGI numbers each UINT and SINT format just after the one that has the same bits. Narrow ones
/// keep their codes, and those of 32 bits become floats.
inline std::optional<dds_rows> integer_rows(std::uint32_t number) {
  const auto is_one_of = [&](std::initializer_list<std::uint32_t> known) {
    return std::count(known.begin(), known.end(), number) != 0;
  };
  const bool is_wide_signed = is_one_of({4, 8, 18, 43});
  const format twin = from_dxgi_format(number - (is_wide_signed ? 2 : 1)).value_or(format{});
  if (is_wide_signed || is_one_of({3, 7, 17, 42})) {
    return dds_rows{texel_of_words(sample_type::f32, static_cast<unsigned>(twin.channels()), 32, 32,
                                   field_meaning::integer, is_wide_signed)};
  }
  if (is_one_of({12, 14, 25, 30, 32, 36, 38, 50, 52, 57, 59, 62, 64})) {
    return dds_rows{{.own = twin, .holds_integers = true}};
  }
  return std::nullopt;
}

inline std::optional<dds_rows> dxgi_rows(std::uint32_t number) {
  switch (number) {
  case 44: // D24_UNORM_S8_UINT and its two views.
  case 45:
  case 46: return masked_rows(4, {0xffffff}, true);
  case 65: return masked_rows(1, {0, 0, 0, 0xff}, true); // A8_UNORM
  case 68: return paired_rows(1);                        // R8G8_B8G8_UNORM
  case 69: return paired_rows(0);                        // G8R8_G8B8_UNORM
  case 103: return ycbcr_rows(frame_layout::nv12);
  case 104: return ycbcr_rows(frame_layout::nv12, 10); // P010
  case 105: return ycbcr_rows(frame_layout::nv12, 16); // P016
  case 107: return ycbcr_rows(frame_layout::yuy2);
  case 108: return ycbcr_rows(frame_layout::yuy2, 10); // Y210
  case 109: return ycbcr_rows(frame_layout::yuy2, 16); // Y216
  default: return integer_rows(number);
  }
}

/// `rest` is all that follows the header. A palette that it is too short for is left empty.
inline dds_rows palette_rows(std::size_t bytes, std::span<const std::byte> rest) {
  const auto palette =
      rest.first(rest.size() < dds_rows::palette_size ? 0 : dds_rows::palette_size);
  bool has_alpha = bytes == 2;
  for (std::size_t i = 3; i < palette.size(); i += 4) {
    has_alpha = has_alpha || palette[i] != std::byte{0};
  }
  return {
      {has_alpha ? formats::rgba8 : formats::rgb8, bytes}, dds_rows::coding::palette, 0, palette};
}

inline std::optional<dds_rows> legacy_rows(const dds_pixel_format& stored,
                                           std::span<const std::byte> rest) {
  const auto has = [&](std::uint32_t flags) { return (stored.flags & flags) != 0; };
  if (has(dds_pixel_format::has_code)) {
    switch (stored.code) {
    case four_cc("RGBG"): return paired_rows(1);
    case four_cc("GRGB"): return paired_rows(0);
    case four_cc("YUY2"): return ycbcr_rows(frame_layout::yuy2);
    case four_cc("UYVY"): return ycbcr_rows(frame_layout::uyvy);
    default: return std::nullopt;
    }
  }
  if (stored.bits == 0 || stored.bits % 8 != 0 || stored.bits > 32) {
    return std::nullopt;
  }
  const std::size_t bytes = stored.bits / 8;
  if (has(dds_pixel_format::has_palette) && bytes <= 2) {
    return palette_rows(bytes, rest);
  }
  if (has(dds_pixel_format::is_signed | dds_pixel_format::is_bump_and_gray)) {
    return masked_rows(bytes, stored.masks, false, has(dds_pixel_format::is_signed) ? 3 : 2);
  }
  const bool has_colour = has(dds_pixel_format::is_rgb) && stored.masks != decltype(stored.masks){};
  if (has_colour || has(dds_pixel_format::is_gray)) {
    return masked_rows(bytes, stored.masks, has(dds_pixel_format::is_gray));
  }
  return has(dds_pixel_format::is_alpha) && bytes == 1 ? masked_rows(1, {0, 0, 0, 0xff}, true)
                                                       : std::nullopt;
}

/// Empty if the format is not known.
inline std::optional<dds_rows> rows_of_dds(const dds_headers& headers,
                                           std::span<const std::byte> rest) {
  if (const std::optional<dds_pixels> pixels = headers.pixels()) {
    return dds_rows{{pixels->own, pixels->bytes}};
  }
  std::optional<dds_rows> rows =
      headers.dx10 ? dxgi_rows(headers.dx10->dxgi_format) : legacy_rows(headers.first.pixels, rest);
  if (rows) {
    rows->texel.own = headers.as_flagged(rows->texel.own);
  }
  return rows;
}

} // namespace phaseblit::detail
