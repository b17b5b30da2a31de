// The choices that make up a format.
#pragma once

namespace phaseblit {

/// Unsigned integers stand for [0, 1], and signed ones for [-1, 1]. All are little-endian.
enum class sample_type {
  u8,
  u16,
  f16,
  f32,
  snorm8,
  snorm16,
  // A whole pixel in one word. The channel order counts from its lowest bits.
  u565,
  u4444,
  /// Alpha has the one bit, wherever the order puts it.
  u5551,
  /// Alpha has the two bits.
  u1010102,
  /// Unsigned floats of 11, 11 and 10 bits.
  f111110,
  /// Three 9-bit mantissas that share a 5-bit exponent.
  f999e5,
  // Blocks of 4 by 4 pixels. They can be read, and only `compress` writes any of them.
  bc1,
  bc2,
  bc3,
  bc4,
  bc4_snorm,
  bc5,
  bc5_snorm,
  bc6h,
  bc6h_signed,
  bc7,
  /// ETC1 too.
  etc2,
  /// With one bit of alpha.
  etc2_a1,
  /// With a block of EAC for alpha.
  etc2_a8,
  eac_r11,
  eac_r11_snorm,
  eac_rg11,
  eac_rg11_snorm,
  // Blocks of these sizes. Views and files can hold them, but the library does not decode them.
  astc4x4,
  astc5x4,
  astc5x5,
  astc6x5,
  astc6x6,
  astc8x5,
  astc8x6,
  astc8x8,
  astc10x5,
  astc10x6,
  astc10x8,
  astc10x10,
  astc12x10,
  astc12x12,
  astc4x4_hdr,
  astc5x4_hdr,
  astc5x5_hdr,
  astc6x5_hdr,
  astc6x6_hdr,
  astc8x5_hdr,
  astc8x6_hdr,
  astc8x8_hdr,
  astc10x5_hdr,
  astc10x6_hdr,
  astc10x8_hdr,
  astc10x10_hdr,
  astc12x10_hdr,
  astc12x12_hdr,
};

/// Channels in order of address. `ra` is gray with alpha; `many` is `format::channel_count`
/// channels.
enum class channel_order { r, rg, rgb, rgba, bgr, bgra, argb, abgr, ra, many };

/// The encoding of colour. Alpha is always linear. Each curve takes light in [0, 1] to [0, 1].
enum class transfer_curve {
  linear,
  srgb,
  /// A pure power.
  gamma22,
  /// The camera's curve, which BT.601 and BT.2020 share.
  bt709,
  /// SMPTE ST 2084. Light of 1 is 10,000 cd/m^2.
  pq,
  /// The camera's curve of BT.2100, so its light is that of the scene.
  hlg,
};

/// It has no effect on an order without alpha.
enum class alpha_mode {
  /// Alpha is a channel like any other.
  independent,
  /// Alpha weighs colour while filtering.
  straight,
  /// Colour is already multiplied by alpha, in linear light.
  premultiplied,
};

} // namespace phaseblit
