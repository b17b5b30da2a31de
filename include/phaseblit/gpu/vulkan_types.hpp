// What the caller says of its device and its images.
#pragma once

#include "../core/allocator.hpp"
#include "../core/extent.hpp"
#include "../image/colour.hpp"
#include "../image/dither.hpp"
#include "../image/edge.hpp"
#include "../image/format.hpp"
#include "../image/swizzle.hpp"

#include <vulkan/vulkan_core.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace phaseblit {

/// blit.comp as SPIR-V, for 1, 2 and 3 dimensions. Those that are not needed may be empty.
using vulkan_shaders = std::array<std::span<const std::uint32_t>, 3>;

/// A range of device memory, for one buffer.
struct vulkan_memory {
  VkDeviceMemory memory{};
  VkDeviceSize offset = 0;
  /// Its first byte. It is needed only of memory that was asked to be HOST_VISIBLE.
  void* mapped = nullptr;
  /// For the allocator's own use.
  void* tag = nullptr;
};

/// The caller's source of device memory. Any thread that plans or destroys a job may call it.
struct vulkan_allocator {
  /// The memory's type has all the `needed` properties, and is best DEVICE_LOCAL too.
  VkResult (*allocate)(void* context, const VkMemoryRequirements& wanted,
                       VkMemoryPropertyFlags needed, vulkan_memory& made) = nullptr;
  void (*deallocate)(void* context, const vulkan_memory& made) = nullptr;
  void* context = nullptr;
};

/// The caller's device. The library destroys none of it, and all must outlive the blitter's jobs.
struct vulkan_device {
  VkPhysicalDevice physical{};
  VkDevice device{};
  /// What the device was made with. It needs shaderStorageImageWriteWithoutFormat.
  VkPhysicalDeviceFeatures enabled{};
  vulkan_shaders shaders{};
  /// The most bytes that a workgroup may use. More than the default gains nothing.
  std::size_t shared_memory = 16384;
  allocator memory = {};
  /// Without it, small jobs share blocks of a megabyte.
  vulkan_allocator device_memory = {};
  /// It must not be EXTERNALLY_SYNCHRONIZED, unless nothing else uses it while jobs are planned.
  VkPipelineCache pipeline_cache{};
  const VkAllocationCallbacks* callbacks = nullptr;
};

/// One level of the caller's image.
struct vulkan_image {
  VkImage image{};
  /// What it was made with. A source needs SAMPLED usage, and a destination STORAGE; an sRGB
  /// destination also needs the flags MUTABLE_FORMAT and EXTENDED_USAGE. Planning reads the `pNext`
  /// of a mutable image, for its list of formats.
  VkImageCreateInfo info{};
  alpha_mode alpha = alpha_mode::straight;
  /// The level that is read or written. A chain starts from it.
  std::uint32_t level = 0;
  /// Of a blit's source. Whatever is written must be in GENERAL, and so must all of a chain.
  VkImageLayout layout = VK_IMAGE_LAYOUT_GENERAL;
  /// The curve of its colour. It has no effect if the format is sRGB.
  transfer_curve curve = transfer_curve::linear;
  /// The layers that are read or written.
  std::uint32_t first_layer = 0;
  std::uint32_t layers = VK_REMAINING_ARRAY_LAYERS;
};

/// As edge_modes. An axis that is left unset is clamped in a blit, and mirrored in a chain.
struct vulkan_edges {
  std::optional<edge_mode> x;
  std::optional<edge_mode> y;
  std::optional<edge_mode> z;

  constexpr vulkan_edges() = default;
  constexpr vulkan_edges(edge_modes each) : x(each.x), y(each.y), z(each.z) {}
  constexpr vulkan_edges(edge_mode all) : x(all), y(all), z(all) {}
  constexpr vulkan_edges(edge_mode along_x, edge_mode along_y, edge_mode along_z = edge_mode::clamp)
      : x(along_x), y(along_y), z(along_z) {}

  [[nodiscard]] constexpr edge_modes value_or(edge_mode unset) const {
    return {x.value_or(unset), y.value_or(unset), z.value_or(unset)};
  }
  constexpr operator edge_modes() const { return value_or(edge_mode::clamp); }
};

/// Those that mip_options or blit_options has too mean the same here.
struct vulkan_options {
  vulkan_edges edge = {};
  colour border = {};
  std::optional<float> alpha_coverage = std::nullopt;
  bool from_base = false;
  /// Filters each level of a chain from the floats of the one above, as the CPU does. The job may
  /// then hold 16 bytes for each texel that it writes. Turned off, a level reads the one above as
  /// it was stored, unless there is coverage or dither.
  bool unrounded = true;
  dither_mode dither = dither_mode::none;
  /// These two are for blits, since a chain leaves its first level as it is.
  std::optional<window> source = std::nullopt;
  phaseblit::swizzle swizzle = {};
  /// For a chain of floats.
  bool skip_non_finite = true;
};

} // namespace phaseblit
