// Times our dispatches beside vkCmdBlitImage, with timestamp queries.
#include "../common/noise.hpp"
#include "vulkan/texture.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <deque>

namespace {

using recorder = std::function<void(VkCommandBuffer)>;
using wall_clock = std::chrono::steady_clock;

enum class alpha_kind { noise, opaque, cut_out };

struct gpu_job {
  const char* name;
  pb::image_shape from;
  /// Without it, the job is the whole chain of each texture.
  std::optional<pb::extent> to;
  /// Null for the default.
  const char* spec;
  pb::vulkan_options options = {};
  std::size_t textures = 1;
  alpha_kind alpha = alpha_kind::noise;
};

/// For RGBA8. The cut-out has a hard edge in nearly every 100 texels, along both axes.
void set_alpha(pb::image& image, alpha_kind kind) {
  const std::size_t width = image.view().width();
  for (std::size_t i = 0; kind != alpha_kind::noise && 4 * i < image.bytes().size(); ++i) {
    const std::size_t row = i / width;
    const double wave = std::sin(0.03 * static_cast<double>(i % width)) *
                        std::sin(0.021 * static_cast<double>(row));
    const double alpha =
        kind == alpha_kind::opaque ? 255 : std::clamp(128 + 2000 * wave, 0.0, 255.0);
    image.bytes()[4 * i + 3] = static_cast<std::byte>(static_cast<unsigned>(alpha));
  }
}

std::vector<gpu_job> all_jobs() {
  constexpr pb::format srgb = pb::formats::rgba8_srgb;
  constexpr pb::format bytes = pb::formats::rgba8.with(pb::alpha_mode::independent);
  constexpr pb::format halves = pb::formats::rgba16f.with(pb::alpha_mode::independent);
  const pb::image_shape texture{{4096, 4096}, srgb};
  const pb::extent half{2048, 2048};
  const pb::extent full_hd{1920, 1080};
  const pb::extent quad_hd{2560, 1440};
  const pb::extent ultra_hd{3840, 2160};
  const pb::vulkan_options rounded{.unrounded = false};
  return {
      {"sRGB 4096² halved, box", texture, half, "box"},
      {"the same, Mitchell", texture, half, "mitchell"},
      {"the same, Kaiser", texture, half, "kaiser"},
      {"RGBA16F 4K halved, Lanczos", {ultra_hd, halves}, full_hd, "lanczos"},
      {"RGBA8 4K to 720p, Lanczos", {ultra_hd, bytes}, {{1280, 720}}, "lanczos"},
      {"sRGB 2047×1535 to 1023×767, Lanczos", {{2047, 1535}, srgb}, {{1023, 767}}, "lanczos"},
      {"RGBA16F 1080p doubled, Catmull-Rom", {full_hd, halves}, ultra_hd, "catmull_rom"},
      {"sRGB 1440p to 4K, Lanczos", {quad_hd, srgb}, ultra_hd, "lanczos"},
      {"RGBA16F 1440p to 4K, radial", {quad_hd, halves}, ultra_hd, "radial(jinc_lanczos)"},
      {"the same, from 1707×960 to 1440p", {{1707, 960}, halves}, quad_hd, "radial(jinc_lanczos)"},
      {"sRGB 4K to 256×144, Lanczos", {ultra_hd, srgb}, {{256, 144}}, "lanczos"},
      {"4096² chain, box, rounded", texture, {}, "box", rounded},
      {"4096² chain, Kaiser, rounded", texture, {}, "kaiser", rounded},
      {"the same, unrounded", texture, {}, "kaiser"},
      {"the same, with coverage", texture, {}, "kaiser", {.alpha_coverage = 0.7F}},
      {"4096² chain by default, opaque", texture, {}, nullptr, {}, 1, alpha_kind::opaque},
      {"the same, a cut-out", texture, {}, nullptr, {}, 1, alpha_kind::cut_out},
      {"the same, with noise for alpha", texture, {}, nullptr},
      {"depth pyramid of 2048×1024", {{2048, 1024}, pb::formats::r32f}, {}, "maximum"},
      {"64 chains of 512², Kaiser, rounded", {{512, 512}, srgb}, {}, "kaiser", rounded, 64}};
}

/// Median microseconds for one run, in batches. The rivals take turns, and first run for long
/// enough that the device's clock has risen.
std::vector<double> race(const vulkan_context& context, const std::vector<recorder>& rivals,
                         int batch) {
  VkQueryPool stamps{};
  const auto owner = context.create(
      vkCreateQueryPool,
      {VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, nullptr, 0, VK_QUERY_TYPE_TIMESTAMP, 2, 0},
      vkDestroyQueryPool, stamps);
  const auto time = [&](const recorder& work) {
    context.run([&](VkCommandBuffer commands) {
      vkCmdResetQueryPool(commands, stamps, 0, 2);
      vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, stamps, 0);
      for (int i = 0; i < batch; ++i) {
        work(commands);
        full_barrier(commands);
      }
      vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, stamps, 1);
    });
    std::array<std::uint64_t, 2> ticks{};
    expect(vkGetQueryPoolResults(context.device.device, stamps, 0, 2, sizeof ticks, ticks.data(),
                                 sizeof ticks[0],
                                 VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT));
    return static_cast<double>(ticks[1] - ticks[0]) *
           static_cast<double>(context.properties.limits.timestampPeriod) / 1e3 / batch;
  };
  for (const auto warm = wall_clock::now() + std::chrono::milliseconds{200};
       wall_clock::now() < warm;) {
    std::ranges::for_each(rivals, time);
  }
  constexpr std::size_t rounds = 9;
  std::vector<std::vector<double>> times(rivals.size());
  for (std::size_t turn = 0; turn < rounds * rivals.size(); ++turn) {
    times[turn % rivals.size()].push_back(time(rivals[turn % rivals.size()]));
  }
  std::vector<double> medians;
  for (std::vector<double>& each : times) {
    std::ranges::sort(each);
    medians.push_back(each[rounds / 2]);
  }
  return medians;
}

