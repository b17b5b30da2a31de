// Names for the usual formats. Those with alpha have straight alpha; those without `_srgb` are
// linear.
#pragma once

#include "format.hpp"

#include <cstdint>

namespace phaseblit::formats {

inline constexpr format r8{.order = channel_order::r};
inline constexpr format rg8{.order = channel_order::rg};
inline constexpr format rgb8{.order = channel_order::rgb};
inline constexpr format bgr8{.order = channel_order::bgr};
inline constexpr format rgba8{.order = channel_order::rgba, .alpha = alpha_mode::straight};
inline constexpr format bgra8 = rgba8.with(channel_order::bgra);
inline constexpr format ra8 = rgba8.with(channel_order::ra);

inline constexpr format r8_srgb = r8.with(transfer_curve::srgb);
inline constexpr format rg8_srgb = rg8.with(transfer_curve::srgb);
inline constexpr format rgb8_srgb = rgb8.with(transfer_curve::srgb);
inline constexpr format bgr8_srgb = bgr8.with(transfer_curve::srgb);
inline constexpr format rgba8_srgb = rgba8.with(transfer_curve::srgb);
inline constexpr format bgra8_srgb = bgra8.with(transfer_curve::srgb);
inline constexpr format ra8_srgb = ra8.with(transfer_curve::srgb);

inline constexpr format r16 = r8.with(sample_type::u16);
inline constexpr format rg16 = rg8.with(sample_type::u16);
inline constexpr format rgb16 = rgb8.with(sample_type::u16);
inline constexpr format rgba16 = rgba8.with(sample_type::u16);

inline constexpr format r16f = r8.with(sample_type::f16);
inline constexpr format rg16f = rg8.with(sample_type::f16);
inline constexpr format rgb16f = rgb8.with(sample_type::f16);
inline constexpr format rgba16f = rgba8.with(sample_type::f16);

inline constexpr format r32f = r8.with(sample_type::f32);
inline constexpr format rg32f = rg8.with(sample_type::f32);
inline constexpr format rgb32f = rgb8.with(sample_type::f32);
inline constexpr format rgba32f = rgba8.with(sample_type::f32);

// Signed formats hold data rather than colour, so their fourth channel is independent.
inline constexpr format r8_snorm{sample_type::snorm8, channel_order::r};
inline constexpr format rg8_snorm{sample_type::snorm8, channel_order::rg};
inline constexpr format rgb8_snorm{sample_type::snorm8, channel_order::rgb};
inline constexpr format rgba8_snorm{sample_type::snorm8, channel_order::rgba};
inline constexpr format r16_snorm{sample_type::snorm16, channel_order::r};
inline constexpr format rg16_snorm{sample_type::snorm16, channel_order::rg};
inline constexpr format rgb16_snorm{sample_type::snorm16, channel_order::rgb};
inline constexpr format rgba16_snorm{sample_type::snorm16, channel_order::rgba};

// As graphics APIs lay them out: red is in the highest bits of these three...
inline constexpr format rgb565{sample_type::u565, channel_order::bgr};
inline constexpr format rgba4444 = rgba8.with(sample_type::u4444).with(channel_order::abgr);
inline constexpr format rgb5a1 = rgba8.with(sample_type::u5551).with(channel_order::abgr);
// ...and in the lowest bits of these.
inline constexpr format rgb10a2 = rgba8.with(sample_type::u1010102);
inline constexpr format r11g11b10f = rgb8.with(sample_type::f111110);
inline constexpr format rgb9e5 = rgb8.with(sample_type::f999e5);

inline constexpr format bc1 = rgba8.with(sample_type::bc1);
inline constexpr format bc2 = rgba8.with(sample_type::bc2);
inline constexpr format bc3 = rgba8.with(sample_type::bc3);
inline constexpr format bc1_srgb = bc1.with(transfer_curve::srgb);
inline constexpr format bc2_srgb = bc2.with(transfer_curve::srgb);
inline constexpr format bc3_srgb = bc3.with(transfer_curve::srgb);
inline constexpr format bc4 = r8.with(sample_type::bc4);
inline constexpr format bc4_snorm = r8.with(sample_type::bc4_snorm);
inline constexpr format bc5 = rg8.with(sample_type::bc5);
inline constexpr format bc5_snorm = rg8.with(sample_type::bc5_snorm);
inline constexpr format bc6h = rgb8.with(sample_type::bc6h);
inline constexpr format bc6h_signed = rgb8.with(sample_type::bc6h_signed);
inline constexpr format bc7 = rgba8.with(sample_type::bc7);
inline constexpr format bc7_srgb = bc7.with(transfer_curve::srgb);

inline constexpr format etc2 = rgb8.with(sample_type::etc2);
inline constexpr format etc2_a1 = rgba8.with(sample_type::etc2_a1);
inline constexpr format etc2_a8 = rgba8.with(sample_type::etc2_a8);
inline constexpr format etc2_srgb = etc2.with(transfer_curve::srgb);
inline constexpr format etc2_a1_srgb = etc2_a1.with(transfer_curve::srgb);
inline constexpr format etc2_a8_srgb = etc2_a8.with(transfer_curve::srgb);
inline constexpr format eac_r11 = r8.with(sample_type::eac_r11);
inline constexpr format eac_r11_snorm = r8.with(sample_type::eac_r11_snorm);
inline constexpr format eac_rg11 = rg8.with(sample_type::eac_rg11);
inline constexpr format eac_rg11_snorm = rg8.with(sample_type::eac_rg11_snorm);

/// Any number of linear, independent channels.
constexpr format independent(sample_type sample, std::uint16_t channels) {
  if (channels >= 1 && channels <= 4) {
    return {sample, static_cast<channel_order>(channels - 1)};
  }
  return {.sample = sample, .order = channel_order::many, .channel_count = channels};
}

} // namespace phaseblit::formats
