// What each sample type and channel order stands for.
#pragma once

#include "../../image/format_fields.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace phaseblit::detail {

/// By channel_order, and then for any other value.
inline constexpr std::array<std::string_view, 10> order_letters{
    "r", "rg", "rgb", "rgba", "bgr", "bgra", "argb", "abgr", "ra", ""};

/// One letter a channel; empty for `many`, and for a value that is no channel_order.
constexpr std::string_view letters_of(channel_order order) {
  const auto index = static_cast<std::size_t>(order);
  return order_letters[index < order_letters.size() ? index : order_letters.size() - 1];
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
  /// The pixels across and down a block.
  std::uint8_t width = kind == storage::blocks ? 4 : 1;
  std::uint8_t height = width;
};

/// In the order of their sample types.
inline constexpr std::array<std::uint8_t, 14> astc_widths{4, 5,  5,  6,  6,  8,  8,
                                                          8, 10, 10, 10, 10, 12, 12};
inline constexpr std::array<std::uint8_t, 14> astc_heights{4, 4, 5, 5, 6,  5,  6,
                                                           8, 5, 6, 8, 10, 10, 12};

constexpr bool is_astc(sample_type sample) {
  return sample >= sample_type::astc4x4 && sample <= sample_type::astc12x12_hdr;
}

constexpr sample_facts astc_facts(sample_type sample) {
  const auto number =
      static_cast<std::size_t>(sample) - static_cast<std::size_t>(sample_type::astc4x4);
  const std::size_t size = number % astc_widths.size();
  return {storage::blocks, 16, 4, number != size, false, astc_widths[size], astc_heights[size]};
}

constexpr sample_facts describe(sample_type sample) {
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
  case sample_type::bc3:
  case sample_type::bc7:
  case sample_type::etc2_a8: return {storage::blocks, 16, 4};
  case sample_type::bc4:
  case sample_type::eac_r11: return {storage::blocks, 8, 1};
  case sample_type::bc4_snorm:
  case sample_type::eac_r11_snorm: return {storage::blocks, 8, 1, false, true};
  case sample_type::bc5:
  case sample_type::eac_rg11: return {storage::blocks, 16, 2};
  case sample_type::bc5_snorm:
  case sample_type::eac_rg11_snorm: return {storage::blocks, 16, 2, false, true};
  case sample_type::bc6h: return {storage::blocks, 16, 3, true};
  case sample_type::bc6h_signed: return {storage::blocks, 16, 3, true, true};
  case sample_type::etc2: return {storage::blocks, 8, 3};
  case sample_type::etc2_a1: return {storage::blocks, 8, 4};
  default: return is_astc(sample) ? astc_facts(sample) : sample_facts{};
  }
}

/// By sample_type, and then for any other value.
inline constexpr auto all_sample_facts = [] {
  std::array<sample_facts, static_cast<std::size_t>(sample_type::astc12x12_hdr) + 2> all;
  for (std::size_t i = 0; i < all.size(); ++i) {
    all[i] = describe(static_cast<sample_type>(i));
  }
  return all;
}();

constexpr const sample_facts& facts_of(sample_type sample) {
  const auto index = static_cast<std::size_t>(sample);
  return all_sample_facts[index < all_sample_facts.size() ? index : all_sample_facts.size() - 1];
}

} // namespace phaseblit::detail
