// Bleeding, packing, roughness, given levels and atlases.
#include "support/images.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

TEST_CASE("bleeding fills hidden texels from the nearest visible ones", "[materials]") {
  const std::vector<double> row{9, 0, 200, 255, 9, 0, 9, 0, 9, 0, 100, 51, 9, 0, 9, 0, 9, 0};
  const auto bled = [&](pb::edge_mode edge, const pb::format& format) {
    test_image image{{9, 1}, format, row};
    require_ok(pb::bleed_colour(image.view(), edge));
    return image.samples();
  };
  check_near(bled(pb::edge_mode::clamp, pb::formats::ra8),
             {200, 0, 200, 255, 200, 0, 150, 0, 100, 0, 100, 51, 100, 0, 100, 0, 100, 0}, 0);
  CHECK(bled(pb::edge_mode::repeat, pb::formats::ra8)[16] == 200);
  const double light =
      (reference::srgb_to_linear(200 / 255.0) + reference::srgb_to_linear(100 / 255.0)) / 2;
  check_near(bled(pb::edge_mode::clamp, pb::formats::ra8_srgb)[6],
             255 * reference::linear_to_srgb(light), 0.55);

  test_image between{{1, 3}, pb::formats::ra8, {200, 255, 9, 0, 80, 51}};
  require_ok(pb::bleed_colour(between.view()));
  CHECK(between.samples()[2] == 180);
}

TEST_CASE("bleeding changes no visible texel and no alpha, in any format", "[materials]") {
  for (unsigned seed = 0; seed < 24; ++seed) {
    dice random{seed};
    const pb::format format{plain_samples[seed % 4], pb::channel_order::rgba,
                            seed % 3 == 0 ? pb::transfer_curve::srgb : pb::transfer_curve::linear,
                            pb::alpha_mode::straight};
    const pb::extent size{random.between(1, 40), random.between(1, 30), 2};
    std::vector<double> before = make_noise(size, format, seed).samples();
    const std::size_t slice = before.size() / 2;
    // Green is the same wherever it is visible, and the second slice is wholly hidden.
    const double green = before[1];
    before[3] = 1;
    for (std::size_t i = 4; i < before.size(); i += 4) {
      before[i + 3] = i < slice && random.one_in(20) ? before[i + 3] : 0;
      before[i + 1] = before[i + 3] > 0 ? green : before[i + 1];
    }
    test_image image{size, format, before};
    require_ok(pb::bleed_colour(image.view(), random.pick(all_edges)));
    const std::vector<double> after = image.samples();
    std::vector<double> expected = before;
    for (std::size_t i = 0; i < slice; i += 4) {
      if (before[i + 3] == 0) {
        check_near(after[i + 1], green, 1e-5);
        std::copy_n(&after[i], 3, &expected[i]);
      }
    }
    CHECK(after == expected);
  }
  test_image opaque{{2, 2}, pb::formats::rgb8};
  check_refused(pb::bleed_colour(opaque.view()), code::invalid_format, "alpha");
}

TEST_CASE("packing moves stored values, and resamples those of another size", "[materials]") {
  const test_image colour = make_noise({12, 10}, pb::formats::rgba8_srgb, 1);
  const test_image gray = make_noise({5, 4}, pb::formats::r16, 2);
  test_image packed{colour.size, pb::formats::rgba8_srgb};
  require_ok(pb::pack_channels({{{colour.view(), pb::channel::b},
                                 {gray.view()},
                                 {.constant = 0.2F},
                                 {colour.view(), pb::channel::g}}},
                               packed.view(), pb::b_spline{}));
  const reference::picture enlarged = reference::resample(
      reference::decode(gray.view()), colour.size, {reference::kernel_named("b_spline")});
  const std::vector<double> given = colour.samples();
  std::vector<double> expected;
  for (std::size_t i = 0; i < enlarged.texels.size(); ++i) {
    expected.insert(expected.end(),
                    {given[4 * i + 2], 255 * enlarged.texels[i][0], 51, given[4 * i + 1]});
  }
  check_near(packed.samples(), expected, 0.51);
  check_refused(pb::pack_channels({{{gray.view(), pb::channel::a}}}, packed.view()),
                code::invalid_format, "lacks the channel");
}

TEST_CASE("a separate roughness channel widens by the spread of the normals", "[materials]") {
  // Normals lean 0.6 left and right in turn, so their mean has a length of 0.8.
  std::vector<double> ridges;
  for (std::size_t i = 0; i < 256; ++i) {
    ridges.insert(ridges.end(), {i % 2 == 0 ? 0.6 : -0.6, 0});
  }
  const test_image normals{{16, 16}, pb::formats::rg32f, ridges};
  const double widened = std::pow(std::pow(0.3, 4) + 2 * (1 - 0.64) / (0.8 * (3 - 0.64)), 0.25);
  for (const std::size_t side : {8U, 16U, 32U}) {
    pb::mip_chain chain =
        mipmapped(make_flat({side, side}, pb::formats::rgb32f, {0.9, 0.3, 0.1}), pb::box{});
    require_ok(pb::widen_roughness(chain, pb::channel::g, normals.view(), pb::box{}));
    for (std::size_t i = 0; i < chain.size(); ++i) {
      check_near(samples_of(chain.level(i).sub({0, 0, 1, 1})),
                 {0.9, chain.level(i).width() < 16 ? widened : 0.3, 0.1}, 1e-4);
    }
  }
  pb::mip_chain colour = mipmapped(make_noise({8, 8}, pb::formats::rgb8_srgb, 1), pb::box{});
  check_refused(pb::widen_roughness(colour, pb::channel::g, normals.view()), code::invalid_format,
                "linear");
  check_refused(pb::widen_roughness(colour, pb::channel::a, normals.view()), code::invalid_format,
                "lacks");
}

