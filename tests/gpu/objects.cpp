// The views, pipelines and memory that jobs make, and what they refuse.
#include "device.hpp"
#include "spy.hpp"

#include <cstdlib>

namespace {

/// Hands out one mapped allocation, a piece after another.
struct linear_memory {
  static constexpr VkDeviceSize size = 1 << 22;

  explicit linear_memory(const vulkan_context& context)
      : owned(context.allocate(
            {size, 256, ~0U},
            VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT, memory)) {
    expect(vkMapMemory(context.device.device, memory, 0, size, 0, &bytes));
  }

  pb::vulkan_allocator get() {
    return {[](void* context, const VkMemoryRequirements& wanted, VkMemoryPropertyFlags,
               pb::vulkan_memory& made) {
              auto& self = *static_cast<linear_memory*>(context);
              const VkDeviceSize offset = (self.used / wanted.alignment + 1) * wanted.alignment;
              if (offset + wanted.size > size) {
                return VK_ERROR_OUT_OF_DEVICE_MEMORY;
              }
              self.used = offset + wanted.size;
              ++self.held;
              made = {self.memory, offset, static_cast<char*>(self.bytes) + offset};
              return VK_SUCCESS;
            },
            [](void* context, const pb::vulkan_memory&) {
              --static_cast<linear_memory*>(context)->held;
            },
            this};
  }

  VkDeviceMemory memory{};
  std::shared_ptr<void> owned;
  void* bytes = nullptr;
  VkDeviceSize used = 0;
  int held = 0;
};

/// It counts the blocks that are held in `held`.
VkAllocationCallbacks counting_callbacks(int& held) {
  return {&held,
          [](void* count, std::size_t size, std::size_t alignment, VkSystemAllocationScope) {
            ++*static_cast<int*>(count);
            return std::aligned_alloc(alignment, (size / alignment + 1) * alignment);
          },
          [](void* count, void* block, std::size_t size, std::size_t, VkSystemAllocationScope) {
            *static_cast<int*>(count) += block == nullptr ? 1 : 0;
            return std::realloc(block, size);
          },
          [](void* count, void* block) {
            *static_cast<int*>(count) -= block != nullptr ? 1 : 0;
            std::free(block);
          },
          nullptr,
          nullptr};
}

} // namespace

TEST_CASE_METHOD(device, "validation sees a missing barrier") {
  const device_texture first{context, {{8, 8}, formats::rgba8}};
  const device_texture second{context, {{4, 4}, formats::rgba8}};
  const pb::vulkan_job there = *blitter.plan_blit(first.image, second.image, pb::box{});
  const pb::vulkan_job back = *blitter.plan_blit(second.image, first.image, pb::box{});
  context.run([&](VkCommandBuffer commands) {
    there.record(commands);
    back.record(commands);
  });
  REQUIRE_FALSE(messages.empty());
  CHECK(messages[0].find("SYNC-HAZARD") != std::string::npos);
  messages.clear();
}

TEST_CASE_METHOD(device, "what the device or an image lacks is named") {
  pb::vulkan_device bare = context.device;
  bare.enabled = {};
  check_refused(pb::make_vulkan_blitter(bare).status(), code::unsupported_device,
                "WriteWithoutFormat");

  const device_texture plain{context, {{8, 8}, formats::r8}, {.levels = 2}};
  const device_texture volume{context, {{8, 8, 2}, formats::r8}, {.type = VK_IMAGE_TYPE_3D}};
  const auto into = [&](pb::format format) {
    const device_texture read_only{context, {{4, 4}, format}, {.is_written = false}};
    return blitter.plan_blit(plain.image, read_only.image, pb::tent{}).status();
  };
  check_refused(into(formats::rgba8_srgb), code::invalid_format, "MUTABLE_FORMAT");
  check_refused(into(formats::rgba8), code::invalid_option, "STORAGE");
  check_refused(into(formats::rgb9e5), code::unsupported_device, "format");
  check_refused(blitter.plan_blit(plain.image, plain.image, pb::tent{}).status(), code::overlap,
                "same level");
  check_refused(blitter.plan_blit(plain.image, volume.image, pb::tent{}).status(),
                code::shape_mismatch, "VkImageType");
  check_refused(blitter.plan_mipmaps(plain.image, pb::tent{}, {.alpha_coverage = 0.5F}).status(),
                code::invalid_option, "alpha");
  const pb::window half{0, 0, 4, 4};
  check_refused(blitter.plan_mipmaps(plain.image, pb::tent{}, {.source = half}).status(),
                code::invalid_option, "for a blit");
  const device_texture other{context, {{4, 4}, formats::r8}};
  check_refused(
      blitter
          .plan_blit(plain.image, other.image, pb::tent{}, {.alpha_coverage = 0.5F, .source = half})
          .status(),
      code::invalid_option, "window");
  vulkan_calls = {.needs_name = VK_FORMAT_R8_UNORM};
  check_refused(blitter.plan_mipmaps(plain.image, pb::tent{}).status(), code::unsupported_device,
                "WRITE_WITHOUT_FORMAT");
  vulkan_calls = {};
}

