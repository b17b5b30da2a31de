// Mip chains on a Vulkan device.
#include "device.hpp"
#include "spy.hpp"

#include <cmath>
#include <deque>

namespace {

/// Opaque black, with thin white lines whose negative lobes are clamped when they are stored.
test_image thin_lines(pb::extent size, pb::format format) {
  std::vector<double> samples;
  for (std::size_t i = 0; i < size.width * size.height * size.depth; ++i) {
    const double value = i % size.width % 23 == 5 || i / size.width % 31 == 7 ? 255 : 0;
    samples.insert(samples.end(), {value, value, value, 255});
  }
  return {size, format, samples};
}

/// Bars of opaque white, which leave many texels of each level with nearly the same alpha.
test_image lattice(std::size_t side, double period, double width) {
  std::vector<double> samples;
  for (std::size_t i = 0; i < side * side; ++i) {
    const auto is_on_bar = [&](std::size_t at) {
      return std::fmod(static_cast<double>(at), period) < width;
    };
    samples.insert(samples.end(),
                   {255, 255, 255, is_on_bar(i % side) || is_on_bar(i / side) ? 255.0 : 0});
  }
  return {{side, side}, formats::rgba8_srgb, samples};
}

} // namespace

TEST_CASE_METHOD(device, "each level of a chain is the blit of its source") {
  for (const VkImageType type : {VK_IMAGE_TYPE_2D, VK_IMAGE_TYPE_3D}) {
    for (const bool from_base : {false, true}) {
      const test_image source = make_noise({75, 42, 5}, formats::rgba8_srgb, 2);
      const device_texture texture{context, source.view().shape(), {type, 7}};
      texture.upload(source.view());
      run(blitter.plan_mipmaps(
          texture.image, pb::kaiser{},
          {.edge = pb::edge_mode::repeat, .from_base = from_base, .unrounded = false}));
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

TEST_CASE_METHOD(device, "an unrounded chain is the CPU's, and so is a dithered one") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    dice random{seed};
    const auto type = static_cast<VkImageType>(std::array{1, 1, 0, 2}[seed % 4]);
    const pb::extent size =
        std::array<pb::extent, 3>{{{1500, 1, 2}, {200, 131, 2}, {40, 33, 19}}}[type];
    const test_image source =
        seed < 4
            ? thin_lines(size, formats::rgba8_srgb)
            : make_noise(size,
                         random.pick(std::array{
                             independent_rgba8,
                             formats::rgba8_srgb.with(pb::alpha_mode::premultiplied), formats::r8}),
                         seed);
    const pb::mip_options options{.from_base = seed % 5 == 4,
                                  .slices = type == VK_IMAGE_TYPE_3D ? pb::slice_kind::volume
                                                                     : pb::slice_kind::array,
                                  .edge = seed < 4 ? pb::edge_mode::repeat : all_edges[seed % 6],
                                  .border = border,
                                  .dither = static_cast<pb::dither_mode>(seed % 3)};
    pb::mip_options on_cpu = options;
    on_cpu.edge.y = type == VK_IMAGE_TYPE_1D ? pb::edge_mode::clamp : options.edge.y;
    const pb::mip_chain expected = mipmapped(source, pb::kaiser{}, on_cpu);
    const device_texture texture{context, source.view().shape(), {type, expected.size()}};
    texture.upload(source.view());
    run(blitter.plan_mipmaps(texture.image, pb::kaiser{},
                             {.edge = on_cpu.edge,
                              .border = border,
                              .from_base = options.from_base,
                              .unrounded = options.dither == pb::dither_mode::none,
                              .dither = options.dither}));
    for (std::size_t i = 1; i < expected.size(); ++i) {
      CAPTURE(seed, i);
      check_near(samples_of(texture.download(i).view()), samples_of(expected.level(i)), 1);
    }
  }
}

TEST_CASE_METHOD(device, "with no options, a chain is the CPU's") {
  const test_image source = thin_lines({90, 60}, formats::rgba8_srgb);
  const test_image rough = make_noise(source.size, source.format, 1);
  for (const test_image* each : {&source, &rough}) {
    for (const pb::filter& with : {pb::filter{pb::kaiser{}}, pb::smooth_area(), pb::maximum()}) {
      const pb::mip_chain expected = mipmapped(*each, with);
      const device_texture texture{context, each->view().shape(), {.levels = expected.size()}};
      texture.upload(each->view());
      run(blitter.plan_mipmaps(texture.image, with));
      for (std::size_t i = 1; i < expected.size(); ++i) {
        check_near(samples_of(texture.download(i).view()), samples_of(expected.level(i)), 1);
      }
    }
  }
}

TEST_CASE_METHOD(device, "a flat chain stays flat in small floats") {
  const test_image white = resized(make_flat({1, 1}, formats::rgb32f, {1, 1, 1}),
                                   {{300, 300}, formats::r11g11b10f}, pb::nearest{}, {});
  const device_texture texture{context, white.view().shape(), {.levels = 9}};
  texture.upload(white.view());
  for (const pb::filter& with : {pb::filter{pb::kaiser{}}, pb::filter{pb::box{}}}) {
    run(blitter.plan_mipmaps(texture.image, with));
    for (std::size_t i = 1; i < 9; ++i) {
      const test_image level = copy_of(texture.download(i).view());
      check_same_bytes(level, resized(white, level.size, pb::nearest{}));
    }
  }
}

TEST_CASE_METHOD(device, "coverage holds where many alphas are nearly alike") {
  for (const auto& [period, width] : {std::pair{11.3, 3.0}, {4.71, 1.3}}) {
    const test_image source = lattice(512, period, width);
    const double wanted = share_passing(source.view(), 127.5);
    const device_texture texture{context, source.view().shape(), {.levels = 10}};
    texture.upload(source.view());
    run(blitter.plan_mipmaps(texture.image, pb::kaiser{}, {.alpha_coverage = 0.5F}));
    for (std::size_t i = 2; i < 7; ++i) {
      CAPTURE(period, i);
      // The lattice is symmetric, so texels pass in pairs.
      check_near(share_passing(texture.download(i).view(), 127.5), wanted,
                 0.0025 + 1.5 / std::pow(512 >> i, 2));
    }
  }
}

TEST_CASE_METHOD(device, "coverage holds through a split reduction, and with dither") {
  const test_image source = make_noise({640, 600, 2}, formats::rgba8, 1);
  const device_texture from{context, source.view().shape()};
  const device_texture to{context, {{10, 8, 2}, formats::rgba8}};
  from.upload(source.view());
  run(blitter.plan_blit(from.image, to.image, pb::lanczos{},
                        {.alpha_coverage = 0.7F, .dither = pb::dither_mode::ordered}));
  for (std::size_t z = 0; z < 2; ++z) {
    check_near(share_passing(to.download().view().slice(z), 178.5), 0.3, 0.01);
  }
}

TEST_CASE_METHOD(device, "a chain is right on a device with low limits") {
  vulkan_calls = {.has_low_limits = true};
  const pb::vulkan_blitter limited =
      expect(pb::make_vulkan_blitter(with_memory(context.device, 4096)));
  vulkan_calls = {};
  const test_image source = make_noise({256, 256}, formats::rgba8, 1);
  const device_texture texture{context, source.view().shape(), {.levels = 9}};
  texture.upload(source.view());
  // Level 1 is too large to keep. With a box, the source gives the same level 2.
  run(limited.plan_mipmaps(texture.image, pb::box{}));
  const pb::mip_chain expected = mipmapped(source, pb::box{});
  for (std::size_t i = 1; i < 9; ++i) {
    check_near(samples_of(texture.download(i).view()), samples_of(expected.level(i)), 1);
  }
  run(limited.plan_mipmaps(texture.image, pb::box{}, {.alpha_coverage = 0.7F}));
  for (std::size_t i = 1; i < 5; ++i) {
    check_near(share_passing(texture.download(i).view(), 178.5),
               share_passing(source.view(), 178.5), 0.004);
  }
}

TEST_CASE_METHOD(device,
                 "jobs that are recorded together share barriers, and give the same texels") {
  std::deque<device_texture> textures;
  std::vector<pb::vulkan_job> jobs;
  std::size_t most_barriers = 0;
  for (unsigned i = 0; i < 8; ++i) {
    const test_image source = make_noise({40 + 30 * i, 150 - 10 * i}, formats::rgba8_srgb, i);
    const pb::vulkan_options options{.alpha_coverage =
                                         i % 2 == 1 ? std::optional{0.6F} : std::nullopt,
                                     .from_base = i % 3 == 2,
                                     .unrounded = i == 4};
    for (const bool is_alone : {true, false}) {
      const device_texture& texture =
          textures.emplace_back(context, source.view().shape(), texture_options{.levels = 7});
      texture.upload(source.view());
      const pb::vulkan_job job = expect(blitter.plan_mipmaps(texture.image, pb::tent{}, options));
      if (is_alone) {
        vulkan_calls = {};
        run(job);
        most_barriers = std::max(most_barriers, vulkan_calls.barriers);
      } else {
        jobs.push_back(job);
      }
    }
  }
  vulkan_calls = {};
  context.run([&](VkCommandBuffer commands) { pb::record_together(commands, jobs); });
  CHECK(vulkan_calls.barriers == most_barriers);
  for (std::size_t i = 0; i < textures.size(); i += 2) {
    for (std::size_t level = 1; level < 7; ++level) {
      check_same_bytes(copy_of(textures[i + 1].download(level).view()),
                       copy_of(textures[i].download(level).view()));
    }
  }
}
