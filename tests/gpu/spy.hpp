// Watches this program's calls to Vulkan, and can make the device seem to lack things.
#pragma once

#include <phaseblit/detail/gpu/variant.hpp>

#include <vulkan/vulkan_core.h>

#include <cstddef>
#include <cstdint>
#include <vector>

struct vulkan_spy {
  /// The pipeline of each dispatch.
  std::vector<phaseblit::detail::gpu_variant> dispatched = {};
  /// In one dispatch.
  std::size_t most_groups = 0;
  std::size_t barriers = 0;
  std::size_t allocations = 0;
  std::size_t last_buffer_size = 0;
  std::size_t pipelines = 0;
  VkPipelineCache cache{};

  /// A format that seems to need naming in a shader that writes it.
  VkFormat needs_name = VK_FORMAT_UNDEFINED;
  /// Whether it seems to say that of no format, as before Vulkan 1.3.
  bool has_old_features = false;
  /// Whether it seems to bind only 4 storage images, and storage buffers of 256 KB.
  bool has_low_limits = false;
};

inline vulkan_spy vulkan_calls;
