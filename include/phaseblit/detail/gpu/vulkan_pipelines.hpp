// The compute pipelines, which every job on a device shares.
#pragma once

#include "../../gpu/plan.hpp"
#include "../../gpu/vulkan_types.hpp"
#include "vulkan_handles.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace phaseblit::detail {

/// Push, in blit.comp.
struct vulkan_push {
  enum stage_number : std::uint32_t { plain, count, histogram, choose, rescale };

  gpu_constants blit;
  stage_number stage;
  /// Where the plan's table, and its gpu_coverage, start in the buffer of words.
  std::uint32_t table;
  std::uint32_t coverage;
};

/// By binding: the source, the destination, the tables and the counters.
inline constexpr std::array vulkan_bindings{
    VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
    VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER};

struct vulkan_pipelines {
  vulkan_device on;
  std::size_t largest_buffer = 0;
  std::size_t most_iterations = gpu_options{}.most_iterations;
  vulkan_handle<VkDescriptorSetLayout> set_layout = {};
  vulkan_handle<VkPipelineLayout> layout = {};
  /// By VkImageType.
  std::array<vulkan_handle<VkPipeline>, 3> pipelines{};

  status create() {
    PHASEBLIT_REQUIRE(on.physical != nullptr && on.device != nullptr, status_code::null_data,
                      "the Vulkan device is null");
    PHASEBLIT_REQUIRE(
        on.enabled.shaderStorageImageWriteWithoutFormat != 0, status_code::unsupported_device,
        "the Vulkan device lacks shaderStorageImageWriteWithoutFormat, or was made without it");
    PHASEBLIT_REQUIRE(on.shared_memory >= 4096, status_code::invalid_option,
                      "shared_memory is below 4096 bytes");
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(on.physical, &properties);
    on.shared_memory =
        (std::min<std::size_t>)(on.shared_memory, properties.limits.maxComputeSharedMemorySize);
    largest_buffer = properties.limits.maxStorageBufferRange;
    // Mesa's software device ends a shader's loops after so many turns, and says nothing.
    most_iterations =
        std::string_view{properties.deviceName}.starts_with("llvmpipe") ? 65535 : most_iterations;
    PHASEBLIT_TRY(create_layouts());
    for (std::size_t i = 0; i < pipelines.size(); ++i) {
      if (!on.shaders[i].empty()) {
        PHASEBLIT_TRY(create_pipeline(on.shaders[i], pipelines[i]));
      }
    }
    return {};
  }

private:
  status create_layouts() {
    std::array<VkDescriptorSetLayoutBinding, vulkan_bindings.size()> bindings;
    for (std::uint32_t i = 0; i < bindings.size(); ++i) {
      bindings[i] = {i, vulkan_bindings[i], 1, VK_SHADER_STAGE_COMPUTE_BIT, nullptr};
    }
    const VkPushConstantRange range{VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(vulkan_push)};
    PHASEBLIT_TRY(set_layout.create(on.device, vkCreateDescriptorSetLayout,
                                    {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr,
                                     0, bindings.size(), bindings.data()},
                                    vkDestroyDescriptorSetLayout));
    return layout.create(
        on.device, vkCreatePipelineLayout,
        {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &*set_layout, 1, &range},
        vkDestroyPipelineLayout);
  }

  status create_pipeline(std::span<const std::uint32_t> code,
                         vulkan_handle<VkPipeline>& pipeline) const {
    vulkan_handle<VkShaderModule> shader;
    PHASEBLIT_REQUIRE(code[0] == 0x07230203, status_code::invalid_option, "a shader is not SPIR-V");
    PHASEBLIT_TRY(shader.create(
        on.device, vkCreateShaderModule,
        {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, code.size_bytes(), code.data()},
        vkDestroyShaderModule));
    const auto texels = static_cast<std::int32_t>(shared_texels_in(on.shared_memory));
    const VkSpecializationMapEntry entry{0, 0, sizeof texels};
    const VkSpecializationInfo constants{1, &entry, sizeof texels, &texels};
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
    return check_vulkan(vkCreateComputePipelines(on.device, {}, 1, &info, nullptr,
                                                 pipeline.receive(on.device, vkDestroyPipeline)));
  }
};

} // namespace phaseblit::detail
