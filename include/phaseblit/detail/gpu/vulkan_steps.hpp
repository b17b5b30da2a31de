// Binds a schedule to Vulkan images and buffers, and records it.
#pragma once

#include "vulkan_level.hpp"
#include "vulkan_pipelines.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace phaseblit::detail {

inline void record_barrier(VkCommandBuffer commands) {
  constexpr VkPipelineStageFlags stages =
      VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_TRANSFER_BIT;
  constexpr VkAccessFlags writes = VK_ACCESS_SHADER_WRITE_BIT | VK_ACCESS_TRANSFER_WRITE_BIT;
  const VkMemoryBarrier barrier{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, writes,
                                writes | VK_ACCESS_SHADER_READ_BIT};
  vkCmdPipelineBarrier(commands, stages, stages, 0, 1, &barrier, 0, nullptr, 0, nullptr);
}

struct bound_level {
  /// It has a view only if this level reads the one above from the image.
  vulkan_level above;
  vulkan_level result;
  VkDescriptorSet set{};
};

struct chosen_pipeline {
  VkPipeline handle{};
};

class vulkan_steps {
public:
  explicit vulkan_steps(shared pipelines)
      : owner_(std::move(pipelines)), common_(owner_.get<vulkan_pipelines>()) {}

  /// Writes `count` levels of `to`, from its own on.
  status create(const vulkan_image& from, const vulkan_image& to, std::size_t count,
                const filter& with, const vulkan_options& options) {
    const vulkan_device& on = common_->on;
    PHASEBLIT_REQUIRE(from.info.imageType == to.info.imageType, status_code::shape_mismatch,
                      "the source and the destination differ in their VkImageType");
    PHASEBLIT_REQUIRE(
        !options.alpha_coverage || (!options.source && options.swizzle.a == channel::a),
        "alpha coverage cannot be kept through a source window, or a swizzle that replaces alpha");
    if (count == 0) {
      return {};
    }
    PHASEBLIT_TRY(source_.create(on, from, from.level, false));
    PHASEBLIT_TRY(levels_.allocate(count, on.memory));
    std::array<image_shape, most_gpu_levels> shapes;
    for (std::uint32_t i = 0; i < count; ++i) {
      PHASEBLIT_TRY(levels_[i].result.create(on, to, to.level + i, true));
      shapes[i] = levels_[i].result.shape;
    }
    const gpu_options each{options.edge,
                           options.border,
                           from.info.imageType != VK_IMAGE_TYPE_3D,
                           on.shared_memory,
                           common_->most_iterations,
                           on.memory,
                           options.source,
                           options.swizzle,
                           options.dither,
                           true,
                           true};
    const gpu_request request{
        source_.shape,           {shapes.data(), count},  each,
        options.alpha_coverage,  options.from_base,       options.unrounded,
        options.skip_non_finite, common_->levels_at_once, common_->largest_buffer};
    PHASEBLIT_TRY(schedule_.build(request, with));
    for (std::uint32_t i = 1; i < count; ++i) {
      if (schedule_.levels[i].origin == gpu_level::stored_above) {
        PHASEBLIT_TRY(levels_[i].above.create(on, to, to.level + i - 1, false));
      }
    }
    PHASEBLIT_TRY(pipelines_.allocate(schedule_.dispatches().size(), on.memory));
    for (std::size_t i = 0; i < pipelines_.size(); ++i) {
      gpu_variant variant = schedule_.dispatches()[i].variant;
      variant.swaps_red_and_blue = levels_[0].result.swaps_red_and_blue ? 1 : 0;
      PHASEBLIT_TRY(assign(pipelines_[i].handle, common_->pipeline(from.info.imageType, variant)));
    }
    PHASEBLIT_TRY(create_buffers());
    return describe(from.layout);
  }

  /// Then a recording must wait for the last, which the caller's barriers on images do not ensure.
  [[nodiscard]] bool has_own_state() const {
    return schedule_.counter_words + schedule_.scratch_texels != 0;
  }

  /// Returns whether there were any.
  bool clear_counters(VkCommandBuffer commands) const {
    if (schedule_.counter_words != 0) {
      vkCmdFillBuffer(commands, counters_.buffer, counters_.offset, counters_.range, 0);
    }
    return schedule_.counter_words != 0;
  }

