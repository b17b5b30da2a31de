// An image on the device, in the GENERAL layout.
#pragma once

#include "context.hpp"

struct texture_options {
  /// Unless it is 3D, the shape's depth counts layers.
  VkImageType type = VK_IMAGE_TYPE_2D;
  std::size_t levels = 1;
  bool is_written = true;
  /// An r32f image is then D32_SFLOAT.
  bool is_depth = false;
  /// Whether views may have other formats, as for any image that is written, and if not empty,
  /// which.
  bool is_mutable = false;
  std::vector<VkFormat> view_formats = {};
};

class device_texture {
public:
  device_texture(const vulkan_context& context, const pb::image_shape& shape,
                 const texture_options& options = {});

  /// Into the first level. `pixels` is packed.
  void upload(const pb::const_image_view& pixels) const;
  [[nodiscard]] pb::image download(std::size_t level = 0) const;
  [[nodiscard]] pb::extent size_of(std::size_t level) const;
  [[nodiscard]] VkImageSubresourceLayers layers_of(std::size_t level) const;

  pb::vulkan_image image;

private:
  void change_layout(VkCommandBuffer commands, VkImageLayout from, VkImageLayout to) const;
  [[nodiscard]] VkBufferImageCopy whole(std::size_t level) const;

  const vulkan_context* context_;
  pb::image_shape shape_;
  /// The image's `info` points to these.
  std::shared_ptr<std::pair<VkImageFormatListCreateInfo, std::vector<VkFormat>>> format_list_;
  VkImageAspectFlags aspect_ = VK_IMAGE_ASPECT_COLOR_BIT;
  std::shared_ptr<void> memory_;
  std::shared_ptr<void> owned_;
};
