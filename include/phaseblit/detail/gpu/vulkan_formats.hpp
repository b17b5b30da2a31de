// What a device, and the way that an image was made, allow of a format.
#pragma once

#include "vulkan_handles.hpp"

#include <algorithm>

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

/// Where a driver does not say this of each format, the device's feature holds for them all.
inline bool writes_without_format([[maybe_unused]] const vulkan_device& on,
                                  [[maybe_unused]] VkImageTiling tiling,
                                  [[maybe_unused]] VkFormat viewed) {
#ifdef VK_KHR_format_feature_flags2
  // An instance of Vulkan 1.0 may not ask, and its devices lack this function too.
  if (vkGetDeviceProcAddr(on.device, "vkTrimCommandPool") != nullptr) {
    auto wide = vulkan_info<VkFormatProperties3KHR>(VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3_KHR);
    VkFormatProperties2 properties{VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, &wide, {}};
    vkGetPhysicalDeviceFormatProperties2(on.physical, viewed, &properties);
    const VkFormatFeatureFlags2KHR features =
        tiling == VK_IMAGE_TILING_LINEAR ? wide.linearTilingFeatures : wide.optimalTilingFeatures;
    return features == 0 ||
           (features & VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT_KHR) != 0;
  }
#endif
  return true;
}

} // namespace phaseblit::detail
