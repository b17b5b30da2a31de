// Blits and mip chains, recorded into the caller's command buffers. phaseblit.hpp does not include
// this. With a loader such as volk, include that first.
#pragma once

#include "../detail/base/linkage.hpp"

PHASEBLIT_BEGIN_HEADERS

#include "../detail/gpu/vulkan_steps.hpp"
#include "vulkan_types.hpp"

#include <cstddef>
#include <utility>

namespace phaseblit {

/// The dispatches for particular images. Keep it, and the images, until its commands have finished.
/// Copies share it.
class vulkan_job {
public:
  explicit vulkan_job(detail::shared steps) : steps_(std::move(steps)) {}

  /// It may be recorded any number of times. The barriers before and after are the caller's: it
  /// reads and writes in the compute stage. It leaves its own compute pipeline and set 0 bound.
  void record(VkCommandBuffer commands) const {
    if (const auto* steps = steps_.get<detail::vulkan_steps>()) {
      steps->record(commands);
    }
  }

private:
  detail::shared steps_;
};

/// The pipelines for one device, which must outlive it and its jobs. Any number of threads may plan
/// with it at once.
class vulkan_blitter {
public:
  explicit vulkan_blitter(detail::shared pipelines) : pipelines_(std::move(pipelines)) {}

  /// From one level to another, in every layer. Without coverage it is one dispatch.
  [[nodiscard]] result<vulkan_job> plan_blit(const vulkan_image& source,
                                             const vulkan_image& destination, const filter& with,
                                             const vulkan_options& options = {}) const {
    if (source.image != VkImage{} && source.image == destination.image &&
        source.level == destination.level) {
      return status{status_code::overlap,
                    "the source and the destination are the same level of one image"};
    }
    return plan(source, destination, 1, with, options);
  }

  /// Every level below `image.level`. The faces of a cube are filtered apart, like any layers.
  [[nodiscard]] result<vulkan_job> plan_mipmaps(vulkan_image image, const filter& with,
                                                const vulkan_options& options = {}) const {
    if (image.level >= image.info.mipLevels || image.info.mipLevels > 32) {
      return status{status_code::invalid_option, "the Vulkan image lacks that level"};
    }
    image.layout = VK_IMAGE_LAYOUT_GENERAL;
    vulkan_image below = image;
    ++below.level;
    return plan(image, below, image.info.mipLevels - below.level, with, options);
  }

private:
  [[nodiscard]] result<vulkan_job> plan(const vulkan_image& from, const vulkan_image& to,
                                        std::size_t levels, const filter& with,
                                        const vulkan_options& options) const {
    const auto* common = pipelines_.get<detail::vulkan_pipelines>();
    if (common == nullptr) {
      return detail::plan_moved_from;
    }
    detail::vulkan_steps steps{pipelines_};
    PHASEBLIT_TRY(steps.create(from, to, levels, with, options));
    return detail::keep<vulkan_job>(std::move(steps), common->on.memory);
  }

  detail::shared pipelines_;
};

/// Compiles the pipelines, so make it once.
inline result<vulkan_blitter> make_vulkan_blitter(const vulkan_device& device) {
  detail::vulkan_pipelines pipelines{device};
  PHASEBLIT_TRY(detail::check_allocator(device.memory));
  PHASEBLIT_TRY(pipelines.create());
  return detail::keep<vulkan_blitter>(std::move(pipelines), device.memory);
}

} // namespace phaseblit

PHASEBLIT_END_HEADERS
