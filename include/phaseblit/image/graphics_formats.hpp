// Formats to and from the numbers of Vulkan and DXGI, without their headers.
//
// Neither says what alpha means. It is ignored on the way there, and on the way back it is that of
// the format's name in `formats`. Neither has a curve but sRGB, so a format with another gets the
// number of the linear one, and a shader must decode it.
#pragma once

#include "../detail/formats/graphics_table.hpp"
#include "format.hpp"
#include "formats.hpp"

#include <cstdint>
#include <optional>

namespace phaseblit {

// Each is empty where the other side has no such format.

constexpr std::optional<std::uint32_t> to_vk_format(const format& f) {
  return detail::number_of(f, &detail::graphics_format::vulkan);
}
constexpr std::optional<std::uint32_t> to_dxgi_format(const format& f) {
  return detail::number_of(f, &detail::graphics_format::dxgi);
}
constexpr std::optional<format> from_vk_format(std::uint32_t number) {
  return detail::format_of(number, &detail::graphics_format::vulkan);
}
constexpr std::optional<format> from_dxgi_format(std::uint32_t number) {
  return detail::format_of(number, &detail::graphics_format::dxgi);
}

} // namespace phaseblit
