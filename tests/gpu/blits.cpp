// Blits on a Vulkan device, against the reference.
#include "device.hpp"
#include "random_job.hpp"
#include "spy.hpp"

#include <cmath>

TEST_CASE_METHOD(device, "random blits in one, two and three dimensions match the reference") {
  constexpr std::array all{formats::rgba8,
                           formats::rgba8_srgb,
                           formats::rgba8_srgb.with(pb::alpha_mode::premultiplied),
                           independent_rgba8,
                           formats::r8,
                           formats::rg16,
                           formats::rgba16f,
                           formats::r32f,
                           formats::rgba32f,
                           formats::rgba32f.with(pb::transfer_curve::srgb)};
  for (unsigned seed = 0; seed < 64; ++seed) {
    dice random{seed};
    const auto type = static_cast<VkImageType>(std::array{0, 1, 1, 2}[seed % 4]);
    const std::size_t most = std::array<std::size_t, 3>{3000, 70, 18}[type];
    const std::size_t layers = random.between(1, 3);
    const auto size = [&] {
      const auto side = [&] { return random.between(1, random.one_in(4) ? 4 : most); };
      return pb::extent{side(), type == VK_IMAGE_TYPE_1D ? 1 : side(),
                        type == VK_IMAGE_TYPE_3D ? side() : layers};
    };
    trial t{{size(), all[seed / 4 % all.size()]},
            {size(), random.pick(all)},
            std::string{pb::named_kernels()[random.between(0, 9)].name},
            {random.pick(all_edges), random.pick(all_edges), random.pick(all_edges)},
            type,
            seed % 4 == 2};
    t.to.format = seed < 4 * all.size() ? t.from.format : t.to.format;
    t.kernel = t.radial ? random.pick(std::array{"jinc_lanczos", "robidoux", "tent"}) : t.kernel;
    t.edge.y = type == VK_IMAGE_TYPE_1D ? pb::edge_mode::clamp : t.edge.y;
    INFO("seed " << seed);
    check_blit(t);
  }
}

TEST_CASE_METHOD(device, "each of the other curves matches the reference") {
  using enum pb::transfer_curve;
  for (const pb::transfer_curve curve : {gamma22, bt709, pq, hlg}) {
    check_blit({{{40, 30}, formats::rgba8.with(curve)}, {{17, 19}, formats::rgba8.with(curve)}});
    check_blit({{{41, 30}, formats::rg16.with(curve)}, {{41, 30}, formats::rg32f}});
    check_blit({{{40, 30}, formats::r32f}, {{50, 30}, formats::r32f.with(curve)}, "tent"});
    for (const pb::format& other :
         {formats::rgba8, formats::rgba8_srgb, formats::rgba8.with(hlg)}) {
      check_blit({{{40, 30}, formats::rgba8.with(curve)}, {{17, 19}, other}, "tent"});
      check_blit({{{40, 30}, other}, {{17, 19}, formats::rgba8.with(curve)}, "tent"});
    }
  }
}

TEST_CASE_METHOD(device, "kernels with a comb match the reference") {
  check_blit(
      {{{40, 30}, formats::rgba8_srgb}, {{17, 19}, formats::rgba8_srgb}, "magic_kernel_sharp"});
  const test_image source = make_noise({48, 40}, formats::rgba8_srgb, 1);
  const reference::picture decoded = reference::decode(source.view());
  const device_texture from{context, source.view().shape(), {.levels = 4}};
  const device_texture to{context, {{101, 57}, source.format}};
  from.upload(source.view());
  run(blitter.plan_blit(from.image, to.image, pb::cardinal(pb::omoms{})));
  check_contract(
      to.download().view(),
      reference::resample(decoded, {101, 57}, {cardinal(reference::kernel_named("omoms"))}), 1);
  run(blitter.plan_mipmaps(from.image, pb::least_squares(pb::tent{})));
  check_contract(from.download(3).view(),
                 reference::resample(decoded, {6, 5},
                                     {least_squares(reference::kernel_named("tent"))},
                                     {pb::edge_mode::mirror}),
                 1);
}

