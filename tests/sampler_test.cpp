#include "reference/warp.hpp"
#include "support/images.hpp"

#include <cmath>

namespace {

pb::sampler sampler_of(const pb::texture_view& levels, const pb::filter& with,
                       const pb::sampler_options& options = {}) {
  const pb::result<pb::sampler> made = pb::make_sampler(levels, with, options);
  require_ok(made.status());
  return *made;
}

test_image ramp(pb::extent size) {
  std::vector<double> values;
  for (std::size_t y = 0; y < size.height; ++y) {
    for (std::size_t x = 0; x < size.width; ++x) {
      values.push_back((static_cast<double>(x) + 0.5) / static_cast<double>(size.width));
      values.push_back((static_cast<double>(y) + 0.5) / static_cast<double>(size.height));
    }
  }
  return {size, pb::formats::rg32f, values};
}

} // namespace

TEST_CASE("sampling at a blit's positions is the blit, when it enlarges", "[sampler]") {
  const pb::format format = GENERATE(as<pb::format>{}, pb::formats::rgba8_srgb, pb::formats::rgb32f,
                                     pb::formats::r16, pb::formats::rgb565, pb::formats::bc3);
  test_image source{{12, 8}, format};
  source.bytes = make_noise({12, 8},
                            format.block_side() == 1 && format.sample != pb::sample_type::u565
                                ? format
                                : pb::formats::rg8,
                            1)
                     .bytes;
  const pb::image_shape to{{150, 16}, pb::formats::rgba32f.with(pb::alpha_mode::premultiplied)};
  std::vector<pb::point> at;
  for (int y = 0; y < 16; ++y) {
    for (int x = 0; x < 150; ++x) {
      at.push_back({(x + 0.5) * 12 / 150, (y + 0.5) / 2});
    }
  }
  for (const pb::filter& with :
       {pb::filter{pb::catmull_rom{}}, pb::filter{pb::nearest{}}, pb::filter{pb::box{}},
        pb::filter{pb::lanczos{9}}, pb::radial(pb::jinc_lanczos{})}) {
    for (const pb::edge_mode edge : all_edges) {
      test_image made{to.size, to.format};
      require_ok(sampler_of(pb::texture_view{source.view()}, with,
                            {.edge = edge, .border = {1, 0.5F, 0, 1}})
                     .sample(at, made.view()));
      check_near(made.samples(),
                 resized(source, to, with, {.edge = edge, .border = {1, 0.5F, 0, 1}}).samples(),
                 2e-4);
    }
  }
}

TEST_CASE("samples anywhere meet the radial contract: singly, in batches and stretched",
          "[sampler]") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    dice random{seed};
    const test_image source =
        make_noise({random.between(1, 30), random.between(1, 30)}, random_format(random), seed);
    const bool radial = seed % 2 == 0;
    const std::string name = random.pick(radial ? std::array{"jinc_lanczos", "robidoux", "tent"}
                                                : std::array{"lanczos", "mitchell", "tent"});
    const reference::filter plain{.resample = reference::kernel_named(name), .radial = radial};
    pb::sampler_options options{.edge = {random.pick(all_edges), random.pick(all_edges)},
                                .border = {0.3F, 0.6F, 0.1F, 0.7F}};
    const reference::picture decoded = reference::decode(source.view());
    const pb::point size{static_cast<double>(source.size.width),
                         static_cast<double>(source.size.height)};
    const auto step = [&](double most) {
      return pb::point{most * (2 * random.unit() - 1), most * (2 * random.unit() - 1)};
    };
    const pb::point dx = step(9);
    const pb::point dy = step(2);
    std::vector<pb::point> at(random.between(1, 45));
    reference::picture exact{at.size(), source.format, {}};
    reference::picture stretched = exact;
    for (pb::point& p : at) {
      p = {(size.x + 8) * random.unit() - 4, (size.y + 8) * random.unit() - 4};
      exact.texels.push_back(reference::sample(decoded, {p.x, p.y}, {1, 0}, {0, 1}, plain,
                                               {options.edge, options.border}));
      stretched.texels.push_back(reference::sample(decoded, {p.x, p.y}, {dx.x, dx.y}, {dy.x, dy.y},
                                                   plain, {options.edge, options.border}));
    }
    INFO("seed " << seed << ' ' << name << ' ' << describe(source.view().shape()));
    for (const pb::simd_level level : simd_levels()) {
      options.simd = level;
      const pb::any_kernel k = *pb::find_kernel(name);
      const pb::sampler sampler = sampler_of(pb::texture_view{source.view()},
                                             radial ? pb::radial(k) : pb::filter{k}, options);
      std::vector<pb::colour> made(at.size());
      const pb::const_image_view view{made.data(), made.size(), pb::formats::rgba32f};
      require_ok(sampler.sample(at, made));
      check_contract(view, exact, 1, true);
      std::transform(at.begin(), at.end(), made.begin(),
                     [&](pb::point p) { return sampler.sample(p); });
      check_contract(view, exact, 1, true);
      const auto to_uv = [&](pb::point p) { return pb::point{p.x / size.x, p.y / size.y}; };
      std::transform(at.begin(), at.end(), made.begin(),
                     [&](pb::point p) { return sampler.ewa(to_uv(p), to_uv(dx), to_uv(dy)); });
      check_contract(view, stretched, 1, true);
    }
  }
}

