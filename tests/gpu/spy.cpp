// A program's own function takes the place of the loader's that has the same name.
#include "spy.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <map>

#define LOADERS(function) reinterpret_cast<PFN_##function>(dlsym(RTLD_NEXT, #function))

namespace {

std::map<VkPipeline, phaseblit::detail::gpu_variant> variants;
VkPipeline bound_pipeline{};

} // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)

void vkCmdBindPipeline(VkCommandBuffer commands, VkPipelineBindPoint point, VkPipeline pipeline) {
  bound_pipeline = pipeline;
  LOADERS(vkCmdBindPipeline)(commands, point, pipeline);
}

void vkCmdDispatch(VkCommandBuffer commands, std::uint32_t x, std::uint32_t y, std::uint32_t z) {
  vulkan_calls.dispatched.push_back(variants[bound_pipeline]);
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
  ++vulkan_calls.pipelines;
  const VkResult outcome =
      LOADERS(vkCreateComputePipelines)(device, cache, count, infos, callbacks, made);
  using phaseblit::detail::gpu_variant;
  if (const VkSpecializationInfo* constants = infos->stage.pSpecializationInfo;
      constants != nullptr && constants->dataSize == sizeof(gpu_variant)) {
    variants[*made] = *static_cast<const gpu_variant*>(constants->pData);
  }
  return outcome;
}

VkResult vkCreateBuffer(VkDevice device, const VkBufferCreateInfo* info,
                        const VkAllocationCallbacks* callbacks, VkBuffer* made) {
  vulkan_calls.last_buffer_size = info->size;
  return LOADERS(vkCreateBuffer)(device, info, callbacks, made);
}

void vkGetPhysicalDeviceFormatProperties2(VkPhysicalDevice physical, VkFormat format,
                                          VkFormatProperties2* properties) {
  LOADERS(vkGetPhysicalDeviceFormatProperties2)(physical, format, properties);
  if (format == vulkan_calls.needs_name) {
    static_cast<VkFormatProperties3*>(properties->pNext)->optimalTilingFeatures &=
        ~VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT;
  }
  if (vulkan_calls.has_old_features) {
    static_cast<VkFormatProperties3*>(properties->pNext)->optimalTilingFeatures = 0;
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
