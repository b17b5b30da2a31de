// The texels of every VkFormat that KTX2 files are read in.
#pragma once

#include "../../image/graphics_formats.hpp"
#include "stored_texels.hpp"

#include <cstdint>
#include <optional>
#include <utility>

namespace phaseblit::detail {

/// Channels side by side, each in the highest `bits` of a word of `word_bits`.
constexpr stored_texel texel_of_words(sample_type own, unsigned channels, unsigned word_bits,
                                      unsigned bits, field_meaning meaning,
                                      bool is_signed = false) {
  stored_texel texel{formats::independent(own, static_cast<std::uint16_t>(channels)),
                     channels * word_bits / 8, meaning};
  for (unsigned c = 0; c < channels; ++c) {
    texel.fields[c] = {(c + 1) * word_bits - bits, bits, is_signed};
  }
  texel.holds_integers = meaning == field_meaning::integer;
  return texel;
}

/// Vulkan numbers each layout's kinds in a row: UNORM, SNORM, USCALED, SSCALED, UINT, SINT and one
/// more, which 10:10:10:2 lacks. Integers keep their codes, as if they were UNORM or SNORM.
constexpr stored_texel narrow_texel(std::uint32_t number) {
  const bool has_ten_bits = number >= 58 && number < 70;
  const std::uint32_t kind =
      has_ten_bits ? (number - 58) % 6 : (number - (number < 58 ? 9 : 70)) % 7;
  stored_texel texel{
      from_vk_format(number - kind + (has_ten_bits ? 0 : kind % 2)).value_or(format{})};
  if (has_ten_bits && kind % 2 == 1) {
    texel = {formats::rgba16_snorm.with(texel.own.order),
             4,
             field_meaning::normalised,
             {{{0, 10, true}, {10, 10, true}, {20, 10, true}, {30, 2, true}}}};
  }
  texel.holds_integers = kind >= 2;
  texel.own.alpha = alpha_mode::independent;
  return texel;
}

constexpr std::optional<stored_texel> vulkan_texel(std::uint32_t number) {
  using enum field_meaning;
  using enum sample_type;
  if (const std::optional<format> known = from_vk_format(number)) {
    return stored_texel{*known};
  }
  if (number >= 9 && number < 98) {
    return narrow_texel(number);
  }
  if (number >= 98 && number < 122) { // UINT, SINT and SFLOAT, for 32 bits and then for 64.
    const unsigned bits = number < 110 ? 32 : 64;
    const unsigned kind = (number - 98) % 3;
    return texel_of_words(f32, (number - 98) / 3 % 4 + 1, bits, bits,
                          kind == 2 ? double_precision : integer, kind == 1);
  }
  // Ten or twelve bits in each of one, two or four words.
  for (const std::uint32_t first : {1000156007U, 1000156017U}) {
    if (number - first < 3) {
      return texel_of_words(u16, 1U << (number - first), 16, first == 1000156007 ? 10 : 12,
                            normalised);
    }
  }
  // 4:2:2 has two orders for each depth. KTX2 forbids the formats of several planes.
  for (const auto& [first, bits] :
       {std::pair{1000156000U, 8}, {1000156010U, 10}, {1000156020U, 12}, {1000156027U, 16}}) {
    if (number - first < 2) {
      return ycbcr_texel({number == first ? frame_layout::yuy2 : frame_layout::uyvy, bits});
    }
  }
  // Depth is read without its stencil, which lies where the KTX2 specification puts it.
  switch (number) {
  case 1: return stored_texel{formats::rg8, 1, normalised, {{{4, 4}, {0, 4}}}};    // R4G4
  case 125: return stored_texel{formats::r32f, 4, normalised, {{{0, 24}}}};        // X8_D24
  case 127: return stored_texel{.own = formats::r8, .holds_integers = true};       // S8
  case 128: return stored_texel{formats::r16, 4};                                  // D16_S8
  case 129: return stored_texel{formats::r32f, 4, normalised, {{{8, 24}}}};        // D24_S8
  case 130: return stored_texel{formats::r32f, 8};                                 // D32_S8
  case 1000470000: return stored_texel{formats::rgb5a1.with(channel_order::rgba)}; // A1B5G5R5
  case 1000470001:                                                                 // A8
    return stored_texel{.own = formats::r8,
                        .swizzle = {channel::zero, channel::zero, channel::zero, channel::r}};
  default: return std::nullopt;
  }
}

} // namespace phaseblit::detail