TEST_CASE("no level is shifted, under any rounding", "[sampler]") {
  const pb::mip_rounding rounding =
      GENERATE(pb::mip_rounding::floor, pb::mip_rounding::ceil, pb::mip_rounding::power_of_two);
  const pb::mip_chain chain =
      mipmapped(ramp({301, 171}), pb::catmull_rom{}, {.rounding = rounding});
  const pb::sampler sampler = sampler_of(chain, pb::radial(pb::b_spline{}));
  for (int i = 0; i < 24; ++i) {
    const double step = 0.002 * std::pow(1.13, i);
    for (const pb::colour found :
         {sampler.trilinear({0.57, 0.41}, {step, 0}, {0, step}),
          sampler.ewa({0.57, 0.41}, {step, step / 3}, {-step / 4, step / 2})}) {
      check_near({found.r, found.g}, {0.57, 0.41}, 5e-4);
    }
  }
}

TEST_CASE("the levels that are blended are those whose texels fit the pixel", "[sampler]") {
  const pb::mip_rounding rounding =
      GENERATE(pb::mip_rounding::floor, pb::mip_rounding::ceil, pb::mip_rounding::power_of_two);
  std::vector<test_image> levels;
  pb::texture_view numbered;
  for (std::size_t i = 0; i < pb::mip_count({75, 75}, {.rounding = rounding}); ++i) {
    numbered.add(levels
                     .emplace_back(make_flat(pb::mip_extent({75, 75}, i, {.rounding = rounding}),
                                             pb::formats::r32f, {static_cast<double>(i)}))
                     .view());
  }
  const pb::sampler sampler =
      sampler_of(numbered, pb::radial(pb::gaussian{}), {.max_anisotropy = 4});
  for (std::size_t i = 0; i + 1 < levels.size(); ++i) {
    const double texel = 1 / static_cast<double>(levels[i].size.width);
    const double halfway = std::sqrt(texel / static_cast<double>(levels[i + 1].size.width));
    const auto level = static_cast<double>(i);
    check_near({sampler.trilinear({0.5, 0.5}, {0, texel}, {texel / 3, 0}).r,
                sampler.trilinear({0.5, 0.5}, {halfway, 0}, {}).r,
                sampler.ewa({0.5, 0.5}, {3 * texel, 0}, {0, texel}).r,
                sampler.ewa({0.5, 0.5}, {4 * halfway, 0}, {}).r},
               {level, level + 0.5, level, level + 0.5}, 1e-5);
  }
  const auto last = static_cast<double>(levels.size() - 1);
  check_near({sampler.ewa({0.5, 0.5}, {}, {}).r, sampler.ewa({0.5, 0.5}, {1e300, 0}, {0, 1e300}).r,
              sampler.trilinear({0.5, 0.5}, {NAN, 0}, {}).r},
             {0, last, last}, 1e-4);
}

