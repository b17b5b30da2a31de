// Runs a compute shader that has bindings of its own, as a user's would.
#pragma once

#include "vulkan/texture.hpp"

#include <span>

/// A uniform or storage buffer that the host can read and write.
class host_buffer {
public:
  host_buffer(const vulkan_context& context, std::span<const std::byte> contents);
  /// Of zeros.
  host_buffer(const vulkan_context& context, std::size_t size)
      : host_buffer(context, std::vector<std::byte>(size)) {}

  VkBuffer handle{};
  void* bytes = nullptr;

private:
  std::shared_ptr<void> memory_;
  std::shared_ptr<void> owned_;
};

/// One of the two is set.
struct shader_binding {
  VkDescriptorType type;
  const host_buffer* buffer = nullptr;
  const device_texture* texture = nullptr;
};

inline shader_binding as_storage(const host_buffer& buffer) {
  return {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, &buffer};
}
inline shader_binding as_uniform(const host_buffer& buffer) {
  return {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, &buffer};
}

std::vector<std::uint32_t> read_spirv(const std::string& path);

class own_shader {
public:
  /// `name` is one of the shaders that the tests' CMakeLists.txt compiles.
  own_shader(const vulkan_context& context, const std::string& name,
             std::span<const pb::gpu_choice> choices = {});

  /// The bindings are numbered from 0, and have the same types at every call.
  void run(const std::vector<shader_binding>& bindings, std::array<std::uint32_t, 3> groups);

private:
  void create_pipeline(const std::vector<shader_binding>& bindings);

  const vulkan_context* context_;
  std::vector<pb::gpu_choice> choices_;
  VkShaderModule shader_{};
  VkDescriptorSetLayout set_layout_{};
  VkPipelineLayout layout_{};
  VkPipeline pipeline_{};
  VkDescriptorSet set_{};
  std::vector<std::shared_ptr<void>> owned_;
};
