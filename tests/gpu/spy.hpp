// Watches this program's calls to Vulkan, and can make the device seem to lack things.
#pragma once

#include <vulkan/vulkan_core.h>

#include <cstddef>
#include <cstdint>
#include <vector>

struct vulkan_spy {
  std::size_t dispatches = 0;
  /// In one dispatch.
  std::size_t most_groups = 0;
  std::size_t barriers = 0;
  std::size_t allocations = 0;
  /// Of each pipeline.
  std::vector<std::size_t> shared_bytes = {};
  VkPipelineCache cache{};

  /// A format that seems to need naming in a shader that writes it.
  VkFormat needs_name = VK_FORMAT_UNDEFINED;
  /// Whether it seems to bind only 4 storage images, and storage buffers of 256 KB.
  bool has_low_limits = false;
};

inline vulkan_spy vulkan_calls;
