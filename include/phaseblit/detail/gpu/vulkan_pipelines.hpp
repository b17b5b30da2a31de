// The compute pipelines and the blocks of memory, which every job on a device shares.
#pragma once

#include "schedule.hpp"
#include "shader_version.hpp"
#include "vulkan_buffers.hpp"
#include "vulkan_dead_calls.hpp"

#include <algorithm>
#include <array>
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

struct known_pipeline {
  VkImageType type{};
  gpu_variant variant = {};
  vulkan_handle<VkPipeline> handle = {};
};

class vulkan_pipelines {
public:
  status create(const vulkan_device& device) {
    on = device;
    PHASEBLIT_REQUIRE(on.physical != nullptr && on.device != nullptr, status_code::null_data,
                      "the Vulkan device is null");
    PHASEBLIT_REQUIRE(
        on.enabled.shaderStorageImageWriteWithoutFormat != 0, status_code::unsupported_device,
        "the Vulkan device lacks shaderStorageImageWriteWithoutFormat, or was made without it");
    PHASEBLIT_REQUIRE(on.shared_memory >= 4096, "shared_memory is below 4096 bytes");
    PHASEBLIT_REQUIRE((on.device_memory.allocate == nullptr) ==
                          (on.device_memory.deallocate == nullptr),
                      "device_memory lacks one of its two functions");
    PHASEBLIT_TRY(changing_.allocate(1, on.memory));
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(on.physical, &properties);
    on.shared_memory = (std::min)(on.shared_memory, vulkan_device{}.shared_memory);
    largest_buffer = properties.limits.maxStorageBufferRange;
    levels_at_once =
        (std::min<std::uint32_t>)(most_levels_at_once,
                                  properties.limits.maxPerStageDescriptorStorageImages);
    // Mesa's software device ends a shader's loops after so many turns, and says nothing.
    most_iterations = std::string_view{properties.deviceName}.starts_with("llvmpipe")
                          ? 65535
                          : std::size_t{1} << 24;
    for (std::uint32_t i = 0; i < code_.size(); ++i) {
      if (!on.shaders[i].empty()) {
        PHASEBLIT_TRY(check_shader(on.shaders[i], i + 1));
        PHASEBLIT_TRY(code_[i].allocate(on.shaders[i].size(), on.memory));
        std::copy(on.shaders[i].begin(), on.shaders[i].end(), code_[i].begin());
      }
    }
    return create_layouts();
  }

  /// It is compiled when it is first needed, and then kept for every job.
  [[nodiscard]] result<VkPipeline> pipeline(VkImageType type, gpu_variant variant) const {
    PHASEBLIT_REQUIRE(!code_[type].empty(),
                      "no shader was given for images of that many dimensions");
    variant.levels_at_once = levels_at_once;
    changing_state& state = changing_[0];
    const std::lock_guard<std::mutex> lock{state.mutex};
    for (const known_pipeline& each : state.pipelines) {
      if (each.type == type && each.variant == variant) {
        return VkPipeline{*each.handle};
      }
    }
    buffer<known_pipeline> more;
    PHASEBLIT_TRY(more.allocate(state.pipelines.size() + 1, on.memory));
    more[0] = {type, variant};
    PHASEBLIT_TRY(create_pipeline(more[0]));
    std::move(state.pipelines.begin(), state.pipelines.end(), more.begin() + 1);
    state.pipelines = std::move(more);
    return VkPipeline{*state.pipelines[0].handle};
  }

  [[nodiscard]] vulkan_blocks& blocks() const { return changing_[0].blocks; }
  [[nodiscard]] std::uint32_t descriptors_at(std::uint32_t binding) const {
    return vulkan_bindings[binding] == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE ? levels_at_once : 1;
  }

  vulkan_device on;
  std::size_t largest_buffer = 0;
  std::size_t most_iterations = 0;
  std::uint32_t levels_at_once = 1;
  vulkan_handle<VkDescriptorSetLayout> set_layout;
  vulkan_handle<VkPipelineLayout> layout;

private:
  struct changing_state {
    std::mutex mutex;
    buffer<known_pipeline> pipelines;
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

  status create_pipeline(known_pipeline& wanted) const {
    constexpr std::uint32_t own = gpu_variant::own_constants;
    std::array<VkSpecializationMapEntry, sizeof(gpu_variant) / 4> entries;
    for (std::uint32_t i = 0; i < entries.size(); ++i) {
      entries[i] = {i < own ? i : i - own + gpu_choices::first_id, 4 * i, 4};
    }
    const VkSpecializationInfo constants{entries.size(), entries.data(), sizeof wanted.variant,
                                         &wanted.variant};
    dead_call_remover remover{constants};
    const result<std::span<const std::uint32_t>> code = remover.run(code_[wanted.type], on.memory);
    vulkan_handle<VkShaderModule> shader;
    PHASEBLIT_TRY(code ? create_module(*code, shader) : code.status());
    auto info =
        vulkan_info<VkComputePipelineCreateInfo>(VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO);
    info.stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                  nullptr,
                  0,
                  VK_SHADER_STAGE_COMPUTE_BIT,
                  *shader,
                  "main",
                  &constants};
    info.layout = *layout;
    VkPipeline made{};
    PHASEBLIT_TRY(check_vulkan(
        vkCreateComputePipelines(on.device, on.pipeline_cache, 1, &info, on.callbacks, &made)));
    wanted.handle = {on, made, vkDestroyPipeline};
    return {};
  }

  /// By VkImageType.
  std::array<buffer<std::uint32_t>, 3> code_;
  /// It has one element, which stays in place when this object moves.
  mutable buffer<changing_state> changing_;
};

} // namespace phaseblit::detail