TEST_CASE("EWA keeps stripes along a long pixel, which trilinear blurs", "[sampler]") {
  std::vector<double> stripes(4096);
  for (std::size_t i = 0; i < stripes.size(); ++i) {
    stripes[i] = i / 4 % 2 == 0 ? 1.0 : 0.0;
  }
  const pb::mip_chain chain = mipmapped({{64, 64}, pb::formats::r32f, stripes}, pb::box{});
  const pb::sampler sampler =
      sampler_of(chain, pb::radial(pb::gaussian{}), {.edge = pb::edge_mode::repeat});
  const pb::point in_stripe{2.0 / 64, 0.5};
  check_near(sampler.ewa(in_stripe, {1.0 / 64, 0}, {0, 12.0 / 64}).r, 1, 1e-3);
  check_near(sampler.trilinear(in_stripe, {1.0 / 64, 0}, {0, 12.0 / 64}).r, 0.5, 1e-3);
  check_near(sampler.ewa(in_stripe, {12.0 / 64, 0}, {0, 1.0 / 64}).r, 0.5, 1e-3);
}

TEST_CASE("EWA honours a max_anisotropy of hundreds", "[sampler]") {
  // Stripes run along the ellipse, and their brightness is a parabola along it.
  const bool tall = GENERATE(false, true);
  std::vector<double> stripes;
  for (std::size_t i = 0; i < std::size_t{1024} * 1024; ++i) {
    const std::size_t across = tall ? i % 1024 : i / 1024;
    const double along = (static_cast<double>(tall ? i / 1024 : i % 1024) - 511.5) / 100;
    stripes.push_back(across / 4 % 2 == 0 ? along * along : 0.0);
  }
  const pb::mip_chain chain = mipmapped({{1024, 1024}, pb::formats::r32f, stripes}, pb::box{});
  const pb::sampler sampler = sampler_of(chain, pb::b_spline{}, {.max_anisotropy = 200});
  const auto turned = [&](double along, double across) {
    return tall ? pb::point{across / 1024, along / 1024} : pb::point{along / 1024, across / 1024};
  };
  // The cubic B-spline's variance is 1/3.
  check_near(sampler.ewa(turned(512, 514), turned(200, 0), turned(0, 1)).r, 4.0 / 3, 1e-3);
}

TEST_CASE("a sampler allocates nothing, takes any position, and refuses what it cannot read",
          "[sampler]") {
  test_image source = make_flat({4, 4}, pb::formats::r8, {51});
  counting_allocator memory;
  const pb::sampler sampler =
      sampler_of(pb::texture_view{source.view()}, pb::lanczos{},
                 {.edge = pb::edge_mode::mirror, .border = {.r = 1}, .memory = memory.get()});
  const std::size_t calls = memory.calls;
  const std::vector<pb::point> at{{NAN, 1}, {1e300, -1e300}, {1, HUGE_VAL}};
  std::vector<pb::colour> made(3);
  require_ok(sampler.sample(at, made));
  check_near(
      {made[0].r, made[1].r, made[2].r, sampler.sample(at[0]).r, sampler.ewa(at[1], {}, {}).r},
      {1, 0.2, 1, 1, 0.2}, 1e-6);
  CHECK(memory.calls == calls);

  check_refused(sampler.sample(at, std::span{made}.first(2)), code::shape_mismatch,
                "one position for each");
  check_refused(sampler.sample(at, source.view().sub({0, 0, 3, 1})), code::overlap, "overlap");
  check_refused(pb::make_sampler(
                    pb::const_image_view{source.bytes.data(), {2, 2, 2}, source.format}, pb::tent{})
                    .status(),
                code::invalid_extent, "depth");
  check_refused(pb::make_sampler(source.view(), pb::maximum()).status(), code::invalid_kernel,
                "one kernel");
  check_refused(pb::make_sampler(source.view(), pb::tent{}, {.max_anisotropy = 0}).status(),
                code::invalid_option, "max_anisotropy");
  check_refused(pb::make_sampler(pb::texture_view{}, pb::tent{}).status(), code::invalid_extent,
                "no levels");
}

