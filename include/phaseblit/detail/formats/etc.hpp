// Decodes ETC2 and EAC. Every ETC1 block is an ETC2 block too.
#pragma once

#include "../base/linkage.hpp"
#include "bc7.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// 64 bits, with the first byte highest. Their pixels are numbered column by column.
class etc_word {
public:
  explicit etc_word(const std::byte* block) {
    for (std::size_t i = 0; i < 8; ++i) {
      bits_ = bits_ << 8 | std::to_integer<std::uint64_t>(block[i]);
    }
  }
  /// `count` bits, from bit `lowest` up.
  unsigned operator()(unsigned lowest, unsigned count = 1) const {
    return static_cast<unsigned>(bits_ >> lowest) & ((1U << count) - 1);
  }

private:
  std::uint64_t bits_ = 0;
};

using etc_colour = std::array<int, 3>;
/// Four colours for each half of the block.
using etc_palette = std::array<std::array<std::uint8_t, 4>, 8>;

inline std::array<std::uint8_t, 4> brightened(const etc_colour& colour, int by) {
  std::array<std::uint8_t, 4> pixel{0, 0, 0, 255};
  for (std::size_t c = 0; c < 3; ++c) {
    pixel[c] = static_cast<std::uint8_t>(std::clamp(colour[c] + by, 0, 255));
  }
  return pixel;
}

inline etc_colour widened_colour(const std::array<unsigned, 3>& codes, unsigned bits) {
  return {widen_to_byte(codes[0], bits), widen_to_byte(codes[1], bits),
          widen_to_byte(codes[2], bits)};
}

/// The modes T and H, whose one palette is made from two colours and a distance.
inline etc_palette two_colour_palette(const etc_word& bits, bool is_t) {
  constexpr std::array distances{3, 6, 11, 16, 23, 32, 41, 64};
  const etc_colour a = widened_colour(
      is_t ? std::array{bits(59, 2) << 2 | bits(56, 2), bits(52, 4), bits(48, 4)}
           : std::array{bits(59, 4), bits(56, 3) << 1 | bits(52), bits(51) << 3 | bits(47, 3)},
      4);
  const unsigned at = is_t ? 36 : 35;
  const etc_colour b = widened_colour({bits(at + 8, 4), bits(at + 4, 4), bits(at, 4)}, 4);
  const bool is_ordered = (a[0] << 16 | a[1] << 8 | a[2]) >= (b[0] << 16 | b[1] << 8 | b[2]);
  const int distance = distances[is_t ? bits(34, 2) << 1 | bits(32)
                                      : bits(34) << 2 | bits(32) << 1 | (is_ordered ? 1U : 0U)];
  etc_palette palette{brightened(a, is_t ? 0 : distance),
                      is_t ? brightened(b, distance) : brightened(a, -distance),
                      brightened(b, is_t ? 0 : distance), brightened(b, -distance)};
  std::copy_n(palette.begin(), 4, palette.begin() + 4);
  return palette;
}

/// Colours at the origin, and four pixels across and down from it.
inline block_bytes planar_pixels(const etc_word& bits) {
  const auto colour = [](unsigned r, unsigned g, unsigned b) {
    return etc_colour{widen_to_byte(r, 6), widen_to_byte(g, 7), widen_to_byte(b, 6)};
  };
  const etc_colour origin = colour(bits(57, 6), bits(56) << 6 | bits(49, 6),
                                   bits(48) << 5 | bits(43, 2) << 3 | bits(39, 3));
  const etc_colour across = colour(bits(34, 5) << 1 | bits(32), bits(25, 7), bits(19, 6));
  const etc_colour down = colour(bits(13, 6), bits(6, 7), bits(0, 6));
  block_bytes pixels{};
  for (std::size_t i = 0; i < 16; ++i) {
    const auto x = static_cast<int>(i % 4);
    const auto y = static_cast<int>(i / 4);
    etc_colour blend{};
    for (std::size_t c = 0; c < 3; ++c) {
      blend[c] = (x * across[c] + y * down[c] + (4 - x - y) * origin[c] + 2) >> 2;
    }
    pixels[i] = brightened(blend, 0);
  }
  return pixels;
}

