// Questions about formats, and conversions between them.
#pragma once

#include "expect.hpp"

/// Half or single. Unlike the packed floats, these hold negative values.
constexpr bool is_plain_float(pb::sample_type sample) {
  return sample == pb::sample_type::f16 || sample == pb::sample_type::f32;
}
constexpr bool is_float(pb::sample_type sample) {
  return is_plain_float(sample) || sample == pb::sample_type::f111110 ||
         sample == pb::sample_type::f999e5;
}
constexpr bool is_snorm(pb::sample_type sample) {
  return sample == pb::sample_type::snorm8 || sample == pb::sample_type::snorm16;
}
/// Eight bits cannot hold it.
constexpr bool is_deep(pb::sample_type sample) {
  return is_float(sample) || sample == pb::sample_type::u16 || sample == pb::sample_type::snorm16 ||
         sample == pb::sample_type::u1010102;
}
/// The narrowest type that holds `sample` and gives each channel bytes of its own.
constexpr pb::sample_type unpacked(pb::sample_type sample) {
  if (is_snorm(sample) || is_plain_float(sample)) {
    return sample;
  }
  if (is_float(sample)) {
    return pb::sample_type::f16;
  }
  return is_deep(sample) ? pb::sample_type::u16 : pb::sample_type::u8;
}
constexpr bool is_astc(pb::sample_type sample) {
  return sample >= pb::sample_type::astc4x4 && sample <= pb::sample_type::astc12x12_hdr;
}
/// The narrowest type that is as deep as the endpoints of compressed blocks.
constexpr pb::sample_type decompressed(pb::sample_type sample) {
  using enum pb::sample_type;
  switch (sample) {
  case bc4_snorm:
  case bc5_snorm: return snorm8;
  case eac_r11:
  case eac_rg11: return u16;
  case eac_r11_snorm:
  case eac_rg11_snorm: return snorm16;
  case bc6h:
  case bc6h_signed: return f16;
  default: return sample < bc1 ? sample : (sample >= astc4x4_hdr ? f16 : u8);
  }
}
constexpr bool is_gray(const pb::format& format) {
  return format.order == pb::channel_order::r || format.order == pb::channel_order::ra;
}
/// Without a curve, and with alpha as a channel like any other.
constexpr pb::format as_data(const pb::format& format) {
  return format.with(pb::transfer_curve::linear).with(pb::alpha_mode::independent);
}

/// Gray or colour, with straight alpha if the count is even. Unsigned integers are sRGB.
pb::format colour_format(pb::sample_type sample, std::size_t channels);

/// Spreads gray over red, green and blue where `to` has them.
pb::swizzle swizzle_between(const pb::format& from, const pb::format& to);
/// `pb::convert` with that swizzle.
void convert_pixels(const pb::const_image_view& from, const pb::image_view& to);
pb::image converted(const pb::const_image_view& view, const pb::format& to);
