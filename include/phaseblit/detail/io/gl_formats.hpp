// The numbers that OpenGL gives formats, as KTX 1 files hold them.
#pragma once

#include "../../image/graphics_formats.hpp"
#include "../formats/format_rules.hpp"
#include "stored_texels.hpp"

#include <array>
#include <cstdint>
#include <optional>

namespace phaseblit::detail {

/// By way of the same format's number in Vulkan.
constexpr std::optional<format> from_gl_internal_format(std::uint32_t number) {
  constexpr auto pairs = std::to_array<std::array<std::uint32_t, 2>>({
      {0x8229, 9},   {0x822b, 16},  {0x8051, 23},  {0x8c41, 29},
      {0x8058, 37},  {0x8c43, 43}, // Bytes.
      {0x80e1, 44},  {0x93a1, 44},  {0x822a, 70},  {0x822c, 77},
      {0x8054, 84},  {0x805b, 91},                                // BGRA, 16 bits.
      {0x822d, 76},  {0x822f, 83},  {0x881b, 90},  {0x881a, 97},  // Halves.
      {0x822e, 100}, {0x8230, 103}, {0x8815, 106}, {0x8814, 109}, // Floats.
      {0x8d62, 4},   {0x8059, 64},  {0x8c3a, 122}, {0x8c3d, 123}, // Packed.
      {0x83f0, 131}, {0x83f1, 133}, {0x83f2, 135}, {0x83f3, 137}, // BC1 to BC3.
      {0x8c4c, 132}, {0x8c4d, 134}, {0x8c4e, 136}, {0x8c4f, 138}, // As sRGB.
      {0x8dbb, 139}, {0x8dbc, 140}, {0x8dbd, 141}, {0x8dbe, 142}, // BC4, BC5.
      {0x8e8f, 143}, {0x8e8e, 144}, {0x8e8c, 145}, {0x8e8d, 146}, // BC6H, BC7.
      {0x8d64, 147}, {0x9274, 147}, {0x9275, 148}, {0x9276, 149}, // ETC.
      {0x9277, 150}, {0x9278, 151}, {0x9279, 152},                // With alpha.
      {0x9270, 153}, {0x9271, 154}, {0x9272, 155}, {0x9273, 156}, // EAC.
  });
  for (const auto& [gl, vulkan] : pairs) {
    if (gl == number) {
      return from_vk_format(vulkan);
    }
  }
  for (const std::uint32_t first : {0x93b0U, 0x93d0U}) { // ASTC, and then its sRGB forms.
    if (number - first < astc_widths.size()) {
      return from_vk_format(157 + 2 * (number - first) + (first == 0x93d0 ? 1 : 0));
    }
  }
  return std::nullopt;
}

struct gl_layout {
  std::uint32_t number;
  channel_order order;
  /// The order of a packed pixel whose first channel is in the highest bits.
  channel_order reversed;
  phaseblit::swizzle swizzle = {};
  bool holds_integers = false;
};

struct gl_type {
  std::uint32_t number;
  sample_type sample;
  bool is_reversed = false;
};

/// Uncompressed pixels are named by a layout and a type. The internal format adds only the curve.
inline std::optional<stored_texel> gl_texel(std::uint32_t layout_number, std::uint32_t type_number,
                                            std::uint32_t internal) {
  using enum channel_order;
  using enum sample_type;
  constexpr swizzle gray{channel::r, channel::r, channel::r, channel::one};
  constexpr auto layouts = std::to_array<gl_layout>(
      {{0x1903, r, r},
       {0x1902, r, r},
       {0x8227, rg, rg},
       {0x1907, rgb, bgr},
       {0x8c40, rgb, bgr},
       {0x80e0, bgr, rgb},
       {0x1908, rgba, abgr},
       {0x8c42, rgba, abgr},
       {0x80e1, bgra, argb},
       {0x1909, r, r, gray},
       {0x190a, rg, rg, {channel::r, channel::r, channel::r, channel::g}},
       {0x1906, r, r, {channel::zero, channel::zero, channel::zero, channel::r}},
       {0x8d94, r, r, {}, true},
       {0x8228, rg, rg, {}, true},
       {0x8d98, rgb, bgr, {}, true},
       {0x8d99, rgba, abgr, {}, true}});
  constexpr auto types = std::to_array<gl_type>({{0x1400, snorm8},
                                                 {0x1401, u8},
                                                 {0x1402, snorm16},
                                                 {0x1403, u16},
                                                 {0x1406, f32},
                                                 {0x140b, f16},
                                                 {0x8d61, f16},
                                                 {0x8363, u565, true},
                                                 {0x8364, u565},
                                                 {0x8033, u4444, true},
                                                 {0x8365, u4444},
                                                 {0x8034, u5551, true},
                                                 {0x8366, u5551},
                                                 {0x8035, u8, true},
                                                 {0x8367, u8},
                                                 {0x8368, u1010102},
                                                 {0x8c3b, f111110},
                                                 {0x8c3e, f999e5}});
  const gl_layout* layout = nullptr;
  for (const gl_layout& each : layouts) {
    layout = each.number == layout_number ? &each : layout;
  }
  const gl_type* type = nullptr;
  for (const gl_type& each : types) {
    type = each.number == type_number ? &each : type;
  }
  if (layout == nullptr || type == nullptr) {
    // Blocks have only an internal format, and some writers give no more for pixels.
    const std::optional<format> found = from_gl_internal_format(internal);
    return found ? std::optional{stored_texel{*found}} : std::nullopt;
  }
  const bool is_srgb =
      (internal >= 0x8c40 && internal <= 0x8c47) || internal == 0x8fbd || internal == 0x8fbe;
  format own{type->sample, type->is_reversed ? layout->reversed : layout->order,
             is_srgb ? transfer_curve::srgb : transfer_curve::linear};
  const bool is_data = layout->holds_integers || type->sample == snorm8 || type->sample == snorm16;
  own.alpha = own.has_alpha() && !is_data ? alpha_mode::straight : alpha_mode::independent;
  const stored_texel texel{
      .own = own, .holds_integers = layout->holds_integers, .swizzle = layout->swizzle};
  return is_valid(own) ? std::optional{texel} : std::nullopt;
}

} // namespace phaseblit::detail
