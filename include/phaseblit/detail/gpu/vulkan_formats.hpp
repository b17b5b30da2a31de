// What a device, and the way that an image was made, allow of a format.
#pragma once

#include "vulkan_handles.hpp"

#include <algorithm>
#include <array>

namespace phaseblit::detail {

constexpr bool has_depth_aspect(VkFormat f) {
  return f >= VK_FORMAT_D16_UNORM && f <= VK_FORMAT_D32_SFLOAT_S8_UINT && f != VK_FORMAT_S8_UINT;
}

/// For an image's own format, or its twin with or without sRGB.
inline bool allows_view(const VkImageCreateInfo& info, VkFormat viewed) {
  if ((info.flags & VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT) == 0) {
    return viewed == info.format;
  }
  for (const auto* next = static_cast<const VkBaseInStructure*>(info.pNext); next != nullptr;
       next = next->pNext) {
    if (next->sType == VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO) {
      const auto& list = *reinterpret_cast<const VkImageFormatListCreateInfo*>(next);
      return list.viewFormatCount == 0 ||
             std::count(list.pViewFormats, list.pViewFormats + list.viewFormatCount, viewed) != 0;
    }
  }
  return true;
}

inline bool has_feature(const vulkan_device& on, VkImageTiling tiling, VkFormat viewed,
                        VkFormatFeatureFlags feature) {
  VkFormatProperties properties;
  vkGetPhysicalDeviceFormatProperties(on.physical, viewed, &properties);
  return ((tiling == VK_IMAGE_TILING_LINEAR ? properties.linearTilingFeatures
                                            : properties.optimalTilingFeatures) &
          feature) != 0;
}

/// The formats that a shader could name. Vulkan promises that the feature covers those.
inline bool has_name_in_spirv(VkFormat f) {
  constexpr std::array named{VK_FORMAT_R8_UNORM,
                             VK_FORMAT_R8_SNORM,
                             VK_FORMAT_R8G8_UNORM,
                             VK_FORMAT_R8G8_SNORM,
                             VK_FORMAT_R8G8B8A8_UNORM,
                             VK_FORMAT_R8G8B8A8_SNORM,
                             VK_FORMAT_R16_UNORM,
                             VK_FORMAT_R16_SNORM,
                             VK_FORMAT_R16_SFLOAT,
                             VK_FORMAT_R16G16_UNORM,
                             VK_FORMAT_R16G16_SNORM,
                             VK_FORMAT_R16G16_SFLOAT,
                             VK_FORMAT_R16G16B16A16_UNORM,
                             VK_FORMAT_R16G16B16A16_SNORM,
                             VK_FORMAT_R16G16B16A16_SFLOAT,
                             VK_FORMAT_R32_SFLOAT,
                             VK_FORMAT_R32G32_SFLOAT,
                             VK_FORMAT_R32G32B32A32_SFLOAT,
                             VK_FORMAT_A2B10G10R10_UNORM_PACK32,
                             VK_FORMAT_B10G11R11_UFLOAT_PACK32};
  return std::count(named.begin(), named.end(), f) != 0;
}

/// Newer drivers say this of each format.
inline bool writes_without_format([[maybe_unused]] const vulkan_device& on,
                                  [[maybe_unused]] VkImageTiling tiling, VkFormat viewed) {
#ifdef VK_KHR_format_feature_flags2
  // An instance of Vulkan 1.0 may not ask, and its devices lack this function too.
  if (vkGetDeviceProcAddr(on.device, "vkTrimCommandPool") != nullptr) {
    auto wide = vulkan_info<VkFormatProperties3KHR>(VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3_KHR);
    VkFormatProperties2 properties{VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, &wide, {}};
    vkGetPhysicalDeviceFormatProperties2(on.physical, viewed, &properties);
    const VkFormatFeatureFlags2KHR features =
        tiling == VK_IMAGE_TILING_LINEAR ? wide.linearTilingFeatures : wide.optimalTilingFeatures;
    if (features != 0) {
      return (features & VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT_KHR) != 0;
    }
  }
#endif
  return has_name_in_spirv(viewed);
}

/// Every device can write RGBA8. It stands in for four bytes in another order, if the image allows
/// that.
inline VkFormat format_to_write(const vulkan_device& on, const VkImageCreateInfo& info,
                                VkFormat plain) {
  const bool has_stand_in =
      (plain == VK_FORMAT_B8G8R8A8_UNORM || plain == VK_FORMAT_A8B8G8R8_UNORM_PACK32) &&
      allows_view(info, VK_FORMAT_R8G8B8A8_UNORM);
  return has_stand_in &&
                 !(has_feature(on, info.tiling, plain, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT) &&
                   writes_without_format(on, info.tiling, plain) && allows_view(info, plain))
             ? VK_FORMAT_R8G8B8A8_UNORM
             : plain;
}

} // namespace phaseblit::detail
