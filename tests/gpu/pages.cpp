// pages.glsl, against samples of the plain chain.
#include "support/images.hpp"
#include "vulkan/context.hpp"

#include <cmath>
#include <cstring>

namespace {

const std::vector<std::uint32_t> pages_shader{
#include "pages.inc"
};

/// Runs the shader once for each of `count` queries, and returns what it leaves in the buffer.
std::vector<std::uint32_t> run_pages_shader(std::vector<std::uint32_t> words,
                                            const std::array<std::uint32_t, 6>& parts,
                                            std::uint32_t count) {
  using pb::detail::vulkan_info;
  const vulkan_context context;
  VkDevice device = context.device.device;
  pb::detail::vulkan_buffer buffer;
  require_ok(buffer.create(context.device.physical, device, 4 * words.size(), true));
  std::memcpy(buffer.bytes, words.data(), 4 * words.size());

  const VkDescriptorSetLayoutBinding binding{0, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1,
                                             VK_SHADER_STAGE_COMPUTE_BIT, nullptr};
  const VkPushConstantRange range{VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof parts};
  const VkDescriptorPoolSize room{binding.descriptorType, 1};
  VkDescriptorSetLayout set_layout{};
  VkPipelineLayout layout{};
  VkShaderModule shader{};
  VkDescriptorPool pool{};
  const std::array owned{
      context.create(
          vkCreateDescriptorSetLayout,
          VkDescriptorSetLayoutCreateInfo{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                          nullptr, 0, 1, &binding},
          vkDestroyDescriptorSetLayout, set_layout),
      context.create(vkCreatePipelineLayout,
                     VkPipelineLayoutCreateInfo{VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                                nullptr, 0, 1, &set_layout, 1, &range},
                     vkDestroyPipelineLayout, layout),
      context.create(vkCreateShaderModule,
                     VkShaderModuleCreateInfo{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr,
                                              0, 4 * pages_shader.size(), pages_shader.data()},
                     vkDestroyShaderModule, shader),
      context.create(vkCreateDescriptorPool,
                     VkDescriptorPoolCreateInfo{VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                                nullptr, 0, 1, 1, &room},
                     vkDestroyDescriptorPool, pool)};
  auto info =
      vulkan_info<VkComputePipelineCreateInfo>(VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO);
  info.stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                nullptr,
                0,
                VK_SHADER_STAGE_COMPUTE_BIT,
                shader,
                "main",
                nullptr};
  info.layout = layout;
  pb::detail::vulkan_handle<VkPipeline> pipeline;
  expect(vkCreateComputePipelines(device, {}, 1, &info, nullptr,
                                  pipeline.receive(device, vkDestroyPipeline)));

  VkDescriptorSet set{};
  const VkDescriptorSetAllocateInfo wanted{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr,
                                           pool, 1, &set_layout};
  expect(vkAllocateDescriptorSets(device, &wanted, &set));
  const VkDescriptorBufferInfo whole{*buffer.handle, 0, VK_WHOLE_SIZE};
  const VkWriteDescriptorSet write{VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                   nullptr,
                                   set,
                                   0,
                                   0,
                                   1,
                                   binding.descriptorType,
                                   nullptr,
                                   &whole,
                                   nullptr};
  vkUpdateDescriptorSets(device, 1, &write, 0, nullptr);
  context.run([&](VkCommandBuffer commands) {
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, *pipeline);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &set, 0,
                            nullptr);
    vkCmdPushConstants(commands, layout, range.stageFlags, 0, range.size, parts.data());
    vkCmdDispatch(commands, count, 1, 1);
    full_barrier(commands);
  });
  std::memcpy(words.data(), buffer.bytes, 4 * words.size());
  return words;
}

} // namespace

TEST_CASE("the shader's trilinear samples through the pages are those of the plain chain") {
  const pb::page_layout layout{16, 3};
  const pb::mip_options options{.edge = pb::edge_mode::repeat};
  pb::page_table table = *pb::make_page_table(16, layout);
  std::vector<std::uint32_t> words;
  const auto append = [&](const void* from, std::size_t count) {
    words.resize(words.size() + count);
    std::memcpy(&words[words.size() - count], from, 4 * count);
    return static_cast<std::uint32_t>(words.size() - count);
  };
  std::vector<float> queries;
  std::vector<pb::colour> expected;
  dice random{1};
  // Widths are powers of two, so that both sides choose the same blend of levels.
  for (const pb::extent size : {pb::extent{16, 5}, pb::extent{128, 77}, pb::extent{64, 40}}) {
    const pb::mip_chain chain =
        mipmapped(make_noise(size, independent_rgba8, 1), pb::kaiser{}, options);
    const pb::page_set set = *pb::cut_into_pages(chain, layout, options);
    const auto number = static_cast<double>(*table.add(set));
    append(set.pages().data(), set.pages().depth() * 22 * 22);
    const pb::sampler plain = *pb::make_sampler(chain, pb::tent{}, {.edge = options.edge});
    for (int i = 0; i < 500; ++i) {
      const pb::point uv{3 * random.unit() - 1, 3 * random.unit() - 1};
      const double step = std::exp2(1 - 9 * random.unit());
      for (const double value : {number, uv.x, uv.y, step}) {
        queries.push_back(static_cast<float>(value));
      }
      expected.push_back(plain.trilinear(uv, {step, 0}, {}));
    }
  }
  const std::uint32_t entries = append(table.entries(0).data(), 256);
  for (std::size_t level = 1; level < table.levels(); ++level) {
    append(table.entries(level).data(), table.entries(level).size());
  }
  const std::uint32_t records = append(table.records().data(), table.records().size());
  const std::uint32_t first = append(queries.data(), queries.size());
  words = run_pages_shader(words, {records, entries, 16, 0, 22, first},
                           static_cast<std::uint32_t>(expected.size()));
  check_near(samples_of({&words[first], expected.size(), pb::formats::rgba32f}),
             samples_of({expected.data(), expected.size(), pb::formats::rgba32f}), 1e-4);
}
