// How a pixel is stored, and what its numbers mean.
#pragma once

#include <cstddef>
#include <string_view>

namespace phaseblit {

/// Integers are normalised: their full range stands for [0, 1]. All are in native byte order.
enum class sample_type { u8, u16, f16, f32 };

/// Channels in order of address. `ra` is gray with alpha.
enum class channel_order { r, rg, rgb, rgba, bgr, bgra, argb, abgr, ra };

/// The encoding of colour. Alpha is always linear.
enum class transfer_curve { linear, srgb };

/// It has no effect on an order without alpha.
enum class alpha_mode {
  /// Alpha is a channel like any other.
  independent,
  /// Alpha weighs colour while filtering.
  straight,
  /// Colour is already multiplied by alpha, in linear light.
  premultiplied,
};

namespace detail {

/// One letter a channel; empty for a value that is no channel_order.
constexpr std::string_view letters_of(channel_order order) {
  switch (order) {
  case channel_order::r: return "r";
  case channel_order::rg: return "rg";
  case channel_order::rgb: return "rgb";
  case channel_order::rgba: return "rgba";
  case channel_order::bgr: return "bgr";
  case channel_order::bgra: return "bgra";
  case channel_order::argb: return "argb";
  case channel_order::abgr: return "abgr";
  case channel_order::ra: return "ra";
  }
  return {};
}

/// 0 for a value that is no sample_type.
constexpr std::size_t size_of(sample_type sample) {
  switch (sample) {
  case sample_type::u8: return 1;
  case sample_type::u16:
  case sample_type::f16: return 2;
  case sample_type::f32: return 4;
  }
  return 0;
}

} // namespace detail

struct format {
  sample_type sample = sample_type::u8;
  channel_order order = channel_order::rgba;
  transfer_curve transfer = transfer_curve::linear;
  alpha_mode alpha = alpha_mode::independent;

  [[nodiscard]] constexpr std::size_t channels() const { return detail::letters_of(order).size(); }
  /// In bytes.
  [[nodiscard]] constexpr std::size_t pixel_size() const {
    return channels() * detail::size_of(sample);
  }
  [[nodiscard]] constexpr bool has_alpha() const {
    return detail::letters_of(order).find('a') != std::string_view::npos;
  }

  /// A copy with one field changed: `formats::rgba8.with(alpha_mode::premultiplied)`.
  [[nodiscard]] constexpr format with(sample_type value) const {
    return {value, order, transfer, alpha};
  }
  [[nodiscard]] constexpr format with(channel_order value) const {
    return {sample, value, transfer, alpha};
  }
  [[nodiscard]] constexpr format with(transfer_curve value) const {
    return {sample, order, value, alpha};
  }
  [[nodiscard]] constexpr format with(alpha_mode value) const {
    return {sample, order, transfer, value};
  }

  friend constexpr bool operator==(const format&, const format&) = default;
};

/// The usual formats. Those with alpha have straight alpha; those without `_srgb` are linear.
namespace formats {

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

} // namespace formats

namespace detail {

constexpr bool is_valid(const format& f) {
  return f.pixel_size() != 0 && f.transfer >= transfer_curve::linear &&
         f.transfer <= transfer_curve::srgb && f.alpha >= alpha_mode::independent &&
         f.alpha <= alpha_mode::premultiplied;
}

/// The alpha mode that takes effect.
constexpr alpha_mode alpha_of(const format& f) {
  return f.has_alpha() ? f.alpha : alpha_mode::independent;
}

} // namespace detail
} // namespace phaseblit
