// A Vulkan device with one queue: what a renderer has already.
#pragma once

#include "support/expect.hpp"

#include <phaseblit/gpu/vulkan.hpp>

#include <concepts>
#include <functional>
#include <memory>
#include <string>
#include <vector>

inline void expect(VkResult outcome) {
  if (outcome != VK_SUCCESS) {
    throw std::runtime_error{"Vulkan failed with error " + std::to_string(outcome)};
  }
}

class vulkan_context {
public:
  /// It takes a GPU if there is one. With `messages`, it turns on validation, of synchronisation
  /// too, and adds each warning and error there.
  explicit vulkan_context(std::vector<std::string>* messages = nullptr);

  /// Submits what `record` records, and waits for it.
  void run(const std::function<void(VkCommandBuffer)>& record) const;

  /// Makes an object with one of the many functions that take the same arguments. The result
  /// destroys it.
  template <std::regular Handle, std::semiregular Info>
  [[nodiscard]] std::shared_ptr<void>
  create(VkResult(VKAPI_PTR* make)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*),
         const Info& info, void(VKAPI_PTR* destroy)(VkDevice, Handle, const VkAllocationCallbacks*),
         Handle& made) const {
    expect(make(device.device, &info, nullptr, &made));
    return {nullptr,
            [owner = device.device, destroy, made](void*) { destroy(owner, made, nullptr); }};
  }

  /// Memory with the `needed` properties. The result frees it.
  [[nodiscard]] std::shared_ptr<void> allocate(const VkMemoryRequirements& wanted,
                                               VkMemoryPropertyFlags needed,
                                               VkDeviceMemory& memory) const;

  /// With the compiled shaders.
  pb::vulkan_device device;
  VkPhysicalDeviceProperties properties{};
  bool has_timestamps = false;
  /// vkCmdBlitImage, which the benchmark compares with, needs this.
  bool has_graphics = false;

private:
  void create_instance(std::vector<std::string>* messages);
  void choose_device();

  // Each is destroyed before those above it.
  std::shared_ptr<VkInstance_T> instance_;
  std::shared_ptr<void> messenger_;
  std::shared_ptr<VkDevice_T> owned_device_;
  std::shared_ptr<void> owned_pool_;
  std::uint32_t family_ = 0;
  VkQueue queue_{};
  VkCommandPool pool_{};
};

/// Orders everything before it, and its writes, before everything after.
void full_barrier(VkCommandBuffer commands);
