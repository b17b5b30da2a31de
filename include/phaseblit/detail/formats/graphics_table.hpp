// The numbers that Vulkan and DXGI give each format.
#pragma once

#include "../../image/formats.hpp"

#include <array>
#include <cstdint>
#include <optional>

namespace phaseblit::detail {

struct graphics_format {
  format own;
  /// 0 where the API has no such format.
  std::uint32_t vulkan;
  std::uint32_t dxgi;
};

/// Where a format has two rows, the first gives its numbers.
inline constexpr auto graphics_formats = [] {
  using namespace formats;
  using enum channel_order;
  constexpr auto listed = std::to_array<graphics_format>({
      {r8, 9, 61},
      {r8_snorm, 10, 63},
      {r8_srgb, 15, 0},
      {rg8, 16, 49},
      {rg8_snorm, 17, 51},
      {rg8_srgb, 22, 0},
      {rgb8, 23, 0},
      {rgb8_snorm, 24, 0},
      {rgb8_srgb, 29, 0},
      {bgr8, 30, 0},
      {rgb8_snorm.with(bgr), 31, 0},
      {bgr8_srgb, 36, 0},
      {rgba8, 37, 28},
      {rgba8_snorm, 38, 31},
      {rgba8_srgb, 43, 29},
      {bgra8, 44, 87},
      {rgba8_snorm.with(bgra), 45, 0},
      {bgra8_srgb, 50, 91},
      {rgba8, 51, 0},
      {rgba8_snorm, 52, 0},
      {rgba8_srgb, 57, 0},
      {r16, 70, 56},
      {r16_snorm, 71, 58},
      {r16f, 76, 54},
      {rg16, 77, 35},
      {rg16_snorm, 78, 37},
      {rg16f, 83, 34},
      {rgb16, 84, 0},
      {rgb16_snorm, 85, 0},
      {rgb16f, 90, 0},
      {rgba16, 91, 11},
      {rgba16_snorm, 92, 13},
      {rgba16f, 97, 10},
      {r32f, 100, 41},
      {rg32f, 103, 16},
      {rgb32f, 106, 6},
      {rgba32f, 109, 2},
      {r16, 124, 55},
      {r32f, 126, 40}, // Depth.
      {rgba4444, 2, 0},
      {rgba4444.with(argb), 3, 0},
      {rgba4444.with(bgra), 1000340000, 115},
      {rgba4444.with(rgba), 1000340001, 0},
      {rgb565, 4, 85},
      {rgb565.with(rgb), 5, 0},
      {rgb5a1, 6, 0},
      {rgb5a1.with(argb), 7, 0},
      {rgb5a1.with(bgra), 8, 86},
      {rgb10a2.with(bgra), 58, 0},
      {rgb10a2, 64, 24},
      {r11g11b10f, 122, 26},
      {rgb9e5, 123, 67},
      {rgb8.with(sample_type::bc1), 131, 0},
      {rgb8_srgb.with(sample_type::bc1), 132, 0},
      {bc1, 133, 71},
      {bc1_srgb, 134, 72},
      {bc2, 135, 74},
      {bc2_srgb, 136, 75},
      {bc3, 137, 77},
      {bc3_srgb, 138, 78},
      {bc4, 139, 80},
      {bc4_snorm, 140, 81},
      {bc5, 141, 83},
      {bc5_snorm, 142, 84},
      {bc6h, 143, 95},
      {bc6h_signed, 144, 96},
      {bc7, 145, 98},
      {bc7_srgb, 146, 99},
      {etc2, 147, 0},
      {etc2_srgb, 148, 0},
      {etc2_a1, 149, 0},
      {etc2_a1_srgb, 150, 0},
      {etc2_a8, 151, 0},
      {etc2_a8_srgb, 152, 0},
      {eac_r11, 153, 0},
      {eac_r11_snorm, 154, 0},
      {eac_rg11, 155, 0},
      {eac_rg11_snorm, 156, 0},
  });
  std::array<graphics_format, listed.size() + 3 * astc_widths.size()> all{};
  std::size_t count = 0;
  for (const graphics_format& row : listed) {
    all[count++] = row;
  }
  for (std::uint32_t i = 0; i < astc_widths.size(); ++i) {
    const auto sized = [&](sample_type first) {
      return static_cast<sample_type>(static_cast<std::uint32_t>(first) + i);
    };
    all[count++] = {rgba8.with(sized(sample_type::astc4x4)), 157 + 2 * i, 0};
    all[count++] = {rgba8_srgb.with(sized(sample_type::astc4x4)), 158 + 2 * i, 0};
    all[count++] = {rgba8.with(sized(sample_type::astc4x4_hdr)), 1000066000 + i, 0};
  }
  return all;
}();

using api_column = std::uint32_t graphics_format::*;

/// Graphics APIs decode no curve but sRGB. They hold the codes of any other as they are.
constexpr format as_device_format(const format& f) {
  return f.transfer > transfer_curve::srgb ? f.with(transfer_curve::linear) : f;
}

constexpr std::optional<std::uint32_t> number_of(const format& f, api_column api) {
  for (const graphics_format& row : graphics_formats) {
    if (row.own.with(f.alpha) == as_device_format(f) && row.*api != 0) {
      return row.*api;
    }
  }
  return std::nullopt;
}

constexpr std::optional<format> format_of(std::uint32_t number, api_column api) {
  for (const graphics_format& row : graphics_formats) {
    if (row.*api == number && number != 0) {
      return row.own;
    }
  }
  return std::nullopt;
}

} // namespace phaseblit::detail