/// With `has_cut_outs`, the bit that would choose separate colours for the halves says "opaque".
PHASEBLIT_NOINLINE inline block_bytes decode_etc2(const std::byte* block, bool has_cut_outs) {
  const etc_word bits{block};
  const bool has_difference = has_cut_outs || bits(33) != 0;
  const bool has_holes = has_cut_outs && bits(33) == 0;
  std::array<std::array<unsigned, 3>, 2> codes{};
  // The other modes are marked by a difference that takes a channel out of range.
  unsigned overflow = 3;
  for (unsigned c = 3; c-- > 0;) {
    const unsigned at = 56 - 8 * c;
    codes[0][c] = has_difference ? bits(at + 3, 5) : bits(at + 4, 4);
    codes[1][c] = has_difference ? codes[0][c] + (bits(at, 3) ^ 4) - 4 : bits(at, 4);
    overflow = codes[1][c] > 31 ? c : overflow;
  }
  if (overflow == 2) {
    return planar_pixels(bits);
  }
  constexpr std::array<std::array<int, 2>, 8> steps{
      {{2, 8}, {5, 17}, {9, 29}, {13, 42}, {18, 60}, {24, 80}, {33, 106}, {47, 183}}};
  etc_palette palette = overflow < 2 ? two_colour_palette(bits, overflow == 0) : etc_palette{};
  for (unsigned i = 0; i < 8 && overflow == 3; ++i) {
    const int step = has_holes && i % 2 == 0 ? 0 : steps[bits(i < 4 ? 37 : 34, 3)][i % 2];
    palette[i] =
        brightened(widened_colour(codes[i / 4], has_difference ? 5 : 4), i % 4 < 2 ? step : -step);
  }
  if (has_holes) {
    palette[2] = palette[6] = {};
  }
  block_bytes pixels{};
  for (unsigned i = 0; i < 16; ++i) {
    const unsigned place = i % 4 * 4 + i / 4;
    const unsigned half = (bits(32) != 0 ? i : place) / 8;
    pixels[i] = palette[4 * half + 2 * bits(16 + place) + bits(place)];
  }
  return pixels;
}

enum class eac_kind { alpha, unsigned_11, signed_11 };

/// One channel, row by row, from 0 or -1 to 1.
PHASEBLIT_NOINLINE inline std::array<float, 16> decode_eac(const std::byte* block, eac_kind kind) {
  // The sizes of the four steps down. Each step up is one less.
  constexpr std::array<std::uint16_t, 16> steps{0xf963, 0xda73, 0xd852, 0xd642, 0xc863, 0xb973,
                                                0xb874, 0xb853, 0xa862, 0xa852, 0xa842, 0xa752,
                                                0xa743, 0xa321, 0x9864, 0x9753};
  const etc_word bits{block};
  auto base = static_cast<int>(bits(56, 8));
  auto scale = static_cast<int>(bits(52, 4));
  int most = 255;
  if (kind != eac_kind::alpha) {
    base = kind == eac_kind::signed_11 ? 8 * (std::max)((base ^ 128) - 128, -127) : 8 * base + 4;
    scale = (std::max)(8 * scale, 1);
    most = kind == eac_kind::signed_11 ? 1023 : 2047;
  }
  std::array<float, 16> values{};
  for (unsigned i = 0; i < 16; ++i) {
    const unsigned index = bits(45 - 3 * (i % 4 * 4 + i / 4), 3);
    const int size = steps[bits(48, 4)] >> (4 * (index % 4)) & 15;
    const int code = std::clamp(base + scale * (index < 4 ? -size : size - 1),
                                kind == eac_kind::signed_11 ? -most : 0, most);
    values[i] = static_cast<float>(code) / static_cast<float>(most);
  }
  return values;
}

} // namespace phaseblit::detail
