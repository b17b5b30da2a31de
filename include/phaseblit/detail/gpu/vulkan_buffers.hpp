// Storage buffers, in the caller's device memory or in blocks that jobs share.
#pragma once

#include "../base/arithmetic.hpp"
#include "../base/shared.hpp"
#include "vulkan_handles.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <utility>

namespace phaseblit::detail {

inline constexpr VkMemoryPropertyFlags mappable_memory =
    VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;

/// Memory that is given back when its last owner goes.
struct vulkan_lease {
  vulkan_memory range;
  shared owner;
};

/// A device may allow only 4096 allocations, so small buffers are laid one after another in blocks.
/// A block lasts as long as any buffer in it.
class vulkan_blocks {
public:
  result<vulkan_lease> take(const vulkan_device& on, const VkMemoryRequirements& wanted,
                            bool mapped) {
    if (wanted.size > block_size / 4) {
      return allocate(on, wanted, mapped);
    }
    const std::lock_guard<std::mutex> lock{mutex_};
    open_block& open = open_[mapped ? 1 : 0];
    VkDeviceSize offset = (open.used + wanted.alignment - 1) / wanted.alignment * wanted.alignment;
    // Buffers of one usage all take the same types of memory.
    if (open.whole.owner.get() == nullptr || offset + wanted.size > block_size) {
      PHASEBLIT_TRY(assign(
          open.whole, allocate(on, {block_size, wanted.alignment, wanted.memoryTypeBits}, mapped)));
      offset = 0;
    }
    open.used = offset + wanted.size;
    const vulkan_memory& whole = open.whole.range;
    return vulkan_lease{
        {whole.memory, offset, mapped ? static_cast<std::byte*>(whole.mapped) + offset : nullptr},
        open.whole.owner};
  }

private:
  static constexpr VkDeviceSize block_size = VkDeviceSize{1} << 20;

  struct open_block {
    vulkan_lease whole;
    VkDeviceSize used = 0;
  };

  /// The device's own memory, if any of it will do.
  static result<vulkan_lease> allocate(const vulkan_device& on, const VkMemoryRequirements& wanted,
                                       bool mapped) {
    const VkMemoryPropertyFlags needed = mapped ? mappable_memory : 0;
    VkPhysicalDeviceMemoryProperties kinds;
    vkGetPhysicalDeviceMemoryProperties(on.physical, &kinds);
    vulkan_handle<VkDeviceMemory> memory;
    status made{status_code::unsupported_device,
                "the Vulkan device has no memory of the kind that is needed"};
    for (const VkMemoryPropertyFlags flags :
         {needed | VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, needed}) {
      for (std::uint32_t i = 0; !made && i < kinds.memoryTypeCount; ++i) {
        if ((wanted.memoryTypeBits >> i & 1) != 0 &&
            (kinds.memoryTypes[i].propertyFlags & flags) == flags) {
          made = memory.create(on, vkAllocateMemory,
                               {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, wanted.size, i},
                               vkFreeMemory);
        }
      }
    }
    PHASEBLIT_TRY(made);
    vulkan_lease lease{{*memory}, shared::make(std::move(memory), on.memory)};
    PHASEBLIT_REQUIRE(lease.owner.get() != nullptr, no_memory);
    if (mapped) {
      PHASEBLIT_TRY(check_vulkan(
          vkMapMemory(on.device, lease.range.memory, 0, VK_WHOLE_SIZE, 0, &lease.range.mapped)));
    }
    return lease;
  }

  std::mutex mutex_;
  std::array<open_block, 2> open_;
};

/// A range from the caller's allocator.
class borrowed_memory {
public:
  borrowed_memory(const vulkan_allocator& lender, const vulkan_memory& range)
      : lender_(lender), range_(range) {}
  borrowed_memory(borrowed_memory&& other) noexcept
      : lender_(std::exchange(other.lender_, {})), range_(other.range_) {}
  borrowed_memory& operator=(borrowed_memory&&) = delete;
  ~borrowed_memory() {
    if (lender_.deallocate != nullptr) {
      lender_.deallocate(lender_.context, range_);
    }
  }

  static result<vulkan_lease> take(const vulkan_device& on, const VkMemoryRequirements& wanted,
                                   bool mapped) {
    const vulkan_allocator& lender = on.device_memory;
    vulkan_memory range;
    PHASEBLIT_TRY(
        check_vulkan(lender.allocate(lender.context, wanted, mapped ? mappable_memory : 0, range)));
    const vulkan_lease lease{range, shared::make(borrowed_memory{lender, range}, on.memory)};
    PHASEBLIT_REQUIRE(lease.owner.get() != nullptr, no_memory);
    PHASEBLIT_REQUIRE(!mapped || range.mapped != nullptr,
                      "device_memory gave HOST_VISIBLE memory that is not mapped");
    return lease;
  }

private:
  vulkan_allocator lender_;
  vulkan_memory range_;
};

struct vulkan_buffer {
  vulkan_lease memory;
  vulkan_handle<VkBuffer> handle;

  status create(const vulkan_device& on, vulkan_blocks& blocks, std::size_t size, bool mapped) {
    auto info = vulkan_info<VkBufferCreateInfo>(VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO);
    info.size = size;
    info.usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT;
    PHASEBLIT_TRY(handle.create(on, vkCreateBuffer, info, vkDestroyBuffer));
    VkMemoryRequirements wanted;
    vkGetBufferMemoryRequirements(on.device, *handle, &wanted);
    PHASEBLIT_TRY(assign(memory, on.device_memory.allocate != nullptr
                                     ? borrowed_memory::take(on, wanted, mapped)
                                     : blocks.take(on, wanted, mapped)));
    return check_vulkan(
        vkBindBufferMemory(on.device, *handle, memory.range.memory, memory.range.offset));
  }
};

} // namespace phaseblit::detail
