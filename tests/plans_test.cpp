// Plans, views, tiles, threads and memory.
#include "support/images.hpp"

#include <algorithm>
#include <cstring>
#include <thread>

namespace {

pb::blit_plan plan_of(const pb::image_shape& from, const pb::image_shape& to,
                      const pb::filter& with, const pb::blit_options& options = {}) {
  const pb::result<pb::blit_plan> plan = pb::make_plan(from, to, with, options);
  require_ok(plan.status());
  return *plan;
}

pb::filter random_filter(dice& random) {
  const std::array<pb::filter, 6> all{pb::lanczos{},  pb::lanczos{}, pb::nearest{},
                                      pb::mitchell{}, pb::maximum(), pb::radial(pb::tent{})};
  return random.pick(all);
}

} // namespace

TEST_CASE("tiles and threads never change a byte", "[plans]") {
  for (unsigned seed = 0; seed < 120; ++seed) {
    INFO("seed " << seed);
    dice random{seed};
    const bool tall = seed % 5 == 0;
    const test_image source =
        make_noise({random.between(1, tall ? 40 : 300), random.between(1, tall ? 1500 : 90)},
                   random_format(random), seed);
    const pb::image_shape shape{{random.between(1, seed % 7 == 0 ? 9 : 300), random.between(1, 70)},
                                source.format};
    const pb::filter with = random_filter(random);
    pb::blit_options options{.edge = random.pick(all_edges),
                             .anti_ringing = random.one_in(6),
                             .dither = random.one_in(4) ? pb::dither_mode::blue_noise
                                                        : pb::dither_mode::none,
                             .simd = random.pick(simd_levels())};
    const test_image whole = resized(source, shape, with, options);

    const pb::blit_plan plan = plan_of(source.view().shape(), shape, with, options);
    const std::size_t x = random.between(0, shape.size.width);
    const std::size_t y = random.between(0, shape.size.height);
    test_image tiled{shape.size, shape.format};
    for (const pb::rect tile : {pb::rect{x, y, shape.size.width - x, shape.size.height - y},
                                pb::rect{0, y, x, shape.size.height - y},
                                pb::rect{x, 0, shape.size.width - x, y}, pb::rect{0, 0, x, y}}) {
      require_ok(plan.run(source.view(), tiled.view(), {.region = tile}));
    }
    check_same_bytes(tiled, whole);

    options.threads = static_cast<int>(seed % 6);
    check_same_bytes(resized(source, shape, with, options), whole);
  }
}

TEST_CASE("tiles may run last first, and write only their own pixels", "[plans]") {
  const test_image source = make_noise({16, 9}, pb::formats::rgb8, 1);
  const test_image whole = resized(source, {2, 11}, pb::lanczos{});
  const pb::blit_plan plan = plan_of(source.view().shape(), whole.view().shape(), pb::lanczos{});
  test_image tiled{whole.size, whole.format};
  test_image expected = tiled;
  for (std::size_t i = 22; i-- > 0;) {
    require_ok(plan.run(source.view(), tiled.view(), {.region = pb::rect{i % 2, i / 2, 1, 1}}));
    std::memcpy(&expected.bytes[3 * i], &whole.bytes[3 * i], 3);
    check_same_bytes(tiled, expected);
  }
}

#ifndef __wasm__
TEST_CASE("many threads may run one plan", "[plans]") {
  const test_image source = make_noise({300, 200}, pb::formats::rgba8_srgb, 2);
  const test_image expected = resized(source, {111, 97}, pb::defringed(pb::catmull_rom{}));
  const pb::result<pb::blit_plan> plan =
      pb::make_plan(source.view().shape(), expected.view().shape());
  std::vector<test_image> results(4, {expected.size, expected.format});
  std::vector<std::thread> threads;
  threads.reserve(results.size());
  for (test_image& each : results) {
    threads.emplace_back([&] { static_cast<void>(plan->run(source.view(), each.view())); });
  }
  for (std::size_t i = 0; i < threads.size(); ++i) {
    threads[i].join();
    check_same_bytes(results[i], expected);
  }
}
#endif

