// The dispatches of a blit or a chain, and all that they bind.
#pragma once

#include "../base/shared.hpp"
#include "vulkan_level.hpp"
#include "vulkan_pipelines.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

namespace phaseblit::detail {

/// One level that is written.
struct vulkan_step {
  vulkan_level source;
  vulkan_level result;
  gpu_plan plan;
  gpu_coverage coverage{};
  /// In words: its coverage, and then its table.
  std::uint32_t start = 0;
  VkDescriptorSet set{};
};

class vulkan_steps {
public:
  explicit vulkan_steps(shared pipelines)
      : owner_(std::move(pipelines)), common_(owner_.get<vulkan_pipelines>()) {}

  /// Writes `count` levels of `to`, from its own on. Each after the first reads the one before,
  /// unless the options say otherwise.
  status create(const vulkan_image& from, const vulkan_image& to, std::size_t count,
                const filter& with, const vulkan_options& options) {
    const auto type = static_cast<std::size_t>(from.info.imageType);
    pipeline_ = type < 3 ? *common_->pipelines[type] : VkPipeline{};
    layers_ = from.info.imageType == VK_IMAGE_TYPE_3D ? 1 : from.info.arrayLayers;
    keeps_coverage_ = options.alpha_coverage.has_value();
    is_chained_ = !options.from_base && !needs_base(with);
    source_layout_ = from.layout;
    PHASEBLIT_REQUIRE(from.info.imageType == to.info.imageType, status_code::shape_mismatch,
                      "the source and the destination differ in their VkImageType");
    PHASEBLIT_REQUIRE(pipeline_ != VkPipeline{}, status_code::invalid_option,
                      "no shader was given for images of that many dimensions");
    PHASEBLIT_TRY(steps_.allocate(count, common_->on.memory));
    for (std::uint32_t i = 0; i < count; ++i) {
      const bool reads_result = i > 0 && is_chained_;
      PHASEBLIT_TRY(steps_[i].source.create(common_->on, reads_result ? to : from,
                                            reads_result ? to.level + i - 1 : from.level, false));
      PHASEBLIT_TRY(steps_[i].result.create(common_->on, to, to.level + i, true));
      PHASEBLIT_TRY(plan(i, with, options, from.info.imageType != VK_IMAGE_TYPE_3D));
    }
    if (count == 0) {
      return {};
    }
    PHASEBLIT_TRY(upload());
    return describe();
  }

  /// A level is rescaled only after the one below it, which reads it as it was.
  void record(VkCommandBuffer commands) const {
    if (steps_.empty()) {
      return;
    }
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline_);
    if (keeps_coverage_) {
      wait(commands);
      vkCmdFillBuffer(commands, *counters_.handle, 0, VK_WHOLE_SIZE, 0);
      wait(commands);
      const extent size = steps_[0].source.shape.size;
      dispatch(
          commands, steps_[0], vulkan_push::count,
          {static_cast<std::uint32_t>((std::min<std::size_t>)(size.height * size.depth, 65535)), 1,
           1});
    }
    for (const step& each : steps_) {
      if (is_chained_ && &each != steps_.begin()) {
        wait(commands);
      }
      dispatch(commands, each, keeps_coverage_ ? vulkan_push::histogram : vulkan_push::plain,
               each.plan.groups());
    }
    if (!keeps_coverage_) {
      return;
    }
    wait(commands);
    for (const step& each : steps_) {
      dispatch(commands, each, vulkan_push::choose, {layers_, 1, 1});
      wait(commands);
    }
    for (std::size_t i = steps_.size(); i-- > 0;) {
      dispatch(commands, steps_[i], vulkan_push::rescale, steps_[i].plan.groups());
      wait(commands);
    }
  }

private:
  using step = vulkan_step;
  static constexpr std::uint32_t coverage_words = sizeof(gpu_coverage) / 4;

  [[nodiscard]] std::size_t counter_words(std::size_t levels) const {
    return layers_ * (1 + levels * gpu_coverage::histogram_words);
  }

  status plan(std::size_t index, const filter& with, const vulkan_options& options, bool layered) {
    step& made = steps_[index];
    result<gpu_plan> planned =
        make_gpu_plan(made.source.shape, made.result.shape, with,
                      {options.edge, options.border, layered, common_->on.shared_memory,
                       common_->most_iterations, common_->on.memory});
    PHASEBLIT_TRY(planned.status());
    made.plan = *std::move(planned);
    const result<gpu_coverage> coverage =
        keeps_coverage_
            ? make_gpu_coverage(steps_[0].source.shape, made.result.shape, *options.alpha_coverage,
                                layered, 0, static_cast<std::uint32_t>(counter_words(index)))
            : gpu_coverage{};
    made.coverage = coverage ? *coverage : gpu_coverage{};
    return coverage.status();
  }