TEST_CASE("separate roughness is what the normal map's own alpha would be", "[materials]") {
  const test_image both =
      make_noise({37, 22}, pb::formats::rgba16.with(pb::alpha_mode::independent), 1);
  const pb::mip_options options{.normal_map = {{.roughness_in_alpha = true}},
                                .edge = pb::edge_mode::repeat};
  const pb::mip_chain together = mipmapped(both, pb::tent{}, options);
  pb::mip_chain apart =
      mipmapped(both, pb::tent{}, {.edge = options.edge, .swizzle = {pb::channel::a}});
  require_ok(pb::widen_roughness(apart, pb::channel::r, both.view(), pb::tent{}, options));
  for (std::size_t i = 1; i < apart.size(); ++i) {
    const std::vector<double> theirs = samples_of(together.level(i));
    const std::vector<double> ours = samples_of(apart.level(i));
    for (std::size_t at = 0; at < ours.size(); at += 4) {
      check_near(ours[at], theirs[at + 3], 1);
    }
  }
}

TEST_CASE("an assembled chain keeps the given levels, and makes the rest from the last",
          "[materials]") {
  const test_image first = make_noise({17, 8}, pb::formats::rgba8_srgb, 1);
  const test_image second = make_noise({8, 4}, pb::formats::rgba8_srgb, 2);
  const auto made = pb::assemble_mipmaps(std::array{first.view(), second.view()}, pb::box{});
  REQUIRE(made->view().size() == 5);
  check_same_bytes(copy_of(made->view().level(0)), first);
  check_same_bytes(copy_of(made->view().level(1)), second);
  check_contract(made->view().level(3),
                 reference::resample(reference::decode(second.view()), {2, 1},
                                     {reference::kernel_named("box")}),
                 1);
  CHECK(pb::assemble_mipmaps(std::array{first.view(), second.view()}, pb::box{}, {.max_levels = 2})
            ->view()
            .size() == 2);
  check_refused(pb::assemble_mipmaps(std::array{first.view(), first.view()}).status(),
                code::shape_mismatch, "size");
  check_refused(pb::assemble_mipmaps({}).status(), code::invalid_option, "no level");
}

TEST_CASE("no level mixes two parts of an atlas while they are a texel apart", "[materials]") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    dice random{seed};
    const pb::extent size{random.between(90, 130), random.between(40, 70)};
    const std::size_t gap = random.between(1, 20);
    const std::array parts{pb::rect{3, 5, 30, 29}, pb::rect{33 + gap, 0, 35, 37}};
    test_image atlas = make_flat(
        size, seed % 2 == 0 ? pb::formats::rgba8_srgb : pb::formats::rgba16f, {0, 0, 0, 0});
    for (std::size_t i = 0; i < 2; ++i) {
      const pb::colour own{i == 0 ? 1.0F : 0.0F, i == 0 ? 0.0F : 1.0F, 0, 1};
      require_ok(pb::blit({&own, 1, pb::formats::rgba32f}, atlas.view().sub(parts[i])));
    }
    const auto chain =
        pb::make_atlas_mipmaps(atlas.view(), parts, pb::lanczos{}, {.edge = all_edges[seed % 3]});
    for (std::size_t level = 0; size.width <= gap * chain->level(level).width(); ++level) {
      const pb::extent own = chain->level(level).size();
      const std::vector<double> values = samples_of(chain->level(level));
      const double full = seed % 2 == 0 ? 255 : 1;
      for (std::size_t i = 0; i < values.size(); i += 4) {
        CHECK(values[i] * values[i + 1] == 0);
      }
      // The texel under a part's corner is wholly its own.
      for (std::size_t i = 0; i < 2; ++i) {
        const std::size_t at = 4 * (parts[i].y * own.height / size.height * own.width +
                                    parts[i].x * own.width / size.width);
        check_near({values[at + i], values[at + 3]}, {full, full}, 0);
      }
    }
  }
}

TEST_CASE("a part of an atlas is filtered as if it stood alone", "[materials]") {
  const test_image atlas = make_noise({64, 32}, pb::formats::rgba8_srgb, 1);
  const std::array parts{pb::rect{0, 0, 16, 32}, pb::rect{16, 8, 32, 16}};
  const auto chain =
      pb::make_atlas_mipmaps(atlas.view(), parts, pb::kaiser{}, {.edge = pb::edge_mode::repeat});
  check_contract(chain->level(2).sub({4, 2, 8, 4}),
                 reference::resample(reference::decode(atlas.view().sub(parts[1])), {8, 4},
                                     {reference::kernel_named("kaiser")}, {pb::edge_mode::repeat}),
                 1);
  const auto refusal = [&](const pb::rect& second) {
    return pb::make_atlas_mipmaps(atlas.view(), std::array{parts[0], second}).status();
  };
  check_refused(refusal({15, 31, 4, 1}), code::overlap, "overlap");
  check_refused(refusal({60, 0, 5, 4}), code::invalid_option, "outside");
}
