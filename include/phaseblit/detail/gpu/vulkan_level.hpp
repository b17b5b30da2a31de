// One level of a caller's image, as the shader reads or writes it.
#pragma once

#include "../../image/graphics_formats.hpp"
#include "../../image/view.hpp"
#include "vulkan_formats.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

namespace phaseblit::detail {

/// It is 0 if the range is not within the image.
constexpr std::uint32_t layers_of(const vulkan_image& of) {
  const std::uint32_t rest = of.info.arrayLayers - (std::min)(of.first_layer, of.info.arrayLayers);
  return of.layers == VK_REMAINING_ARRAY_LAYERS ? rest : (of.layers <= rest ? of.layers : 0);
}

inline std::optional<format> format_in(const vulkan_image& of) {
  const std::optional<format> stored =
      has_depth_aspect(of.info.format) ? formats::r32f
                                       : from_vk_format(static_cast<std::uint32_t>(of.info.format));
  if (!stored) {
    return std::nullopt;
  }
  return stored->with(of.alpha).with(stored->transfer == transfer_curve::srgb ? transfer_curve::srgb
                                                                              : of.curve);
}

struct vulkan_level {
  /// Its curve is linear if the view decodes sRGB by itself.
  image_shape shape;
  vulkan_handle<VkImageView> view;
  /// It is BGRA, and is written through a view that is RGBA.
  bool swaps_red_and_blue = false;

  status create(const vulkan_device& on, const vulkan_image& of, std::uint32_t level,
                bool is_written) {
    const VkImageCreateInfo& info = of.info;
    const bool is_depth = has_depth_aspect(info.format);
    const std::optional<format> stored = format_in(of);
    PHASEBLIT_REQUIRE(of.image != VkImage{}, status_code::null_data, "a Vulkan image is null");
    PHASEBLIT_REQUIRE(
        stored.has_value(), status_code::invalid_format,
        "a Vulkan image's format is not a format of colour or depth that phaseblit knows");
    PHASEBLIT_REQUIRE(
        !is_depth || !is_written, status_code::invalid_format,
        "the destination has a depth format, which a shader cannot write: use R32_SFLOAT");
    PHASEBLIT_REQUIRE(level < (std::min)(info.mipLevels, 32U) &&
                          info.samples == VK_SAMPLE_COUNT_1_BIT &&
                          info.imageType <= VK_IMAGE_TYPE_3D,
                      "a Vulkan image lacks that level, or is multisampled");
    PHASEBLIT_REQUIRE(layers_of(of) != 0,
                      "a Vulkan image lacks those layers, or none were asked for");

    // The shader's own curve is exact, and a storage image cannot be sRGB.
    const VkFormat plain = without_srgb(info.format);
    const bool is_plain = is_written || allows_view(info, plain);
    const VkFormat viewed =
        is_written ? format_to_write(on, info, plain) : (is_plain ? plain : info.format);
    PHASEBLIT_TRY(is_written ? check_written(on, info, viewed) : check_read(on, info, viewed));
    swaps_red_and_blue = is_written && viewed != plain && plain == VK_FORMAT_B8G8R8A8_UNORM;
    const auto side = [&](std::uint32_t base) { return (std::max)(base >> level, 1U); };
    shape = {{side(info.extent.width), side(info.extent.height),
              info.imageType == VK_IMAGE_TYPE_3D ? side(info.extent.depth) : layers_of(of)},
             viewed == info.format && viewed != plain ? stored->with(transfer_curve::linear)
                                                      : *stored};

    // With EXTENDED_USAGE, an image may have uses that this format does not allow.
    const VkImageViewUsageCreateInfo usage{VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO, nullptr,
                                           is_written ? VK_IMAGE_USAGE_STORAGE_BIT
                                                      : VK_IMAGE_USAGE_SAMPLED_BIT};
    constexpr std::array types{VK_IMAGE_VIEW_TYPE_1D_ARRAY, VK_IMAGE_VIEW_TYPE_2D_ARRAY,
                               VK_IMAGE_VIEW_TYPE_3D};
    return view.create(on, vkCreateImageView,
                       {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                        (info.flags & VK_IMAGE_CREATE_EXTENDED_USAGE_BIT) != 0 ? &usage : nullptr,
                        0,
                        of.image,
                        types[info.imageType],
                        viewed,
                        {},
                        {is_depth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT, level, 1,
                         of.first_layer, layers_of(of)}},
                       vkDestroyImageView);
  }

private:
  static VkFormat without_srgb(VkFormat number) {
    const format stored = from_vk_format(static_cast<std::uint32_t>(number)).value_or(format{});
    if (stored.transfer != transfer_curve::srgb) {
      return number;
    }
    // It has the same bytes as R8G8B8A8, but a list of formats would name its own twin.
    return number == VK_FORMAT_A8B8G8R8_SRGB_PACK32
               ? VK_FORMAT_A8B8G8R8_UNORM_PACK32
               : static_cast<VkFormat>(*to_vk_format(stored.with(transfer_curve::linear)));
  }

  static status check_read(const vulkan_device& on, const VkImageCreateInfo& info,
                           VkFormat viewed) {
    PHASEBLIT_REQUIRE((info.usage & VK_IMAGE_USAGE_SAMPLED_BIT) != 0,
                      "the source image lacks SAMPLED usage");
    PHASEBLIT_REQUIRE(allows_view(info, viewed), status_code::invalid_format,
                      "the source image's format list lacks its own format");
    return fail_unless(has_feature(on, info.tiling, viewed, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT),
                       status_code::unsupported_device,
                       "the Vulkan device cannot sample the source's format");
  }

  static status check_written(const vulkan_device& on, const VkImageCreateInfo& info,
                              VkFormat viewed) {
    PHASEBLIT_REQUIRE(viewed == info.format ||
                          (info.flags & VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT) != 0,
                      status_code::invalid_format,
                      "the destination image is sRGB, so it needs the flags MUTABLE_FORMAT and "
                      "EXTENDED_USAGE to be written");
    PHASEBLIT_REQUIRE(allows_view(info, viewed), status_code::invalid_format,
                      "the destination image's format list lacks the format that it is written "
                      "through: its own, or UNORM for sRGB");
    PHASEBLIT_REQUIRE(has_feature(on, info.tiling, viewed, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT),
                      status_code::unsupported_device,
                      "the Vulkan device cannot use the destination's format for a storage image");
    PHASEBLIT_REQUIRE(writes_without_format(on, info.tiling, viewed),
                      status_code::unsupported_device,
                      "the Vulkan device does not promise STORAGE_WRITE_WITHOUT_FORMAT for the "
                      "destination's format. "
                      "A BGRA8 image can instead allow views of R8G8B8A8_UNORM, by MUTABLE_FORMAT");
    return fail_unless((info.usage & VK_IMAGE_USAGE_STORAGE_BIT) != 0,
                       "the destination image lacks STORAGE usage");
  }
};

} // namespace phaseblit::detail