  status upload() {
    std::size_t words = 0;
    for (step& each : steps_) {
      each.start = static_cast<std::uint32_t>(words);
      words += coverage_words + each.plan.table().size();
    }
    const std::size_t counters = keeps_coverage_ ? counter_words(steps_.size()) : 1;
    const vulkan_device& on = common_->on;
    PHASEBLIT_REQUIRE(
        4 * (std::max)(words, counters) <= common_->largest_buffer, status_code::limit_exceeded,
        "the filter's tables, or the histograms, are larger than the device's storage buffers");
    PHASEBLIT_TRY(tables_.create(on.physical, on.device, 4 * words, true));
    PHASEBLIT_TRY(counters_.create(on.physical, on.device, 4 * counters, false));
    for (const auto& each : steps_) {
      std::uint32_t* out = static_cast<std::uint32_t*>(tables_.bytes) + each.start;
      std::memcpy(out, &each.coverage, sizeof(gpu_coverage));
      std::memcpy(out + coverage_words, each.plan.table().data(), each.plan.table().size_bytes());
    }
    return {};
  }

  status describe() {
    VkDevice device = common_->on.device;
    const auto count = static_cast<std::uint32_t>(steps_.size());
    std::array<VkDescriptorPoolSize, vulkan_bindings.size()> sizes;
    std::transform(vulkan_bindings.begin(), vulkan_bindings.end(), sizes.begin(),
                   [&](VkDescriptorType type) {
                     return VkDescriptorPoolSize{type, count};
                   });
    PHASEBLIT_TRY(pool_.create(device, vkCreateDescriptorPool,
                               {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, 0, count,
                                sizes.size(), sizes.data()},
                               vkDestroyDescriptorPool));
    const VkDescriptorSetAllocateInfo one_set{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                              nullptr, *pool_, 1, &*common_->set_layout};
    for (step& each : steps_) {
      PHASEBLIT_TRY(check_vulkan(vkAllocateDescriptorSets(device, &one_set, &each.set)));
      const std::array images{
          VkDescriptorImageInfo{{}, *each.source.view, source_layout_},
          VkDescriptorImageInfo{{}, *each.result.view, VK_IMAGE_LAYOUT_GENERAL}};
      const std::array buffers{VkDescriptorBufferInfo{*tables_.handle, 0, VK_WHOLE_SIZE},
                               VkDescriptorBufferInfo{*counters_.handle, 0, VK_WHOLE_SIZE}};
      for (std::uint32_t i = 0; i < vulkan_bindings.size(); ++i) {
        const VkWriteDescriptorSet write{VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                         nullptr,
                                         each.set,
                                         i,
                                         0,
                                         1,
                                         vulkan_bindings[i],
                                         i < 2 ? &images[i] : nullptr,
                                         i < 2 ? nullptr : &buffers[i - 2],
                                         nullptr};
        vkUpdateDescriptorSets(device, 1, &write, 0, nullptr);
      }
    }
    return {};
  }

  static void wait(VkCommandBuffer commands) {
    constexpr VkPipelineStageFlags stages =
        VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_TRANSFER_BIT;
    constexpr VkAccessFlags writes = VK_ACCESS_SHADER_WRITE_BIT | VK_ACCESS_TRANSFER_WRITE_BIT;
    const VkMemoryBarrier barrier{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, writes,
                                  writes | VK_ACCESS_SHADER_READ_BIT};
    vkCmdPipelineBarrier(commands, stages, stages, 0, 1, &barrier, 0, nullptr, 0, nullptr);
  }

  void dispatch(VkCommandBuffer commands, const step& of, vulkan_push::stage_number stage,
                const std::array<std::uint32_t, 3>& groups) const {
    const vulkan_push push{of.plan.constants(), stage, of.start + coverage_words, of.start};
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, *common_->layout, 0, 1,
                            &of.set, 0, nullptr);
    vkCmdPushConstants(commands, *common_->layout, VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof push,
                       &push);
    vkCmdDispatch(commands, groups[0], groups[1], groups[2]);
  }

  shared owner_;
  const vulkan_pipelines* common_;
  VkPipeline pipeline_{};
  VkImageLayout source_layout_{};
  std::uint32_t layers_ = 1;
  bool keeps_coverage_ = false;
  bool is_chained_ = false;
  buffer<step> steps_;
  vulkan_buffer tables_;
  vulkan_buffer counters_;
  vulkan_handle<VkDescriptorPool> pool_;
};

} // namespace phaseblit::detail
