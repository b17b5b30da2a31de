#include "texture.hpp"

#include <cstring>

namespace {

std::uint32_t narrow(std::size_t value) { return static_cast<std::uint32_t>(value); }

/// A buffer that both the host and the device can copy to and from.
struct staging_buffer {
  staging_buffer(const vulkan_context& context, std::size_t size) {
    VkDevice device = context.device.device;
    VkBufferCreateInfo info{};
    info.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO;
    info.size = size;
    info.usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT;
    owned = context.create(vkCreateBuffer, info, vkDestroyBuffer, handle);
    VkMemoryRequirements wanted;
    vkGetBufferMemoryRequirements(device, handle, &wanted);
    VkDeviceMemory place{};
    memory = context.allocate(
        wanted, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT, place);
    expect(vkBindBufferMemory(device, handle, place, 0));
    expect(vkMapMemory(device, place, 0, VK_WHOLE_SIZE, 0, &bytes));
  }

  std::shared_ptr<void> memory;
  std::shared_ptr<void> owned;
  VkBuffer handle{};
  void* bytes = nullptr;
};

} // namespace

device_texture::device_texture(const vulkan_context& context, const pb::image_shape& shape,
                               const texture_options& options)
    : context_(&context), shape_(shape) {
  const pb::vulkan_device& on = context.device;
  const bool is_volume = options.type == VK_IMAGE_TYPE_3D;
  const std::optional<std::uint32_t> own_format = pb::to_vk_format(shape.format);
  image.curve = shape.format.transfer;
  image.alpha = shape.format.alpha;
  VkImageCreateInfo& info = image.info;
  info.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO;
  info.imageType = options.type;
  info.format = static_cast<VkFormat>(
      own_format.value_or(pb::to_vk_format(shape.format.with(pb::transfer_curve::linear)).value()));
  info.extent = {narrow(shape.size.width), narrow(shape.size.height),
                 is_volume ? narrow(shape.size.depth) : 1};
  info.mipLevels = narrow(options.levels);
  info.arrayLayers = is_volume ? 1 : narrow(shape.size.depth);
  info.samples = VK_SAMPLE_COUNT_1_BIT;
  info.usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
               VK_IMAGE_USAGE_TRANSFER_DST_BIT;
  if (options.is_depth) {
    info.format = VK_FORMAT_D32_SFLOAT;
    aspect_ = VK_IMAGE_ASPECT_DEPTH_BIT;
  }
  if (options.is_mutable) {
    info.flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
    format_list_ = std::make_shared<decltype(format_list_)::element_type>();
    auto& [list, formats] = *format_list_;
    formats = options.view_formats;
    list = {VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO, nullptr, narrow(formats.size()),
            formats.data()};
    info.pNext = &list;
  }
  if (options.is_written) {
    info.usage |= VK_IMAGE_USAGE_STORAGE_BIT;
    info.flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
  }
  const std::uint32_t longest = is_volume ? context.properties.limits.maxImageDimension3D
                                          : context.properties.limits.maxImageDimension2D;
  if (std::max({info.extent.width, info.extent.height, info.extent.depth}) > longest) {
    throw std::runtime_error{"the image is larger than the device allows: " +
                             std::to_string(longest) + " pixels a side"};
  }
  owned_ = context.create(vkCreateImage, info, vkDestroyImage, image.image);
  VkMemoryRequirements wanted;
  vkGetImageMemoryRequirements(on.device, image.image, &wanted);
  VkDeviceMemory place{};
  memory_ = context.allocate(wanted, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, place);
  expect(vkBindImageMemory(on.device, image.image, place, 0));
  context.run([&](VkCommandBuffer commands) {
    change_layout(commands, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
  });
}

void device_texture::change_layout(VkCommandBuffer commands, VkImageLayout from,
                                   VkImageLayout to) const {
  const VkImageMemoryBarrier change{VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                    nullptr,
                                    VK_ACCESS_MEMORY_WRITE_BIT,
                                    VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
                                    from,
                                    to,
                                    VK_QUEUE_FAMILY_IGNORED,
                                    VK_QUEUE_FAMILY_IGNORED,
                                    image.image,
                                    {aspect_, 0, image.info.mipLevels, 0, image.info.arrayLayers}};
  vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                       VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, nullptr, 0, nullptr, 1, &change);
}

pb::extent device_texture::size_of(std::size_t level) const {
  return pb::mip_extent(shape_.size, level,
                        {.slices = image.info.imageType == VK_IMAGE_TYPE_3D
                                       ? pb::slice_kind::volume
                                       : pb::slice_kind::array});
}

VkImageSubresourceLayers device_texture::layers_of(std::size_t level) const {
  return {aspect_, narrow(level), 0, image.info.arrayLayers};
}

VkBufferImageCopy device_texture::whole(std::size_t level) const {
  const pb::extent size = size_of(level);
  return {
      0,  0,
      0,  layers_of(level),
      {}, {narrow(size.width), narrow(size.height), narrow(size.depth) / image.info.arrayLayers}};
}

void device_texture::upload(const pb::const_image_view& pixels) const {
  const std::size_t size = pixels.depth() * static_cast<std::size_t>(pixels.slice_stride());
  const staging_buffer staging{*context_, size};
  std::memcpy(staging.bytes, pixels.data(), size);
  const VkBufferImageCopy region = whole(0);
  context_->run([&](VkCommandBuffer commands) {
    change_layout(commands, VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdCopyBufferToImage(commands, staging.handle, image.image,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    change_layout(commands, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_IMAGE_LAYOUT_GENERAL);
  });
}

pb::image device_texture::download(std::size_t level) const {
  pb::image pixels = expect(pb::make_image(size_of(level), shape_.format));
  const staging_buffer staging{*context_, pixels.bytes().size()};
  const VkBufferImageCopy region = whole(level);
  context_->run([&](VkCommandBuffer commands) {
    change_layout(commands, VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    vkCmdCopyImageToBuffer(commands, image.image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                           staging.handle, 1, &region);
    change_layout(commands, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_IMAGE_LAYOUT_GENERAL);
  });
  std::memcpy(pixels.bytes().data(), staging.bytes, pixels.bytes().size());
  return pixels;
}
