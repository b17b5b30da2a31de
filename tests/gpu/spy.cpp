// A program's own function takes the place of the loader's that has the same name.
#include "spy.hpp"

#include <dlfcn.h>

#include <algorithm>

#define LOADERS(function) reinterpret_cast<PFN_##function>(dlsym(RTLD_NEXT, #function))

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)

void vkCmdDispatch(VkCommandBuffer commands, std::uint32_t x, std::uint32_t y, std::uint32_t z) {
  ++vulkan_calls.dispatches;
  vulkan_calls.most_groups = std::max(vulkan_calls.most_groups, std::size_t{x} * y * z);
  LOADERS(vkCmdDispatch)(commands, x, y, z);
}

void vkCmdPipelineBarrier(VkCommandBuffer commands, VkPipelineStageFlags before,
                          VkPipelineStageFlags after, VkDependencyFlags flags,
                          std::uint32_t memory_count, const VkMemoryBarrier* memory,
                          std::uint32_t buffer_count, const VkBufferMemoryBarrier* buffers,
                          std::uint32_t image_count, const VkImageMemoryBarrier* images) {
  // The test's own barriers are for all commands.
  vulkan_calls.barriers += before != VK_PIPELINE_STAGE_ALL_COMMANDS_BIT ? 1U : 0U;
  LOADERS(vkCmdPipelineBarrier)
  (commands, before, after, flags, memory_count, memory, buffer_count, buffers, image_count,
   images);
}

VkResult vkAllocateMemory(VkDevice device, const VkMemoryAllocateInfo* info,
                          const VkAllocationCallbacks* callbacks, VkDeviceMemory* made) {
  ++vulkan_calls.allocations;
  return LOADERS(vkAllocateMemory)(device, info, callbacks, made);
}

VkResult vkCreateComputePipelines(VkDevice device, VkPipelineCache cache, std::uint32_t count,
                                  const VkComputePipelineCreateInfo* infos,
                                  const VkAllocationCallbacks* callbacks, VkPipeline* made) {
  vulkan_calls.cache = cache;
  if (const VkSpecializationInfo* constants = infos->stage.pSpecializationInfo) {
    vulkan_calls.shared_bytes.push_back(std::size_t{16} *
                                        *static_cast<const std::uint32_t*>(constants->pData));
  }
  return LOADERS(vkCreateComputePipelines)(device, cache, count, infos, callbacks, made);
}

void vkGetPhysicalDeviceFormatProperties2(VkPhysicalDevice physical, VkFormat format,
                                          VkFormatProperties2* properties) {
  LOADERS(vkGetPhysicalDeviceFormatProperties2)(physical, format, properties);
  if (format == vulkan_calls.needs_name) {
    static_cast<VkFormatProperties3*>(properties->pNext)->optimalTilingFeatures &=
        ~VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT;
  }
}

void vkGetPhysicalDeviceProperties(VkPhysicalDevice physical,
                                   VkPhysicalDeviceProperties* properties) {
  LOADERS(vkGetPhysicalDeviceProperties)(physical, properties);
  if (vulkan_calls.has_low_limits) {
    properties->limits.maxPerStageDescriptorStorageImages = 4;
    properties->limits.maxStorageBufferRange = 1 << 18;
  }
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