TEST_CASE_METHOD(device,
                 "views keep to an image's list of formats, and to what their format can do") {
  const test_image source = make_noise({16, 16}, formats::rgba8_srgb, 1);
  const device_texture to{context, {{7, 9}, formats::rgba8_srgb}};
  const auto listing = [&](const std::vector<VkFormat>& list, bool is_written) {
    return device_texture{context,
                          source.view().shape(),
                          {.is_written = is_written, .is_mutable = true, .view_formats = list}};
  };
  const std::vector only_srgb{VK_FORMAT_R8G8B8A8_SRGB};
  const std::vector only_unorm{VK_FORMAT_R8G8B8A8_UNORM};
  for (const std::vector<VkFormat>& list : {only_srgb, only_unorm}) {
    const device_texture from = listing(list, false);
    from.upload(source.view());
    run(blitter.plan_blit(from.image, to.image, pb::tent{}));
    check_level(to.download().view(), source.view(), {.from = {}, .to = {}, .kernel = "tent"});
  }
  const device_texture unwritable = listing({VK_FORMAT_R8G8B8A8_SRGB, VK_FORMAT_R32_UINT}, true);
  check_refused(blitter.plan_blit(to.image, unwritable.image, pb::tent{}).status(),
                code::invalid_format, "format list");

  // An encoder's image has STORAGE usage for a view of whole blocks, which BC1 itself does not
  // allow.
  const device_texture blocks{context, {{16, 16}, formats::bc1_srgb}};
  std::array<std::byte, 128> white;
  white.fill(std::byte{0});
  for (std::size_t i = 0; i < white.size(); i += 8) {
    white[i] = white[i + 1] = std::byte{0xff};
  }
  blocks.upload({white.data(), {16, 16}, formats::bc1_srgb});
  run(blitter.plan_blit(blocks.image, to.image, pb::tent{}));
  check_same_bytes(copy_of(to.download().view()),
                   make_flat({7, 9}, formats::rgba8_srgb, {255, 255, 255, 255}));
}

TEST_CASE_METHOD(device, "a job touches only its range of layers") {
  const test_image source = make_noise({20, 12, 5}, formats::rgba8, 1);
  const device_texture texture{context, source.view().shape(), {.levels = 3}};
  const auto range = [&](std::uint32_t first, std::uint32_t count) {
    pb::vulkan_image part = texture.image;
    part.first_layer = first;
    part.layers = count;
    return part;
  };
  texture.upload(source.view());
  run(blitter.plan_mipmaps(texture.image, pb::box{}));
  const pb::image boxed = texture.download(2);
  run(blitter.plan_blit(range(0, 2), range(3, VK_REMAINING_ARRAY_LAYERS), pb::nearest{}));
  run(blitter.plan_mipmaps(range(3, 1), pb::box{}));
  for (std::size_t z = 0; z < 5; ++z) {
    check_same_bytes(copy_of(texture.download().view().slice(z)),
                     copy_of(source.view().slice(z % 3)));
    check_same_bytes(copy_of(texture.download(2).view().slice(z)),
                     copy_of(boxed.view().slice(z == 3 ? 0 : z)));
  }
  check_refused(blitter.plan_blit(range(0, 2), range(1, 2), pb::tent{}).status(), code::overlap,
                "same level");
  check_refused(blitter.plan_blit(range(0, 2), range(2, 3), pb::tent{}).status(),
                code::shape_mismatch, "layers");
  for (const pb::vulkan_image& outside :
       {range(4, 2), range(5, VK_REMAINING_ARRAY_LAYERS), range(1, 0)}) {
    check_refused(blitter.plan_mipmaps(outside, pb::tent{}).status(), code::invalid_option,
                  "layers");
  }
}

