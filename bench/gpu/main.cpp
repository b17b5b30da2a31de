// Times our dispatches beside vkCmdBlitImage, with timestamp queries.
#include "../common/noise.hpp"
#include "vulkan/texture.hpp"

#include <algorithm>
#include <cstdio>

namespace {

using recorder = std::function<void(VkCommandBuffer)>;

/// Median milliseconds. They take turns, after a round to warm up.
std::array<double, 2> race(const vulkan_context& context, const std::array<recorder, 2>& rivals) {
  VkDevice device = context.device.device;
  VkQueryPool stamps{};
  const auto owner = context.create(
      vkCreateQueryPool,
      {VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, nullptr, 0, VK_QUERY_TYPE_TIMESTAMP, 2, 0},
      vkDestroyQueryPool, stamps);
  constexpr std::size_t rounds = 7;
  std::array<std::vector<double>, 2> times;
  for (std::size_t turn = 0; turn < 2 * (rounds + 1); ++turn) {
    context.run([&](VkCommandBuffer commands) {
      vkCmdResetQueryPool(commands, stamps, 0, 2);
      vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, stamps, 0);
      rivals[turn % 2](commands);
      vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, stamps, 1);
    });
    std::array<std::uint64_t, 2> ticks{};
    expect(vkGetQueryPoolResults(device, stamps, 0, 2, sizeof ticks, ticks.data(), sizeof ticks[0],
                                 VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT));
    if (turn >= 2) {
      times[turn % 2].push_back(static_cast<double>(ticks[1] - ticks[0]) *
                                static_cast<double>(context.properties.limits.timestampPeriod) /
                                1e6);
    }
  }
  std::ranges::for_each(times, std::ranges::sort);
  return {times[0][rounds / 2], times[1][rounds / 2]};
}

/// The usual way: each level from the one above, by a linear filter.
void blit_levels(VkCommandBuffer commands, const device_texture& texture) {
  const auto corner = [&](std::size_t level) {
    return VkOffset3D{static_cast<std::int32_t>(texture.size_of(level).width),
                      static_cast<std::int32_t>(texture.size_of(level).height), 1};
  };
  for (std::size_t level = 1; level < texture.image.info.mipLevels; ++level) {
    const VkImageBlit region{texture.layers_of(level - 1),
                             {{}, corner(level - 1)},
                             texture.layers_of(level),
                             {{}, corner(level)}};
    vkCmdBlitImage(commands, texture.image.image, VK_IMAGE_LAYOUT_GENERAL, texture.image.image,
                   VK_IMAGE_LAYOUT_GENERAL, 1, &region, VK_FILTER_LINEAR);
    full_barrier(commands);
  }
}

void run() {
  const vulkan_context context;
  if (!context.has_timestamps) {
    throw std::runtime_error{"the device's queue has no timestamps"};
  }
  const bool is_software = context.properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
  const std::size_t side = is_software ? 512 : 4096;
  std::printf("%s%s. %zu² sRGB with straight alpha.\n\n| work | ms | vkCmdBlitImage, ms | ratio "
              "|\n| --- | --- | --- | --- |\n",
              context.properties.deviceName,
              is_software ? ", which is software and says nothing of a GPU" : "", side);
  const pb::vulkan_blitter blitter = expect(pb::make_vulkan_blitter(context.device));
  const pb::image source = make_noise({side, side}, pb::formats::rgba8_srgb);
  const auto time = [&](const char* work, std::size_t levels, const pb::filter& with,
                        const pb::vulkan_options& options = {}) {
    const device_texture texture{context, source.view().shape(), {.levels = levels}};
    texture.upload(source.view());
    const pb::vulkan_job job = expect(blitter.plan_mipmaps(texture.image, with, options));
    const auto [ours, theirs] =
        race(context, {[&](VkCommandBuffer commands) { job.record(commands); },
                       [&](VkCommandBuffer commands) { blit_levels(commands, texture); }});
    std::printf("| %s | %.3f | %.3f | %.1f |\n", work, ours, theirs, ours / theirs);
  };
  const std::size_t all = pb::mip_count({side, side});
  time("one halving, box", 2, pb::box{});
  time("one halving, Kaiser", 2, pb::kaiser{});
  time("one halving, radial jinc-Lanczos", 2, pb::radial(pb::jinc_lanczos{}));
  time("the chain, Kaiser", all, pb::kaiser{});
  time("the chain, Kaiser, keeping coverage", all, pb::kaiser{}, {.alpha_coverage = 0.7F});
}

} // namespace

int main() {
  try {
    run();
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "phaseblit_gpu: %s\n", error.what());
    return 1;
  }
}
