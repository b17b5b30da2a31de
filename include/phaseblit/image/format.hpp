// How a pixel is stored, and what its numbers mean.
#pragma once

#include "../detail/formats/sample_facts.hpp"

#include <cstddef>
#include <cstdint>

namespace phaseblit {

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
  /// The width of a compressed block in pixels, or 1 if the format is not compressed.
  [[nodiscard]] constexpr std::size_t block_side() const { return detail::facts_of(sample).width; }
  /// It differs from that only for some kinds of ASTC.
  [[nodiscard]] constexpr std::size_t block_height() const {
    return detail::facts_of(sample).height;
  }
  /// The bytes of a pixel, or of a compressed block.
  [[nodiscard]] constexpr std::size_t pixel_size() const {
    const detail::sample_facts facts = detail::facts_of(sample);
    return facts.bytes * (facts.kind == detail::storage::plain ? channels() : 1);
  }
  [[nodiscard]] constexpr bool has_alpha() const {
    return channels() == 4 ? order != channel_order::many : order == channel_order::ra;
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

} // namespace phaseblit
