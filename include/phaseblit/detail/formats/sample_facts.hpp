// What each sample type and channel order stands for.
#pragma once

#include "../../image/format_fields.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace phaseblit::detail {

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

} // namespace phaseblit::detail
