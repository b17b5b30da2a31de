// Runs the shaders on a Vulkan device, under validation, against the reference.
#include "support/images.hpp"
#include "vulkan/texture.hpp"

#include <cmath>

namespace {

namespace formats = pb::formats;

/// Any message from validation fails the test, those about leaks at the end too.
struct silence {
  std::vector<std::string> messages;
  silence() = default;
  silence(const silence&) = delete;
  silence& operator=(const silence&) = delete;
  ~silence() { // NOLINT(bugprone-exception-escape)
    CAPTURE(messages);
    CHECK(messages.empty());
  }
};

struct trial {
  pb::image_shape from;
  pb::image_shape to;
  std::string kernel = "lanczos";
  pb::edge_modes edge = {};
  VkImageType type = VK_IMAGE_TYPE_2D;
  bool radial = false;
  std::string reconstruct = {};
};

constexpr pb::colour border{0.3F, 0.6F, 0.1F, 0.7F};

/// One step for 8 bits, and otherwise 1e-4 before rounding: half of what is asked of a radial blit.
void check_level(const pb::const_image_view& made, const pb::const_image_view& source,
                 const trial& t) {
  reference::filter plain{.resample = reference::kernel_named(t.kernel), .radial = t.radial};
  plain.reconstruct =
      t.reconstruct.empty() ? std::nullopt : std::optional{reference::kernel_named(t.reconstruct)};
  const bool is_volume = t.type == VK_IMAGE_TYPE_3D;
  for (std::size_t z = 0; z < (is_volume ? 1 : made.depth()); ++z) {
    const pb::const_image_view part = is_volume ? made : made.slice(z);
    const reference::picture exact =
        reference::resample(reference::decode(is_volume ? source : source.slice(z)), part.size(),
                            plain, {t.edge, border});
    check_contract(part, exact, 0.5, true);
  }
}

pb::filter filter_of(const trial& t) {
  const pb::any_kernel k = *pb::find_kernel(t.kernel);
  const pb::axis_filter profile = t.reconstruct.empty()
                                      ? pb::axis_filter{k}
                                      : pb::composite(*pb::find_kernel(t.reconstruct), k);
  return t.radial ? pb::radial(profile) : pb::filter{profile};
}

pb::vulkan_device with_memory(pb::vulkan_device device, std::size_t bytes) {
  device.shared_memory = bytes;
  return device;
}

double share_passing(const pb::const_image_view& view, double reference) {
  const std::vector<double> alphas = samples_of(view);
  double passing = 0;
  for (std::size_t i = 3; i < alphas.size(); i += 4) {
    passing += alphas[i] > reference ? 4 : 0;
  }
  return passing / static_cast<double>(alphas.size());
}

struct device : silence {
  vulkan_context context{&messages};
  /// With the least shared memory that Vulkan allows.
  pb::vulkan_blitter blitter = expect(pb::make_vulkan_blitter(with_memory(context.device, 16384)));

  void run(const pb::result<pb::vulkan_job>& job) const {
    require_ok(job.status());
    context.run([&](VkCommandBuffer commands) { job->record(commands); });
  }

