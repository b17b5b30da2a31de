#include "own_shader.hpp"

#include <cstring>
#include <filesystem>
#include <fstream>

using pb::detail::vulkan_info;

host_buffer::host_buffer(const vulkan_context& context, std::span<const std::byte> contents) {
  VkDevice device = context.device.device;
  auto info = vulkan_info<VkBufferCreateInfo>(VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO);
  info.size = contents.size();
  info.usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT;
  owned_ = context.create(vkCreateBuffer, info, vkDestroyBuffer, handle);
  VkMemoryRequirements wanted;
  vkGetBufferMemoryRequirements(device, handle, &wanted);
  VkDeviceMemory place{};
  memory_ = context.allocate(wanted, pb::detail::mappable_memory, place);
  expect(vkBindBufferMemory(device, handle, place, 0));
  expect(vkMapMemory(device, place, 0, VK_WHOLE_SIZE, 0, &bytes));
  std::memcpy(bytes, contents.data(), contents.size());
}

std::vector<std::uint32_t> read_spirv(const std::string& path) {
  std::vector<std::uint32_t> words(std::filesystem::file_size(path) / 4);
  std::ifstream{path, std::ios::binary}.read(reinterpret_cast<char*>(words.data()),
                                             4 * std::ssize(words));
  return words;
}

own_shader::own_shader(const vulkan_context& context, const std::string& name,
                       std::span<const pb::gpu_choice> choices)
    : context_(&context), choices_(choices.begin(), choices.end()) {
  const std::vector<std::uint32_t> words = read_spirv(SHADER_FOLDER "/" + name + ".spv");
  owned_.push_back(context.create(
      vkCreateShaderModule,
      {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, 4 * words.size(), words.data()},
      vkDestroyShaderModule, shader_));
}

void own_shader::create_pipeline(const std::vector<shader_binding>& bindings) {
  VkDevice device = context_->device.device;
  const auto count = static_cast<std::uint32_t>(bindings.size());
  std::vector<VkDescriptorSetLayoutBinding> places;
  std::vector<VkDescriptorPoolSize> room;
  for (std::uint32_t i = 0; i < count; ++i) {
    places.push_back({i, bindings[i].type, 1, VK_SHADER_STAGE_COMPUTE_BIT, nullptr});
    room.push_back({bindings[i].type, 1});
  }
  VkDescriptorPool pool{};
  owned_.push_back(context_->create(
      vkCreateDescriptorSetLayout,
      {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr, 0, count, places.data()},
      vkDestroyDescriptorSetLayout, set_layout_));
  owned_.push_back(context_->create(
      vkCreatePipelineLayout,
      {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &set_layout_, 0, nullptr},
      vkDestroyPipelineLayout, layout_));
  owned_.push_back(context_->create(
      vkCreateDescriptorPool,
      {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, 0, 1, count, room.data()},
      vkDestroyDescriptorPool, pool));
  const VkDescriptorSetAllocateInfo wanted{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr,
                                           pool, 1, &set_layout_};
  expect(vkAllocateDescriptorSets(device, &wanted, &set_));

  std::vector<VkSpecializationMapEntry> entries;
  std::vector<std::int32_t> values;
  for (const pb::gpu_choice& each : choices_) {
    entries.push_back({each.id, static_cast<std::uint32_t>(4 * values.size()), 4});
    values.push_back(each.value);
  }
  const VkSpecializationInfo constants{static_cast<std::uint32_t>(entries.size()), entries.data(),
                                       4 * values.size(), values.data()};
  auto info =
      vulkan_info<VkComputePipelineCreateInfo>(VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO);
  info.stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                nullptr,
                0,
                VK_SHADER_STAGE_COMPUTE_BIT,
                shader_,
                "main",
                &constants};
  info.layout = layout_;
  expect(vkCreateComputePipelines(device, {}, 1, &info, nullptr, &pipeline_));
  owned_.emplace_back(
      nullptr, [device, made = pipeline_](void*) { vkDestroyPipeline(device, made, nullptr); });
}

void own_shader::run(const std::vector<shader_binding>& bindings,
                     std::array<std::uint32_t, 3> groups) {
  if (pipeline_ == VkPipeline{}) {
    create_pipeline(bindings);
  }
  std::vector<pb::detail::vulkan_level> views(bindings.size());
  for (std::uint32_t i = 0; i < bindings.size(); ++i) {
    const auto [type, buffer, texture] = bindings[i];
    if (texture != nullptr) {
      expect(views[i].create(context_->device, texture->image, 0,
                             type == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE));
    }
    const VkDescriptorImageInfo image{{}, *views[i].view, VK_IMAGE_LAYOUT_GENERAL};
    const VkDescriptorBufferInfo whole{buffer != nullptr ? buffer->handle : VkBuffer{}, 0,
                                       VK_WHOLE_SIZE};
    const VkWriteDescriptorSet write{VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                     nullptr,
                                     set_,
                                     i,
                                     0,
                                     1,
                                     type,
                                     &image,
                                     &whole,
                                     nullptr};
    vkUpdateDescriptorSets(context_->device.device, 1, &write, 0, nullptr);
  }
  context_->run([&](VkCommandBuffer commands) {
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline_);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout_, 0, 1, &set_, 0,
                            nullptr);
    vkCmdDispatch(commands, groups[0], groups[1], groups[2]);
  });
}