bool has_linear_blits(const vulkan_context& context, VkFormat format) {
  constexpr VkFormatFeatureFlags needed = VK_FORMAT_FEATURE_BLIT_SRC_BIT |
                                          VK_FORMAT_FEATURE_BLIT_DST_BIT |
                                          VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT;
  VkFormatProperties properties;
  vkGetPhysicalDeviceFormatProperties(context.device.physical, format, &properties);
  return context.has_graphics && (properties.optimalTilingFeatures & needed) == needed;
}

void blit_linearly(VkCommandBuffer commands, const device_texture& from, std::size_t from_level,
                   const device_texture& to, std::size_t to_level) {
  const auto corner = [](pb::extent size) {
    return VkOffset3D{static_cast<std::int32_t>(size.width), static_cast<std::int32_t>(size.height),
                      1};
  };
  const VkImageBlit region{from.layers_of(from_level),
                           {{}, corner(from.size_of(from_level))},
                           to.layers_of(to_level),
                           {{}, corner(to.size_of(to_level))}};
  vkCmdBlitImage(commands, from.image.image, VK_IMAGE_LAYOUT_GENERAL, to.image.image,
                 VK_IMAGE_LAYOUT_GENERAL, 1, &region, VK_FILTER_LINEAR);
}

/// The usual way: each level from the one above.
void blit_levels(VkCommandBuffer commands, const std::deque<device_texture>& textures) {
  for (std::size_t level = 1; level < textures[0].image.info.mipLevels; ++level) {
    if (level > 1) {
      full_barrier(commands);
    }
    for (const device_texture& each : textures) {
      blit_linearly(commands, each, level - 1, each, level);
    }
  }
}

/// Each side is `less` times shorter. A new blitter has no pipelines, so planning includes
/// compiling them.
void time_job(const vulkan_context& context, const gpu_job& job, std::size_t less) {
  const auto lessened = [&](pb::extent size) {
    return pb::extent{size.width / less, size.height / less};
  };
  pb::image source = make_noise(lessened(job.from.size), job.from.format);
  set_alpha(source, job.alpha);
  const texture_options levels{.levels = job.to ? 1 : pb::mip_count(source.view().size())};
  std::deque<device_texture> textures;
  while (textures.size() < std::max<std::size_t>(job.textures / less, 1)) {
    textures.emplace_back(context, source.view().shape(), levels).upload(source.view());
  }
  const device_texture result{context,
                              {lessened(job.to.value_or(pb::extent{less, less})), job.from.format}};

  const auto start = wall_clock::now();
  const pb::vulkan_blitter blitter = expect(pb::make_vulkan_blitter(context.device));
  std::vector<pb::vulkan_job> planned;
  for (const device_texture& each : textures) {
    if (job.spec == nullptr) {
      planned.push_back(expect(blitter.plan_mipmaps(each.image, job.options)));
      continue;
    }
    const pb::filter with = expect(pb::parse_filter(job.spec));
    planned.push_back(expect(job.to ? blitter.plan_blit(each.image, result.image, with, job.options)
                                    : blitter.plan_mipmaps(each.image, with, job.options)));
  }
  const std::chrono::duration<double, std::milli> planning = wall_clock::now() - start;

  std::vector<recorder> rivals{
      [&](VkCommandBuffer commands) { pb::record_together(commands, planned); }};
  if (has_linear_blits(context, result.image.info.format)) {
    rivals.emplace_back([&](VkCommandBuffer commands) {
      job.to ? blit_linearly(commands, textures[0], 0, result, 0) : blit_levels(commands, textures);
    });
  }
  const std::vector<double> times = race(context, rivals, less == 1 ? 10 : 1);
  std::printf("| %s | %.0f | %.1f |", job.name, planning.count(), times[0]);
  if (times.size() > 1) {
    std::printf(" %.1f | %.1f |\n", times[1], times[0] / times[1]);
  } else {
    std::printf(" | |\n");
  }
}

void run() {
  const vulkan_context context;
  if (!context.has_timestamps) {
    throw std::runtime_error{"the device's queue has no timestamps"};
  }
  const bool is_software = context.properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
  std::printf(
      "%s%s.\n\n| job | first plan, ms | µs | vkCmdBlitImage, µs | ratio |\n| --- | --- | --- | "
      "--- | --- |\n",
      context.properties.deviceName,
      is_software
          ? ", which is software: sides are an eighth as long, and the times say nothing of a GPU"
          : "");
  for (const gpu_job& job : all_jobs()) {
    time_job(context, job, is_software ? 8 : 1);
  }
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