  /// Returns whether there are later waves.
  bool record_wave(VkCommandBuffer commands, std::size_t wave, VkPipeline& bound) const {
    bool goes_on = false;
    for (std::size_t i = 0; i < pipelines_.size(); ++i) {
      const gpu_dispatch& each = schedule_.dispatches()[i];
      goes_on = goes_on || each.wave > wave;
      if (each.wave != wave) {
        continue;
      }
      if (std::exchange(bound, pipelines_[i].handle) != pipelines_[i].handle) {
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, bound);
      }
      vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, *common_->layout, 0, 1,
                              &levels_[each.level].set, 0, nullptr);
      vkCmdPushConstants(commands, *common_->layout, VK_SHADER_STAGE_COMPUTE_BIT, 0,
                         sizeof each.push, &each.push);
      vkCmdDispatch(commands, each.groups[0], each.groups[1], each.groups[2]);
    }
    return goes_on;
  }

private:
  /// The shader binds counters and scratch even if it has no use for them.
  status create_buffers() {
    constexpr std::size_t greatest_alignment = 256;
    const std::size_t counter_bytes =
        round_up(4 * (std::max<std::size_t>)(schedule_.counter_words, 1), greatest_alignment);
    const std::size_t scratch_bytes = 16 * (std::max<std::size_t>)(schedule_.scratch_texels, 1);
    PHASEBLIT_TRY(tables_.create(common_->on, common_->blocks(), schedule_.table_bytes, true));
    PHASEBLIT_TRY(
        working_.create(common_->on, common_->blocks(), counter_bytes + scratch_bytes, false));
    schedule_.write_tables(static_cast<std::byte*>(tables_.memory.range.mapped));
    counters_ = {*working_.handle, 0, counter_bytes};
    scratch_ = {*working_.handle, counter_bytes, scratch_bytes};
    return {};
  }

  status describe(VkImageLayout source_layout) {
    const auto count = static_cast<std::uint32_t>(levels_.size());
    std::array<VkDescriptorPoolSize, vulkan_bindings.size()> sizes;
    for (std::uint32_t i = 0; i < sizes.size(); ++i) {
      sizes[i] = {vulkan_bindings[i], count * common_->descriptors_at(i)};
    }
    PHASEBLIT_TRY(pool_.create(common_->on, vkCreateDescriptorPool,
                               {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, 0, count,
                                sizes.size(), sizes.data()},
                               vkDestroyDescriptorPool));
    const VkDescriptorSetAllocateInfo one_set{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                              nullptr, *pool_, 1, &*common_->set_layout};
    for (std::size_t i = 0; i < count; i += levels_stored_from(i)) {
      PHASEBLIT_TRY(
          check_vulkan(vkAllocateDescriptorSets(common_->on.device, &one_set, &levels_[i].set)));
      write_set(i, source_layout);
    }
    return {};
  }

  [[nodiscard]] std::size_t levels_stored_from(std::size_t index) const {
    return schedule_.keeps_coverage ? 1 : schedule_.levels[index].levels;
  }

  void write_set(std::size_t index, VkImageLayout source_layout) const {
    const bool reads_above = *levels_[index].above.view != VkImageView{};
    std::array<VkDescriptorImageInfo, 1 + most_levels_at_once> images{VkDescriptorImageInfo{
        {}, reads_above ? *levels_[index].above.view : *source_.view, source_layout}};
    // The slots that it does not write repeat the last that it does.
    for (std::size_t slot = 0; slot < most_levels_at_once; ++slot) {
      const std::size_t written =
          index + (std::min<std::size_t>)(slot, levels_stored_from(index) - 1);
      images[1 + slot] = {{}, *levels_[written].result.view, VK_IMAGE_LAYOUT_GENERAL};
    }
    const std::array buffers{VkDescriptorBufferInfo{*tables_.handle, 0, VK_WHOLE_SIZE}, counters_,
                             scratch_};
    std::array<VkWriteDescriptorSet, vulkan_bindings.size()> writes;
    for (std::uint32_t i = 0; i < writes.size(); ++i) {
      writes[i] = {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                   nullptr,
                   levels_[index].set,
                   i,
                   0,
                   common_->descriptors_at(i),
                   vulkan_bindings[i],
                   i < 2 ? &images[i] : nullptr,
                   i < 2 ? nullptr : &buffers[i - 2],
                   nullptr};
    }
    vkUpdateDescriptorSets(common_->on.device, writes.size(), writes.data(), 0, nullptr);
  }

  shared owner_;
  const vulkan_pipelines* common_;
  gpu_schedule schedule_;
  vulkan_level source_;
  buffer<bound_level> levels_;
  /// For each dispatch.
  buffer<chosen_pipeline> pipelines_;
  vulkan_buffer tables_;
  vulkan_buffer working_;
  VkDescriptorBufferInfo counters_{};
  VkDescriptorBufferInfo scratch_{};
  vulkan_handle<VkDescriptorPool> pool_;
};

} // namespace phaseblit::detail
