// What the caller says of its device and its images.
#pragma once

#include "../core/allocator.hpp"
#include "../image/edge.hpp"
#include "../image/format.hpp"

#include <vulkan/vulkan_core.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace phaseblit {

/// blit.comp as SPIR-V, for 1, 2 and 3 dimensions. Those that are not needed may be empty.
using vulkan_shaders = std::array<std::span<const std::uint32_t>, 3>;

/// The caller's device. The library destroys none of it.
struct vulkan_device {
  VkPhysicalDevice physical{};
  VkDevice device{};
  /// What the device was made with. It needs shaderStorageImageWriteWithoutFormat.
  VkPhysicalDeviceFeatures enabled{};
  vulkan_shaders shaders{};
  /// The most bytes that a workgroup may use. The device's own limit applies too.
  std::size_t shared_memory = 32768;
  allocator memory = {};
};

/// One level of the caller's image, with all its layers.
struct vulkan_image {
  VkImage image{};
  /// What it was made with. A source needs SAMPLED usage, and a destination STORAGE; an sRGB
  /// destination also needs the flags MUTABLE_FORMAT and EXTENDED_USAGE.
  VkImageCreateInfo info{};
  alpha_mode alpha = alpha_mode::straight;
  /// Whether its colour is sRGB although its format does not say so.
  bool holds_srgb = false;
  /// The level that is read or written. A chain starts from it.
  std::uint32_t level = 0;
  /// Of a blit's source. Whatever is written must be in GENERAL, and so must all of a chain.
  VkImageLayout layout = VK_IMAGE_LAYOUT_GENERAL;
  /// As `holds_srgb`, for any curve. It has no effect if the format is sRGB.
  transfer_curve curve = transfer_curve::linear;
};

/// Each is as in mip_options.
struct vulkan_options {
  edge_modes edge = edge_mode::clamp;
  colour border = {};
  std::optional<float> alpha_coverage = std::nullopt;
  /// Otherwise each level of a chain is filtered from the one above, as that is stored.
  bool from_base = false;
};

} // namespace phaseblit