TEST_CASE("trilinear blends two bilinear samples, in any format and at any edge", "[sampler]") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    INFO("seed " << seed);
    dice random{seed};
    const pb::format format = random_format(random);
    const std::array levels{make_noise({10, 6}, format, seed),
                            make_noise({5, 3}, format, seed + 1)};
    const std::array<pb::const_image_view, 2> views{levels[0].view(), levels[1].view()};
    const pb::sampler_options options{.edge = {random.pick(all_edges), random.pick(all_edges)},
                                      .border = {0.3F, 0.6F, 0.1F, 0.7F},
                                      .simd = random.pick(simd_levels())};
    const pb::sampler sampler = sampler_of(pb::texture_view{views}, pb::lanczos{}, options);
    std::vector<pb::colour> made;
    reference::picture exact{40, format, {}};
    while (made.size() < exact.size.width) {
      const pb::point uv{1.6 * random.unit() - 0.3, 1.6 * random.unit() - 0.3};
      const double share = random.unit();
      made.push_back(sampler.trilinear(uv, {std::exp2(share) / 10, 0}, {0, 0.01}));
      reference::texel& blend = exact.texels.emplace_back();
      for (const double scale : {1.0, 0.5}) {
        const reference::texel part = reference::sample(
            reference::decode(views[scale < 1 ? 1 : 0]), {uv.x * 10 * scale, uv.y * 6 * scale},
            {1, 0}, {0, 1}, {reference::kernel_named("tent")}, {options.edge, options.border});
        for (std::size_t c = 0; c < blend.size(); ++c) {
          blend[c] += part[c] * (scale < 1 ? share : 1 - share);
        }
      }
    }
    check_contract({made.data(), made.size(), pb::formats::rgba32f}, exact, 1, true);
  }
}

TEST_CASE("single samples of compressed and packed pixels are those of their values", "[sampler]") {
  const pb::format format =
      GENERATE(as<pb::format>{}, pb::formats::bc1, pb::formats::bc2_srgb, pb::formats::bc3_srgb,
               pb::formats::bc4, pb::formats::bc5_snorm, pb::formats::bc7_srgb, pb::formats::etc2,
               pb::formats::eac_r11, pb::formats::rgb565, pb::formats::rgb10a2);
  const test_image bytes = make_noise({22 * 14 * 4, 1}, pb::formats::r8, 1);
  const pb::const_image_view source{bytes.bytes.data(), {22, 14}, format};
  test_image decoded{source.size(),
                     format.with(pb::sample_type::f32).with(pb::transfer_curve::linear)};
  require_ok(pb::convert(source, decoded.view()));
  const reference::picture values = reference::decode(decoded.view());
  dice random{1};
  for (const std::string name : {"mitchell", "lanczos"}) {
    for (const pb::edge_mode edge : all_edges) {
      const pb::sampler sampler =
          sampler_of(pb::texture_view{source}, *pb::find_kernel(name), {.edge = edge});
      std::vector<pb::colour> made;
      reference::picture exact{30, decoded.format, {}};
      while (made.size() < exact.size.width) {
        const pb::point at{30 * random.unit() - 4, 22 * random.unit() - 4};
        made.push_back(sampler.sample(at));
        exact.texels.push_back(reference::sample(values, {at.x, at.y}, {1, 0}, {0, 1},
                                                 {reference::kernel_named(name)}, {edge}));
      }
      check_contract({made.data(), made.size(), pb::formats::rgba32f}, exact, 1, true);
    }
  }
}
