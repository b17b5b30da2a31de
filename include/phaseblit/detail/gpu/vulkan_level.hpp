// One level of a caller's image, as the shader reads or writes it.
#pragma once

#include "../../gpu/vulkan_types.hpp"
#include "../../image/graphics_formats.hpp"
#include "../../image/view.hpp"
#include "vulkan_handles.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

namespace phaseblit::detail {

struct vulkan_level {
  /// Its curve is linear if the view decodes sRGB by itself.
  image_shape shape;
  vulkan_handle<VkImageView> view;

  status create(const vulkan_device& on, const vulkan_image& of, std::uint32_t level,
                bool is_written) {
    const VkImageCreateInfo& info = of.info;
    const std::optional<format> stored = from_vk_format(static_cast<std::uint32_t>(info.format));
    const bool is_depth = info.format == VK_FORMAT_D16_UNORM || info.format == VK_FORMAT_D32_SFLOAT;
    PHASEBLIT_REQUIRE(of.image != VkImage{}, status_code::null_data, "a Vulkan image is null");
    PHASEBLIT_REQUIRE(stored && !is_depth, status_code::invalid_format,
                      "a Vulkan image's format is not a colour format that phaseblit knows");
    PHASEBLIT_REQUIRE(
        level < (std::min)(info.mipLevels, 32U) && info.samples == VK_SAMPLE_COUNT_1_BIT &&
            info.imageType <= VK_IMAGE_TYPE_3D,
        status_code::invalid_option, "a Vulkan image lacks that level, or is multisampled");
    // The shader's own curve is exact, and a storage image cannot be sRGB.
    const bool is_srgb = stored->transfer == transfer_curve::srgb;
    const bool is_aliased = is_srgb && (info.flags & VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT) != 0;
    const VkFormat viewed =
        is_aliased ? static_cast<VkFormat>(*to_vk_format(stored->with(transfer_curve::linear)))
                   : info.format;
    const transfer_curve held = of.holds_srgb ? transfer_curve::srgb : of.curve;
    const transfer_curve by_view = is_aliased ? transfer_curve::srgb : transfer_curve::linear;
    const auto side = [&](std::uint32_t base) { return (std::max)(base >> level, 1U); };
    shape = {{side(info.extent.width), side(info.extent.height),
              info.imageType == VK_IMAGE_TYPE_3D ? side(info.extent.depth) : info.arrayLayers},
             stored->with(of.alpha).with(is_srgb ? by_view : held)};
    PHASEBLIT_TRY(is_written ? check_written(on, info, viewed, is_srgb && !is_aliased)
                             : check_read(on, info, viewed));
    constexpr std::array types{VK_IMAGE_VIEW_TYPE_1D_ARRAY, VK_IMAGE_VIEW_TYPE_2D_ARRAY,
                               VK_IMAGE_VIEW_TYPE_3D};
    return view.create(on.device, vkCreateImageView,
                       {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                        nullptr,
                        0,
                        of.image,
                        types[info.imageType],
                        viewed,
                        {},
                        {VK_IMAGE_ASPECT_COLOR_BIT, level, 1, 0, info.arrayLayers}},
                       vkDestroyImageView);
  }

private:
  static bool can(const vulkan_device& on, const VkImageCreateInfo& info, VkFormat viewed,
                  VkFormatFeatureFlags feature) {
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(on.physical, viewed, &properties);
    return ((info.tiling == VK_IMAGE_TILING_LINEAR ? properties.linearTilingFeatures
                                                   : properties.optimalTilingFeatures) &
            feature) != 0;
  }

  static status check_read(const vulkan_device& on, const VkImageCreateInfo& info,
                           VkFormat viewed) {
    PHASEBLIT_REQUIRE((info.usage & VK_IMAGE_USAGE_SAMPLED_BIT) != 0, status_code::invalid_option,
                      "the source image lacks SAMPLED usage");
    return fail_unless(can(on, info, viewed, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT),
                       status_code::unsupported_device,
                       "the Vulkan device cannot sample the source's format");
  }

  static status check_written(const vulkan_device& on, const VkImageCreateInfo& info,
                              VkFormat viewed, bool is_fixed_srgb) {
    PHASEBLIT_REQUIRE(!is_fixed_srgb, status_code::invalid_format,
                      "the destination image is sRGB, so it needs the flags MUTABLE_FORMAT and "
                      "EXTENDED_USAGE to be written");
    PHASEBLIT_REQUIRE(can(on, info, viewed, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT),
                      status_code::unsupported_device,
                      "the Vulkan device cannot use the destination's format for a storage image");
    return fail_unless((info.usage & VK_IMAGE_USAGE_STORAGE_BIT) != 0, status_code::invalid_option,
                       "the destination image lacks STORAGE usage");
  }
};

} // namespace phaseblit::detail
