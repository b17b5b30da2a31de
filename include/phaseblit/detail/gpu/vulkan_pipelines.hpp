// The compute pipelines and the blocks of memory, which every job on a device shares.
#pragma once

#include "schedule.hpp"
#include "shader_version.hpp"
#include "vulkan_buffers.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <span>
#include <string_view>

namespace phaseblit::detail {

/// By binding: the source, the destinations, the tables, the counters and scratch.
inline constexpr std::array vulkan_bindings{
    VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
    VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
    VK_DESCRIPTOR_TYPE_STORAGE_BUFFER};

class vulkan_pipelines {
public:
  status create(const vulkan_device& device) {
    on = device;
    PHASEBLIT_REQUIRE(on.physical != nullptr && on.device != nullptr, status_code::null_data,
                      "the Vulkan device is null");
    PHASEBLIT_REQUIRE(
        on.enabled.shaderStorageImageWriteWithoutFormat != 0, status_code::unsupported_device,
        "the Vulkan device lacks shaderStorageImageWriteWithoutFormat, or was made without it");
    PHASEBLIT_REQUIRE(on.shared_memory >= 4096, status_code::invalid_option,
                      "shared_memory is below 4096 bytes");
    PHASEBLIT_REQUIRE((on.device_memory.allocate == nullptr) ==
                          (on.device_memory.deallocate == nullptr),
                      status_code::invalid_option, "device_memory lacks one of its two functions");
    PHASEBLIT_TRY(changing_.allocate(1, on.memory));
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(on.physical, &properties);
    on.shared_memory =
        (std::min<std::size_t>)(on.shared_memory, properties.limits.maxComputeSharedMemorySize);
    largest_buffer = properties.limits.maxStorageBufferRange;
    levels_at_once =
        (std::min<std::uint32_t>)(most_levels_at_once,
                                  properties.limits.maxPerStageDescriptorStorageImages);
    // Mesa's software device ends a shader's loops after so many turns, and says nothing.
    most_iterations =
        std::string_view{properties.deviceName}.starts_with("llvmpipe") ? 65535 : most_iterations;
    for (std::uint32_t i = 0; i < modules_.size(); ++i) {
      if (!on.shaders[i].empty()) {
        PHASEBLIT_TRY(check_shader(on.shaders[i], i + 1));
        PHASEBLIT_TRY(create_module(on.shaders[i], modules_[i]));
      }
    }
    return create_layouts();
  }

  /// It is compiled when it is first needed. Shared memory is rounded up to a power of two, so that
  /// there are few.
  [[nodiscard]] result<VkPipeline> pipeline(VkImageType type, const gpu_dispatch& dispatch) const {
    const std::size_t shared_texels = dispatch.shared_texels;
    const bool keeps_coverage = dispatch.push.stage >= gpu_push::count;
    PHASEBLIT_ASSERT(shared_texels >= gpu_threads &&
                     shared_texels <= shared_texels_in(on.shared_memory));
    PHASEBLIT_REQUIRE(*modules_[type] != VkShaderModule{}, status_code::invalid_option,
                      "no shader was given for images of that many dimensions");
    const std::size_t room = std::bit_ceil(shared_texels + 1);
    const std::lock_guard<std::mutex> lock{changing_[0].mutex};
    vulkan_handle<VkPipeline>& found =
        changing_[0].pipelines[type][keeps_coverage ? 1 : 0][static_cast<std::size_t>(
            std::countr_zero(room / (2 * gpu_threads)))];
    if (*found == VkPipeline{}) {
      PHASEBLIT_TRY(create_pipeline(*modules_[type],
                                    shared_texels_in((std::min)(16 * room, on.shared_memory)),
                                    keeps_coverage, found));
    }
    return VkPipeline{*found};
  }

  [[nodiscard]] vulkan_blocks& blocks() const { return changing_[0].blocks; }
  [[nodiscard]] std::uint32_t descriptors_at(std::uint32_t binding) const {
    return vulkan_bindings[binding] == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE ? levels_at_once : 1;
  }

  vulkan_device on;
  std::size_t largest_buffer = 0;
  std::size_t most_iterations = gpu_options{}.most_iterations;
  std::uint32_t levels_at_once = 1;
  vulkan_handle<VkDescriptorSetLayout> set_layout;
  vulkan_handle<VkPipelineLayout> layout;

private:
  struct changing_state {
    std::mutex mutex;
    /// By VkImageType, by whether they keep coverage, and by shared memory from 4 to 64 KB.
    std::array<std::array<std::array<vulkan_handle<VkPipeline>, 5>, 2>, 3> pipelines;
    vulkan_blocks blocks;
  };

  status create_layouts() {
    std::array<VkDescriptorSetLayoutBinding, vulkan_bindings.size()> bindings;
    for (std::uint32_t i = 0; i < bindings.size(); ++i) {
      bindings[i] = {i, vulkan_bindings[i], descriptors_at(i), VK_SHADER_STAGE_COMPUTE_BIT,
                     nullptr};
    }
    const VkPushConstantRange range{VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(gpu_push)};
    PHASEBLIT_TRY(set_layout.create(on, vkCreateDescriptorSetLayout,
                                    {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr,
                                     0, bindings.size(), bindings.data()},
                                    vkDestroyDescriptorSetLayout));
    return layout.create(
        on, vkCreatePipelineLayout,
        {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &*set_layout, 1, &range},
        vkDestroyPipelineLayout);
  }

  status create_module(std::span<const std::uint32_t> code,
                       vulkan_handle<VkShaderModule>& shader) const {
    return shader.create(
        on, vkCreateShaderModule,
        {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, code.size_bytes(), code.data()},
        vkDestroyShaderModule);
  }

  status create_pipeline(VkShaderModule shader, std::size_t shared_texels, bool keeps_coverage,
                         vulkan_handle<VkPipeline>& pipeline) const {
    const std::array<std::uint32_t, 3> values{static_cast<std::uint32_t>(shared_texels),
                                              levels_at_once, keeps_coverage ? VK_TRUE : VK_FALSE};
    constexpr std::array entries{VkSpecializationMapEntry{0, 0, 4},
                                 VkSpecializationMapEntry{1, 4, 4},
                                 VkSpecializationMapEntry{2, 8, 4}};
    const VkSpecializationInfo constants{entries.size(), entries.data(), sizeof values,
                                         values.data()};
    auto info =
        vulkan_info<VkComputePipelineCreateInfo>(VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO);
    info.stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                  nullptr,
                  0,
                  VK_SHADER_STAGE_COMPUTE_BIT,
                  shader,
                  "main",
                  &constants};
    info.layout = *layout;
    VkPipeline made{};
    PHASEBLIT_TRY(check_vulkan(
        vkCreateComputePipelines(on.device, on.pipeline_cache, 1, &info, on.callbacks, &made)));
    pipeline = {on, made, vkDestroyPipeline};
    return {};
  }

  std::array<vulkan_handle<VkShaderModule>, 3> modules_;
  /// It has one element, which stays in place when this object moves.
  mutable buffer<changing_state> changing_;
};

} // namespace phaseblit::detail