TEST_CASE_METHOD(device, "BGRA is written through a view of RGBA, unless the device promises it") {
  const test_image source = make_noise({16, 16}, formats::rgba8_srgb, 1);
  const device_texture from{context, source.view().shape()};
  const device_texture to{context, {{7, 9}, formats::bgra8_srgb}};
  const device_texture fixed{context,
                             {{7, 9}, formats::bgra8},
                             {.is_mutable = true, .view_formats = {VK_FORMAT_B8G8R8A8_UNORM}}};
  from.upload(source.view());
  for (const vulkan_spy& seeming :
       {vulkan_spy{.needs_name = VK_FORMAT_B8G8R8A8_UNORM}, vulkan_spy{.has_old_features = true}}) {
    vulkan_calls = seeming;
    run(blitter.plan_blit(from.image, to.image, pb::tent{}));
    CHECK(vulkan_calls.dispatched.at(0).swaps_red_and_blue == 1);
    check_level(to.download().view(), source.view(), {.from = {}, .to = {}, .kernel = "tent"});
    check_refused(blitter.plan_blit(from.image, fixed.image, pb::tent{}).status(),
                  code::unsupported_device, "R8G8B8A8_UNORM");
  }
  vulkan_calls = {};
}

TEST_CASE_METHOD(device, "many jobs make few allocations") {
  const test_image source = make_noise({8, 8}, formats::r8, 1);
  const device_texture from{context, source.view().shape()};
  const device_texture to{context, {{3, 3}, formats::r8}};
  from.upload(source.view());
  vulkan_calls = {};
  std::vector<pb::vulkan_job> jobs;
  while (jobs.size() < 2500) {
    jobs.push_back(expect(blitter.plan_blit(from.image, to.image, pb::lanczos{})));
  }
  CHECK(vulkan_calls.allocations <= 6);
  run(jobs[1700]);
  check_level(to.download().view(), source.view(), {});
}

TEST_CASE_METHOD(device,
                 "jobs take the caller's memory, callbacks and pipeline cache, and give all back") {
  const test_image source = make_noise({64, 64}, formats::rgba8, 1);
  const device_texture texture{context, source.view().shape(), {.levels = 7}};
  const device_texture large{context, {{1024, 1024}, formats::rgba8}, {.levels = 4}};
  texture.upload(source.view());
  linear_memory memory{context};
  counting_allocator host;
  int driver_blocks = 0;
  const VkAllocationCallbacks callbacks = counting_callbacks(driver_blocks);
  pb::vulkan_device own = context.device;
  own.memory = host.get();
  own.device_memory = memory.get();
  own.callbacks = &callbacks;
  const auto cache = context.create(
      vkCreatePipelineCache, {VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO, nullptr, 0, 0, nullptr},
      vkDestroyPipelineCache, own.pipeline_cache);
  const auto plan = [&](const device_texture& of) {
    const pb::result<pb::vulkan_blitter> made = pb::make_vulkan_blitter(own);
    return made ? made->plan_mipmaps(of.image, pb::tent{}, {.unrounded = true}) : made.status();
  };
  vulkan_calls = {};
  {
    const pb::result<pb::vulkan_job> job = plan(texture);
    CHECK(vulkan_calls.allocations == 0);
    CHECK(vulkan_calls.cache == own.pipeline_cache);
    CHECK(memory.held > 0);
    CHECK(driver_blocks > 0);
    run(job);
  }
  check_near(samples_of(texture.download(4).view()),
             samples_of(mipmapped(source, pb::tent{}).level(4)), 1);
  // The last few allocations are those that hold device memory.
  const std::size_t calls = host.calls;
  for (std::size_t from_end = 1; from_end <= 6; ++from_end) {
    host.fails_at = host.calls + calls - from_end;
    CHECK(plan(texture).code() == code::out_of_memory);
  }
  check_refused(plan(large).status(), code::out_of_memory, "device");
  CHECK(memory.held == 0);
  CHECK(driver_blocks == 0);
  CHECK(host.held == 0);
}
