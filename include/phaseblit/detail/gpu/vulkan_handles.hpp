// Vulkan objects that destroy themselves.
#pragma once

#include "../../core/status.hpp"
#include "../base/failures.hpp"

#include <vulkan/vulkan_core.h>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace phaseblit::detail {

constexpr status check_vulkan(VkResult outcome) {
  if (outcome == VK_ERROR_OUT_OF_HOST_MEMORY || outcome == VK_ERROR_OUT_OF_DEVICE_MEMORY) {
    return {status_code::out_of_memory, "the Vulkan device, or its driver, is out of memory"};
  }
  return fail_unless(outcome == VK_SUCCESS, status_code::device_failure,
                     "the Vulkan device failed to make an object");
}

template <class Info>
concept vulkan_structure = requires(Info info) {
  info.sType;
};

/// A structure of that type, and otherwise zero.
template <vulkan_structure Info>
Info vulkan_info(VkStructureType type) {
  Info info{};
  info.sType = type;
  return info;
}

template <std::regular Handle>
class vulkan_handle {
public:
  using destroyer = void(VKAPI_PTR*)(VkDevice, Handle, const VkAllocationCallbacks*);

  vulkan_handle() = default;
  vulkan_handle(vulkan_handle&& other) noexcept
      : device_(other.device_), handle_(std::exchange(other.handle_, Handle{})),
        destroy_(other.destroy_) {}
  vulkan_handle& operator=(vulkan_handle&&) = delete;
  ~vulkan_handle() {
    if (handle_ != Handle{}) {
      destroy_(device_, handle_, nullptr);
    }
  }

  /// Where a function that makes one is to put it.
  Handle* receive(VkDevice device, destroyer destroy) {
    device_ = device;
    destroy_ = destroy;
    return &handle_;
  }

  /// With one of the many functions that take the same arguments.
  template <vulkan_structure Info>
  status create(VkDevice device,
                VkResult(VKAPI_PTR* make)(VkDevice, const Info*, const VkAllocationCallbacks*,
                                          Handle*),
                const Info& info, destroyer destroy) {
    const status made = check_vulkan(make(device, &info, nullptr, receive(device, destroy)));
    handle_ = made ? handle_ : Handle{};
    return made;
  }

  const Handle& operator*() const { return handle_; }

private:
  VkDevice device_{};
  Handle handle_{};
  destroyer destroy_ = nullptr;
};

/// The device's own memory, if any of it has the `needed` properties.
inline status allocate_vulkan_memory(VkPhysicalDevice physical, VkDevice device,
                                     const VkMemoryRequirements& wanted,
                                     VkMemoryPropertyFlags needed,
                                     vulkan_handle<VkDeviceMemory>& memory) {
  VkPhysicalDeviceMemoryProperties kinds;
  vkGetPhysicalDeviceMemoryProperties(physical, &kinds);
  status made{status_code::unsupported_device,
              "the Vulkan device has no memory of the kind that is needed"};
  for (const VkMemoryPropertyFlags flags : {needed | VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, needed}) {
    for (std::uint32_t i = 0; !made && i < kinds.memoryTypeCount; ++i) {
      if ((wanted.memoryTypeBits >> i & 1) != 0 &&
          (kinds.memoryTypes[i].propertyFlags & flags) == flags) {
        made = memory.create(device, vkAllocateMemory,
                             {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, wanted.size, i},
                             vkFreeMemory);
      }
    }
  }
  return made;
}

struct vulkan_buffer {
  vulkan_handle<VkDeviceMemory> memory;
  vulkan_handle<VkBuffer> handle;
  /// Null unless it is mapped.
  void* bytes = nullptr;

  status create(VkPhysicalDevice physical, VkDevice device, std::size_t size, bool mapped) {
    auto info = vulkan_info<VkBufferCreateInfo>(VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO);
    info.size = size;
    info.usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
                 VK_BUFFER_USAGE_TRANSFER_DST_BIT;
    PHASEBLIT_TRY(handle.create(device, vkCreateBuffer, info, vkDestroyBuffer));
    VkMemoryRequirements wanted;
    vkGetBufferMemoryRequirements(device, *handle, &wanted);
    constexpr VkMemoryPropertyFlags visible =
        VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    PHASEBLIT_TRY(allocate_vulkan_memory(physical, device, wanted, mapped ? visible : 0, memory));
    PHASEBLIT_TRY(check_vulkan(vkBindBufferMemory(device, *handle, *memory, 0)));
    return mapped ? check_vulkan(vkMapMemory(device, *memory, 0, VK_WHOLE_SIZE, 0, &bytes))
                  : status{};
  }
};

} // namespace phaseblit::detail
