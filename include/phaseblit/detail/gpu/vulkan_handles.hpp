// Vulkan objects that destroy themselves.
#pragma once

#include "../../core/status.hpp"
#include "../../gpu/vulkan_types.hpp"
#include "../base/failures.hpp"

#include <vulkan/vulkan_core.h>

#include <concepts>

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
  /// Takes over what `on` made.
  vulkan_handle(const vulkan_device& on, Handle made, destroyer destroy)
      : device_(on.device), callbacks_(on.callbacks), handle_(made), destroy_(destroy) {}
  vulkan_handle(vulkan_handle&& other) noexcept { *this = std::move(other); }
  vulkan_handle& operator=(vulkan_handle&& other) noexcept {
    std::swap(device_, other.device_);
    std::swap(callbacks_, other.callbacks_);
    std::swap(handle_, other.handle_);
    std::swap(destroy_, other.destroy_);
    return *this;
  }
  ~vulkan_handle() {
    if (handle_ != Handle{}) {
      destroy_(device_, handle_, callbacks_);
    }
  }

  /// With one of the many functions that take the same arguments.
  template <vulkan_structure Info>
  status create(const vulkan_device& on,
                VkResult(VKAPI_PTR* make)(VkDevice, const Info*, const VkAllocationCallbacks*,
                                          Handle*),
                const Info& info, destroyer destroy) {
    Handle made{};
    PHASEBLIT_TRY(check_vulkan(make(on.device, &info, on.callbacks, &made)));
    *this = {on, made, destroy};
    return {};
  }

  const Handle& operator*() const { return handle_; }

private:
  VkDevice device_{};
  const VkAllocationCallbacks* callbacks_ = nullptr;
  Handle handle_{};
  destroyer destroy_ = nullptr;
};

} // namespace phaseblit::detail