TEST_CASE_METHOD(device, "extreme sizes match the reference") {
  for (const pb::format format : {formats::rgba8_srgb, formats::r32f}) {
    check_blit({{{1, 1}, format}, {{64, 64}, format}});
    check_blit({{{1023, 67}, format}, {{1024, 68}, format}});
    check_blit({{{1024, 1024}, format}, {{1, 1}, format}});
    check_blit({{{999, 701}, format}, {{13, 9}, format}, "kaiser", pb::edge_mode::repeat});
    check_blit({{{256, 256}, format},
                {{4, 3}, format},
                "jinc_lanczos",
                pb::edge_mode::mirror,
                VK_IMAGE_TYPE_2D,
                true});
    check_blit({{{64, 64, 64}, format}, {{2, 1, 3}, format}, "mitchell", {}, VK_IMAGE_TYPE_3D});
  }
  check_blit({{{1023, 1023}, formats::r8}, {{1024, 1024}, formats::r8}});
}

TEST_CASE_METHOD(device, "a large reduction is shared among workgroups") {
  const test_image source = make_noise({4096, 3000}, formats::r8, 1);
  double sum = 0;
  for (const std::byte value : source.bytes) {
    sum += std::to_integer<int>(value);
  }
  const device_texture from{context, source.view().shape()};
  const device_texture to{context, {{1, 1}, formats::r32f}};
  from.upload(source.view());
  vulkan_calls = {};
  run(blitter.plan_blit(from.image, to.image, pb::box{}));
  check_near(samples_of(to.download().view()), {sum / 255 / 4096 / 3000}, 1e-5);
  CHECK(vulkan_calls.most_groups >= 256);
}

TEST_CASE_METHOD(device,
                 "windows, swizzles, dither and extremes agree with the CPU in every pairing") {
  // With so little shared memory, nearly all take the general path, which is one pipeline.
  const pb::vulkan_blitter one_pipeline =
      expect(pb::make_vulkan_blitter(with_memory(context.device, 4096)));
  for (unsigned seed = 0; seed < 96; ++seed) {
    const random_job job{seed,
                         {formats::rgba8_srgb, formats::rgba8.with(pb::alpha_mode::premultiplied),
                          formats::bgra8, formats::r8, formats::rg16, formats::rgba8_snorm,
                          formats::rgba32f}};
    INFO(job.described);
    const VkImageType type = job.is_volume ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D;
    const device_texture from{context, job.source.view().shape(), {.type = type}};
    const device_texture to{context, job.result, {.type = type}};
    from.upload(job.source.view());
    const pb::vulkan_blitter& chosen = seed % 7 == 1 ? blitter : one_pipeline;
    run(chosen.plan_blit(from.image, to.image, job.with,
                         {.edge = job.options.edge,
                          .border = job.options.border,
                          .dither = job.options.dither,
                          .source = job.options.source,
                          .swizzle = job.options.swizzle}));
    job.check(to.download().view());
  }
}

TEST_CASE_METHOD(device, "a depth pyramid holds the extremes of what each texel covers") {
  const bool is_least = GENERATE(false, true);
  const pb::filter with = is_least ? pb::minimum() : pb::maximum();
  std::vector<double> depths = make_noise({301, 173}, formats::r32f, 1).samples();
  depths[1000] = std::nan("");
  depths[2000] = HUGE_VAL;
  const test_image source{{301, 173}, formats::r32f, depths};
  const device_texture depth{
      context, source.view().shape(), {.is_written = false, .is_depth = true}};
  const device_texture pyramid{context, {{150, 86}, formats::r32f}, {.levels = 8}};
  depth.upload(source.view());
  run(blitter.plan_blit(depth.image, pyramid.image, with));
  run(blitter.plan_mipmaps(pyramid.image, with));
  const pb::mip_chain expected = mipmapped(source, with);
  for (std::size_t i = 0; i < 8; ++i) {
    check_same_bytes(copy_of(pyramid.download(i).view()), copy_of(expected.level(i + 1)));
  }
  CHECK(samples_of(pyramid.download(7).view())[0] ==
        (is_least ? *std::min_element(depths.begin(), depths.end()) : HUGE_VAL));
  check_refused(blitter.plan_blit(pyramid.image, depth.image, with).status(), code::invalid_format,
                "depth format");
}

