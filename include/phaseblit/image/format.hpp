// How a pixel is stored, and what its numbers mean.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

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
  // Blocks of 4 by 4 pixels. They can be read but not written.
  bc1,
  bc2,
  bc3,
  bc4,
  bc4_snorm,
  bc5,
  bc5_snorm,
};

/// Channels in order of address. `ra` is gray with alpha; `many` is `format::channel_count`
/// channels.
enum class channel_order { r, rg, rgb, rgba, bgr, bgra, argb, abgr, ra, many };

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

/// One letter a channel; empty for `many`, and for a value that is no channel_order.
constexpr std::string_view letters_of(channel_order order) {
  constexpr std::array<std::string_view, 9> all{"r",    "rg",   "rgb",  "rgba", "bgr",
                                                "bgra", "argb", "abgr", "ra"};
  const auto index = static_cast<std::size_t>(order);
  return index < all.size() ? all[index] : std::string_view{};
}

enum class storage { plain, packed, blocks };

struct sample_facts {
  storage kind = storage::plain;
  /// Of a sample, a packed pixel or a block. 0 for a value that is no sample_type.
  std::uint8_t bytes = 0;
  /// The number of channels that it must have, or 0 for any.
  std::uint8_t channels = 0;
  bool is_float = false;
  /// Whether it holds negative values.
  bool is_signed = false;
};

constexpr sample_facts facts_of(sample_type sample) {
  switch (sample) {
  case sample_type::u8: return {.bytes = 1};
  case sample_type::u16: return {.bytes = 2};
  case sample_type::f16: return {.bytes = 2, .is_float = true, .is_signed = true};
  case sample_type::f32: return {.bytes = 4, .is_float = true, .is_signed = true};
  case sample_type::snorm8: return {.bytes = 1, .is_signed = true};
  case sample_type::snorm16: return {.bytes = 2, .is_signed = true};
  case sample_type::u565: return {storage::packed, 2, 3};
  case sample_type::u4444:
  case sample_type::u5551: return {storage::packed, 2, 4};
  case sample_type::u1010102: return {storage::packed, 4, 4};
  case sample_type::f111110:
  case sample_type::f999e5: return {storage::packed, 4, 3, true};
  case sample_type::bc1: return {storage::blocks, 8, 0};
  case sample_type::bc2:
  case sample_type::bc3: return {storage::blocks, 16, 4};
  case sample_type::bc4: return {storage::blocks, 8, 1};
  case sample_type::bc4_snorm: return {storage::blocks, 8, 1, false, true};
  case sample_type::bc5: return {storage::blocks, 16, 2};
  case sample_type::bc5_snorm: return {storage::blocks, 16, 2, false, true};
  }
  return {};
}

} // namespace detail

/// Any fields may be set. Those that do not go together are refused where the format is used.
struct format {
  sample_type sample = sample_type::u8;
  channel_order order = channel_order::rgba;
  transfer_curve transfer = transfer_curve::linear;
  alpha_mode alpha = alpha_mode::independent;
  /// Five or more for the order `many`, whose channels are linear and independent. Otherwise 0.
  std::uint16_t channel_count = 0;

  [[nodiscard]] constexpr std::size_t channels() const {
    return order == channel_order::many ? channel_count : detail::letters_of(order).size();
  }
  /// The side of a compressed block in pixels: 4, or 1 if the format is not compressed.
  [[nodiscard]] constexpr std::size_t block_side() const {
    return detail::facts_of(sample).kind == detail::storage::blocks ? 4 : 1;
  }
  /// The bytes of a pixel, or of a compressed block.
  [[nodiscard]] constexpr std::size_t pixel_size() const {
    const detail::sample_facts facts = detail::facts_of(sample);
    return facts.bytes * (facts.kind == detail::storage::plain ? channels() : 1);
  }
  [[nodiscard]] constexpr bool has_alpha() const {
    return detail::letters_of(order).find('a') != std::string_view::npos;
  }

  /// A copy with one field changed: `formats::rgba8.with(alpha_mode::premultiplied)`.
  [[nodiscard]] constexpr format with(sample_type value) const {
    return {value, order, transfer, alpha, channel_count};
  }
  [[nodiscard]] constexpr format with(channel_order value) const {
    return {sample, value, transfer, alpha};
  }
  [[nodiscard]] constexpr format with(transfer_curve value) const {
    return {sample, order, value, alpha, channel_count};
  }
  [[nodiscard]] constexpr format with(alpha_mode value) const {
    return {sample, order, transfer, value, channel_count};
  }

  friend constexpr bool operator==(const format&, const format&) = default;
};

namespace detail {

constexpr bool is_valid(const format& f) {
  const sample_facts facts = facts_of(f.sample);
  if (facts.bytes == 0 || f.channels() == 0 || f.transfer < transfer_curve::linear ||
      f.transfer > transfer_curve::srgb || f.alpha < alpha_mode::independent ||
      f.alpha > alpha_mode::premultiplied) {
    return false;
  }
  if (f.order == channel_order::many) {
    return f.channel_count > 4 && facts.kind == storage::plain &&
           f.transfer == transfer_curve::linear;
  }
  if (facts.kind == storage::blocks &&
      (f.order > channel_order::rgba || (f.sample == sample_type::bc1 && f.channels() < 3))) {
    return false;
  }
  return f.channel_count == 0 && (facts.channels == 0 || facts.channels == f.channels());
}

/// The alpha mode that takes effect.
constexpr alpha_mode alpha_of(const format& f) {
  return f.has_alpha() ? f.alpha : alpha_mode::independent;
}

} // namespace detail
} // namespace phaseblit
