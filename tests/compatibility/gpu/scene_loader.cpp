// Written against 1.1, and never to be edited: records a scene's chains with an engine's own device
// memory. It is only compiled, since tests/gpu runs the same calls.
#include <phaseblit/gpu/vulkan.hpp>

#include <span>
#include <vector>

namespace pb = phaseblit;

pb::result<pb::vulkan_blitter> make_blitter(pb::vulkan_device device, pb::vulkan_memory& pool,
                                            VkPipelineCache cache,
                                            const VkAllocationCallbacks* callbacks) {
  device.device_memory = pb::vulkan_allocator{
      .allocate =
          [](void* context, const VkMemoryRequirements& wanted, VkMemoryPropertyFlags /*needed*/,
             pb::vulkan_memory& made) {
            auto& next = *static_cast<pb::vulkan_memory*>(context);
            const VkDeviceSize offset =
                (next.offset + wanted.alignment - 1) & ~(wanted.alignment - 1);
            made = {.memory = next.memory,
                    .offset = offset,
                    .mapped = static_cast<char*>(next.mapped) + offset,
                    .tag = context};
            next.offset = offset + wanted.size;
            return VK_SUCCESS;
          },
      .deallocate = [](void* /*context*/, const pb::vulkan_memory& /*made*/) {},
      .context = &pool};
  device.pipeline_cache = cache;
  device.callbacks = callbacks;
  return pb::make_vulkan_blitter(device);
}

pb::result<pb::vulkan_job> plan_crop(const pb::vulkan_blitter& blitter, pb::vulkan_image frames) {
  frames.curve = pb::transfer_curve::pq;
  frames.layers = 1;
  pb::vulkan_image cropped = frames;
  cropped.first_layer = 1;
  return blitter.plan_blit(
      frames, cropped, pb::lanczos{},
      {.source = pb::window{8, 8, 64, 64}, .swizzle = {.a = pb::channel::one}});
}

std::vector<pb::vulkan_job> record_chains(const pb::vulkan_blitter& blitter,
                                          VkCommandBuffer commands,
                                          std::span<const pb::vulkan_image> images) {
  std::vector<pb::vulkan_job> jobs;
  for (const pb::vulkan_image& image : images) {
    if (auto job = blitter.plan_mipmaps(image, pb::kaiser{},
                                        {.unrounded = true, .dither = pb::dither_mode::ordered})) {
      jobs.push_back(*job);
    }
  }
  pb::record_together(commands, jobs);
  return jobs;
}