  void check_blit(const trial& t) const {
    INFO(describe(t.from) << " to " << describe(t.to) << ' ' << t.kernel
                          << (t.radial ? " radial" : "") << " edges " << static_cast<int>(t.edge.x)
                          << static_cast<int>(t.edge.y));
    const test_image source =
        make_noise(t.from.size, t.from.format, 1,
                   t.from.size.width % 2 == 0 ? noise::uniform : noise::black_and_white);
    const device_texture from{context, t.from, {.type = t.type}};
    const device_texture to{context, t.to, {.type = t.type}};
    from.upload(source.view());
    run(blitter.plan_blit(from.image, to.image, filter_of(t), {.edge = t.edge, .border = border}));
    check_level(to.download().view(), source.view(), t);
  }
};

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
  check_contract(
      from.download(3).view(),
      reference::resample(decoded, {6, 5}, {least_squares(reference::kernel_named("tent"))}), 1);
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

TEST_CASE_METHOD(device, "a reduction is right, or is refused as too much for the device") {
  for (const std::size_t side : {1200U, 1400U, 1600U, 2048U}) {
    const device_texture from{context, {{side, side}, formats::r8}};
    const device_texture to{context, {{1, 1}, formats::r8}};
    from.upload(test_image{{side, side}, formats::r8, std::vector(side * side, 200.0)}.view());
    const pb::result<pb::vulkan_job> job = blitter.plan_blit(from.image, to.image, pb::box{});
    if (job) {
      run(job);
      check_near(samples_of(to.download().view()), {200}, 0);
    } else {
      check_refused(job.status(), code::limit_exceeded, "in steps");
    }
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

TEST_CASE_METHOD(device, "each level of a chain is the blit of its source") {
  for (const VkImageType type : {VK_IMAGE_TYPE_2D, VK_IMAGE_TYPE_3D}) {
    for (const bool from_base : {false, true}) {
      const test_image source = make_noise({75, 42, 5}, formats::rgba8_srgb, 2);
      const device_texture texture{context, source.view().shape(), {type, 7}};
      texture.upload(source.view());
      run(blitter.plan_mipmaps(texture.image, pb::kaiser{},
                               {.edge = pb::edge_mode::repeat, .from_base = from_base}));
      for (std::size_t i = 1; i < 7; ++i) {
        check_level(texture.download(i).view(), texture.download(from_base ? 0 : i - 1).view(),
                    {{}, {}, "kaiser", pb::edge_mode::repeat, type});
      }
    }
  }
}

TEST_CASE_METHOD(device,
                 "coverage is kept for each layer and level, however often it is recorded") {
  for (const pb::format format :
       {formats::rgba8_srgb, formats::rgba32f.with(pb::alpha_mode::premultiplied)}) {
    const double most = format.sample == pb::sample_type::u8 ? 255 : 1;
    dice random{1};
    std::vector<double> values;
    for (std::size_t i = 0; i < std::size_t{2} * 128 * 96; ++i) {
      const double alpha =
          std::round(255 * std::pow(random.unit(), i < std::size_t{128} * 96 ? 1 : 3)) / 255;
      const double red = most == 1 ? alpha : 255;
      values.insert(values.end(), {red, 0, 0, alpha * most});
    }
    const test_image source{{128, 96, 2}, format, values};
    const device_texture texture{context, source.view().shape(), {.levels = 5}};
    texture.upload(source.view());
    const pb::result<pb::vulkan_job> job =
        blitter.plan_mipmaps(texture.image, pb::tent{}, {.alpha_coverage = 0.7F});
    run(job);
    run(job);
    for (std::size_t i = 1; i < 5; ++i) {
      const pb::image level = texture.download(i);
      for (std::size_t z = 0; z < 2; ++z) {
        check_near(share_passing(level.view().slice(z), 0.7 * most),
                   share_passing(source.view().slice(z), 0.7 * most),
                   0.005 + 2 / static_cast<double>(level.view().width() * level.view().height()));
      }
      const std::vector<double> stored = samples_of(level.view());
      check_near(stored[0], most == 1 ? stored[3] : 255, 1e-5);
    }
  }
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
  check_refused(blitter.plan_mipmaps(plain.image, pb::maximum()).status(), code::invalid_kernel,
                "maximum");
}

TEST_CASE("a plan keeps within shared memory and the limit on groups") {
  for (const std::size_t bytes : {4096U, 16384U, 49152U}) {
    for (const auto& [from, to] : {std::pair<pb::extent, pb::extent>{{8192, 8192}, {1, 1}},
                                   {{1, 1}, {16384, 16384}},
                                   {{300, 200, 100}, {7, 600, 9}}}) {
      const pb::result<pb::gpu_plan> plan = pb::make_gpu_plan(
          {from, formats::r8}, {to, formats::r8}, pb::lanczos{}, {.shared_memory = bytes});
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