TEST_CASE("a sub-view is an image with edges of its own", "[plans]") {
  test_image atlas = make_noise({64, 32}, pb::formats::rgb8, 3);
  const test_image left = copy_of(atlas.view().sub({3, 2, 20, 25}));
  require_ok(
      pb::blit(atlas.view().sub({3, 2, 20, 25}), atlas.view().sub({23, 0, 41, 32}), pb::lanczos{}));
  check_same_bytes(copy_of(atlas.view().sub({23, 0, 41, 32})),
                   resized(left, {41, 32}, pb::lanczos{}));
  check_same_bytes(copy_of(atlas.view().sub({3, 2, 20, 25})), left);
}

TEST_CASE("filters can differ by axis", "[plans]") {
  const test_image source{{2, 2}, pb::formats::r8, {0, 200, 100, 20}};
  check_near(resized(source, {4, 4}, pb::per_axis(pb::tent{}, pb::nearest{})).samples(),
             {0, 50, 150, 200, 0, 50, 150, 200, 100, 80, 40, 20, 100, 80, 40, 20}, 0);
}

TEST_CASE("a plan runs at the level asked for", "[plans]") {
  const pb::image_shape shape{{8, 8}, pb::formats::r8};
  for (const pb::simd_level level : simd_levels()) {
    CHECK(plan_of(shape, shape, pb::tent{}, {.simd = level}).simd() == level);
  }
  CHECK(plan_of(shape, shape, pb::tent{}).simd() == simd_levels().back());
#if defined(__aarch64__)
  CHECK(simd_levels().back() == pb::simd_level::neon);
#elif defined(__wasm_simd128__)
  CHECK(simd_levels().back() == pb::simd_level::simd128);
#elif defined(__x86_64__) && defined(__GNUC__)
  CHECK((pb::available_simd_level() >= pb::simd_level::sse4) ==
        (__builtin_cpu_supports("sse4.1") != 0));
  CHECK((pb::available_simd_level() >= pb::simd_level::avx2) ==
        (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")));
  CHECK((pb::available_simd_level() == pb::simd_level::avx512) ==
        (__builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512vnni")));
#endif
}

TEST_CASE("with the caller's scratch a run allocates nothing", "[plans]") {
  const test_image source = make_noise({300, 200}, pb::formats::rgba8_srgb, 4);
  const test_image expected = resized(source, {123, 345}, pb::lanczos{});
  counting_allocator memory;
  {
    const pb::blit_plan plan = plan_of(source.view().shape(), expected.view().shape(),
                                       pb::lanczos{}, {.threads = 2, .memory = memory.get()});
    const std::size_t planning = memory.calls;
    CHECK(planning > 0);
    // Unaligned, and full of NaNs.
    std::vector<std::byte> scratch(plan.scratch_size() + 1, std::byte{0xff});
    test_image made{expected.size, expected.format};
    require_ok(plan.run(source.view(), made.view(), {.scratch = std::span{scratch}.subspan(1)}));
    check_same_bytes(made, expected);
    CHECK(memory.calls == planning);
    check_refused(plan.run(source.view(), made.view(), {.scratch = std::span{scratch}.subspan(2)}),
                  code::scratch_too_small, "scratch");
  }
  CHECK(memory.held == 0);
}

TEST_CASE("scratch is small, however large the image", "[plans]") {
  const std::vector<std::pair<pb::extent, pb::extent>> sizes{
      {{4928, 3279}, {852, 567}},   {{3840, 2160}, {1920, 1080}},  {{1920, 1080}, {3840, 2160}},
      {{1023, 1023}, {1024, 1024}}, {{4096, 4096}, {1500, 1500}},  {{60000, 60000}, {1000, 1000}},
      {{64, 1000000}, {64, 1}},     {{1, 1}, {16384, 16384}},      {{200000, 64}, {100000, 32}},
      {{100000, 32}, {200000, 64}}, {{100003, 800}, {150001, 100}}};
  for (const auto& [from, to] : sizes) {
    if (sizeof(void*) == 4 && (from.width == 60000 || to.width == 16384)) {
      CHECK(pb::make_plan({from, pb::formats::rgba32f}, {to, pb::formats::rgba32f}).code() ==
            code::invalid_extent);
      continue;
    }
    for (const pb::format format :
         {pb::formats::rgb8, pb::formats::rgba8_srgb, pb::formats::r16, pb::formats::rgba32f}) {
      for (const pb::any_kernel& k :
           std::array<pb::any_kernel, 3>{pb::lanczos{}, pb::tent{}, pb::box{}}) {
        CHECK(plan_of({from, format}, {to, format}, k).scratch_size() < 1 << 20);
      }
    }
    const pb::format colour = pb::formats::rgb8_srgb;
    CHECK(plan_of({from, colour}, {to, colour}, pb::lanczos{}, {.anti_ringing = true})
              .scratch_size() < 1 << 20);
  }
}

TEST_CASE("rows that are 4 KB apart, up or down, give the same bytes as packed rows", "[plans]") {
  const auto bytes = [](std::uint16_t channels) {
    return pb::formats::independent(pb::sample_type::u8, channels);
  };
  for (const pb::format format :
       {bytes(1), bytes(2), bytes(3), bytes(4), pb::formats::rgba8, pb::formats::rgba8_srgb}) {
    const test_image packed = make_noise({901, 203}, format, 7);
    const std::size_t row_bytes = packed.size.width * format.pixel_size();
    for (const std::ptrdiff_t stride : {4096, -4096}) {
      std::vector<std::byte> spaced(4096 * packed.size.height);
      const pb::image_view source{stride > 0 ? spaced.data() : &spaced[spaced.size() - 4096],
                                  packed.size, format, stride};
      for (std::size_t y = 0; y < packed.size.height; ++y) {
        std::copy_n(&packed.bytes[y * row_bytes], row_bytes, source.at(0, y));
      }
      for (const pb::simd_level level : simd_levels()) {
        // Only linear bytes with independent channels are promised to agree between levels.
        const bool agrees = format == bytes(static_cast<std::uint16_t>(format.pixel_size()));
        for (const pb::extent size :
             {pb::extent{170, 37}, pb::extent{901, 20}, pb::extent{40, 2}}) {
          test_image result{size, format};
          require_ok(pb::blit(source, result.view(), pb::lanczos{}, {.simd = level}));
          check_same_bytes(result, resized(packed, size, pb::lanczos{},
                                           {.simd = agrees ? pb::simd_level::scalar : level}));
        }
      }
      const pb::result<pb::mip_chain> chain = pb::make_mipmaps(source, pb::lanczos{});
      require_ok(chain.status());
      check_same_chain(*chain, mipmapped(packed, pb::lanczos{}));
    }
  }
}

TEST_CASE("tiles of images large enough to be read in place never change a byte", "[plans]") {
  for (const pb::sample_type sample : plain_samples) {
    const test_image source = make_noise({700, 150}, pb::formats::independent(sample, 3), 5);
    for (const pb::extent size : {pb::extent{301, 67}, pb::extent{333, 150}, pb::extent{700, 2},
                                  pb::extent{90, 420}, source.size}) {
      const pb::blit_options options{.edge = pb::edge_mode::border, .border = {1, 0, 1}};
      const test_image whole = resized(source, size, pb::lanczos{}, options);
      check_contract(whole.view(),
                     reference::resample(reference::decode(source.view()), size,
                                         {reference::kernel_named("lanczos")},
                                         {options.edge, options.border}),
                     1);
      const pb::blit_plan plan =
          plan_of(source.view().shape(), whole.view().shape(), pb::lanczos{}, options);
      test_image tiled{size, source.format};
      for (std::size_t y = 0; y < size.height; y += 19) {
        for (std::size_t x = 0; x < size.width; x += 77) {
          const pb::rect tile{x, y, std::min<std::size_t>(77, size.width - x),
                              std::min<std::size_t>(19, size.height - y)};
          require_ok(plan.run(source.view(), tiled.view(), {.region = tile}));
        }
      }
      check_same_bytes(tiled, whole);
    }
  }
}
