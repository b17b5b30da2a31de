// Blits and mip chains, recorded into the caller's command buffers. phaseblit.hpp does not include
// this. With a loader such as volk, include that first.
#pragma once

#include "../detail/base/linkage.hpp"

PHASEBLIT_BEGIN_HEADERS

#include "../detail/gpu/vulkan_steps.hpp"
#include "../texture/mip_options.hpp"
#include "vulkan_types.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

namespace phaseblit {

class vulkan_job;

/// Records the jobs side by side, so that they share their barriers: all take about as many as the
/// longest alone. None may write what another reads or writes. Otherwise it is as
/// vulkan_job::record.
inline void record_together(VkCommandBuffer commands, std::span<const vulkan_job> jobs);

/// The dispatches for particular images. Keep it, and the images, until its commands have finished.
/// Copies share it.
class vulkan_job {
public:
  explicit vulkan_job(detail::shared steps) : steps_(std::move(steps)) {}

  /// It may be recorded any number of times. The barriers before and after are the caller's: it
  /// reads and writes in the compute stage. It leaves its own compute pipeline and set 0 bound.
  void record(VkCommandBuffer commands) const { record_together(commands, {this, 1}); }

private:
  friend void record_together(VkCommandBuffer commands, std::span<const vulkan_job> jobs);

  detail::shared steps_;
};

inline void record_together(VkCommandBuffer commands, std::span<const vulkan_job> jobs) {
  using detail::vulkan_steps;
  const auto true_of_any = [&](const auto& visit) {
    bool found = false;
    for (const vulkan_job& job : jobs) {
      const auto* steps = job.steps_.get<vulkan_steps>();
      found = (steps != nullptr && visit(*steps)) || found;
    }
    return found;
  };
  if (true_of_any([](const vulkan_steps& steps) { return steps.has_own_state(); })) {
    detail::record_barrier(commands);
  }
  if (true_of_any([&](const vulkan_steps& steps) { return steps.clear_counters(commands); })) {
    detail::record_barrier(commands);
  }
  VkPipeline bound{};
  for (std::size_t wave = 0; true_of_any(
           [&](const vulkan_steps& steps) { return steps.record_wave(commands, wave, bound); });
       ++wave) {
    detail::record_barrier(commands);
  }
}

/// The pipelines for one device, which must outlive it and its jobs. Any number of threads may plan
/// with it at once.
class vulkan_blitter {
public:
  explicit vulkan_blitter(detail::shared pipelines) : pipelines_(std::move(pipelines)) {}

  /// From one level to another, layer by layer. It is one dispatch, but for coverage or a large
  /// reduction.
  [[nodiscard]] result<vulkan_job> plan_blit(const vulkan_image& source,
                                             const vulkan_image& destination, const filter& with,
                                             vulkan_options options = {}) const {
    const bool shares_layers = (std::max)(source.first_layer, destination.first_layer) <
                               (std::min)(source.first_layer + detail::layers_of(source),
                                          destination.first_layer + detail::layers_of(destination));
    if (source.image != VkImage{} && source.image == destination.image &&
        source.level == destination.level && shares_layers) {
      return status{status_code::overlap,
                    "the source and the destination are the same level of one image"};
    }
    options.skip_non_finite = false;
    return plan(source, destination, 1, with, options);
  }

  /// With `smooth_area()` if the source is floats, PQ or HLG, and otherwise
  /// `defringed(catmull_rom{})`.
  [[nodiscard]] result<vulkan_job> plan_blit(const vulkan_image& source,
                                             const vulkan_image& destination,
                                             const vulkan_options& options = {}) const {
    return plan_blit(
        source, destination,
        detail::default_gpu_filter(detail::format_in(source).value_or(format{}), catmull_rom{}),
        options);
  }

  /// Every level below `image.level`. The faces of a cube are filtered apart, like any layers.
  [[nodiscard]] result<vulkan_job> plan_mipmaps(vulkan_image image, const filter& with,
                                                vulkan_options options = {}) const {
    if (image.level >= image.info.mipLevels || image.info.mipLevels > 32) {
      return status{status_code::invalid_option, "the Vulkan image lacks that level"};
    }
    if (options.source || options.swizzle != swizzle{}) {
      return status{
          status_code::invalid_option,
          "a source window or a swizzle is for a blit: a chain leaves its first level as it is"};
    }
    options.edge = options.edge.value_or(mip_options{}.edge.x);
    image.layout = VK_IMAGE_LAYOUT_GENERAL;
    vulkan_image below = image;
    ++below.level;
    return plan(image, below, image.info.mipLevels - below.level, with, options);
  }

  /// With `smooth_area()` if the image is floats, PQ or HLG, and otherwise `defringed(kaiser{})`.
  [[nodiscard]] result<vulkan_job> plan_mipmaps(const vulkan_image& image,
                                                const vulkan_options& options = {}) const {
    return plan_mipmaps(
        image, detail::default_gpu_filter(detail::format_in(image).value_or(format{}), kaiser{}),
        options);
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

/// It keeps the pipelines that its jobs compile, so make it once.
inline result<vulkan_blitter> make_vulkan_blitter(const vulkan_device& device) {
  detail::vulkan_pipelines pipelines;
  PHASEBLIT_TRY(detail::check_allocator(device.memory));
  PHASEBLIT_TRY(pipelines.create(device));
  return detail::keep<vulkan_blitter>(std::move(pipelines), device.memory);
}

} // namespace phaseblit

PHASEBLIT_END_HEADERS