TEST_CASE_METHOD(device, "every format is rounded to the nearest, as on the CPU") {
  dice random{1};
  std::vector<double> values{std::nan(""), 1e6, -1e6, 1, 0, 65504, 65000, 1e-8};
  while (values.size() < std::size_t{4} * 64 * 32) {
    const double size = values.size() % 8 < 4 ? 1.1 : std::exp2(44 * random.unit() - 26);
    values.push_back(size * (1.5 * random.unit() - 0.5));
  }
  const test_image source{{64, 32}, formats::rgba32f.with(pb::alpha_mode::independent), values};
  const device_texture from{context, source.view().shape()};
  from.upload(source.view());
  for (const pb::format stored :
       {formats::r11g11b10f, formats::rgba16f, formats::rgb10a2, formats::rgba8,
        formats::rgba8_snorm, formats::rgba16, formats::rg16_snorm}) {
    const device_texture to{context, {source.size, stored.with(pb::alpha_mode::independent)}};
    INFO(describe({source.size, stored}));
    run(blitter.plan_blit(from.image, to.image, pb::nearest{}));
    const pb::image made = to.download();
    const auto widened = [&](const test_image& image) {
      return resized(image, source.view().shape(), pb::nearest{}, {}).samples();
    };
    const std::vector<double> found = widened(copy_of(made.view()));
    const std::vector<double> expected =
        widened(resized(source, made.view().shape(), pb::nearest{}, {}));
    CHECK(std::isnan(found[0]) == (stored == formats::rgba16f));
    std::size_t differing = 0;
    for (std::size_t i = std::isnan(found[0]) ? 1 : 0; i < found.size(); ++i) {
      differing += found[i] != expected[i] ? 1U : 0U;
    }
    // In 16 bits, a float's own rounding decides a few near ties.
    CHECK(differing <= (stored == formats::rgba16 || stored == formats::rg16_snorm ? 16U : 0U));
  }
}

TEST_CASE_METHOD(device, "composites, and a radial kernel that is cut, match the reference") {
  check_blit({.from = {{31, 17}, formats::r32f},
              .to = {{12, 40}, formats::r32f},
              .kernel = "kaiser",
              .reconstruct = "tent"});
  check_blit({.from = {{12, 12}, formats::r32f},
              .to = {{12, 12}, formats::r32f},
              .kernel = "filament_jinc_lanczos",
              .radial = true});
  for (const pb::extent to : {pb::extent{6, 6}, pb::extent{8, 4}}) {
    check_blit({.from = {{12, 12}, formats::r32f},
                .to = {to, formats::r32f},
                .kernel = "mitchell",
                .radial = true,
                .reconstruct = "tent"});
  }
}

TEST_CASE_METHOD(device, "a transparent colour stays, and f16 saturates") {
  const test_image clear = make_flat({37, 21}, formats::rgba8_srgb, {200, 100, 50, 0});
  const device_texture from{context, clear.view().shape(), {.is_written = false}};
  const device_texture to{context, {{16, 50}, clear.format}};
  from.upload(clear.view());
  run(blitter.plan_blit(from.image, to.image, pb::lanczos{}));
  check_same_bytes(copy_of(to.download().view()),
                   make_flat({16, 50}, clear.format, {200, 100, 50, 0}));

  const device_texture weighed{context,
                               {{16, 50}, formats::rgba32f.with(pb::alpha_mode::premultiplied)}};
  run(blitter.plan_blit(from.image, weighed.image, pb::lanczos{}));
  check_near(samples_of(weighed.download().view()), std::vector(3200, 0.0), 0);

  const device_texture step{context, {{16, 1}, formats::r16f}, {.levels = 2}};
  std::vector<double> values(16, 65504);
  std::fill_n(values.begin(), 8, 0);
  step.upload(test_image{{16, 1}, formats::r16f, values}.view());
  run(blitter.plan_mipmaps(step.image, pb::lanczos{}));
  CHECK(std::ranges::max(samples_of(step.download(1).view())) == 65504);
}

TEST_CASE("a plan keeps within shared memory and the limit on groups") {
  for (const std::size_t bytes : {4096U, 16384U, 49152U}) {
    for (const auto& [from, to] : {std::pair<pb::extent, pb::extent>{{8192, 8192}, {1, 1}},
                                   {{1, 1}, {16384, 16384}},
                                   {{300, 200, 100}, {7, 600, 9}}}) {
      const pb::result<pb::gpu_plan> plan =
          pb::make_gpu_plan({from, formats::r8}, {to, formats::r8}, pb::lanczos{},
                            {.shared_memory = bytes, .may_split = true});
      require_ok(plan.status());
      const auto [x, y, z] = plan->constants().tile;
      CHECK(16 * plan->shared_texels() < bytes);
      CHECK(std::ranges::max(plan->groups()) <= 65535);
      CHECK(x * y * z <= 128);
      CHECK(std::size_t{plan->groups()[0]} * plan->groups()[1] *
                static_cast<std::size_t>(x * y * z) >=
            to.width * to.height * to.depth);
    }
  }
}
