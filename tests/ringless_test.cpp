// Ringless filters keep the light, make no new extreme, and are sharp.
#include "reference/ringless.hpp"
#include "support/images.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace {

constexpr std::array sharp_kernels{"lanczos", "catmull_rom", "kaiser", "mitchell", "b_spline"};

pb::filter ringless_named(const std::string& name) {
  return *pb::parse_filter("ringless(" + name + ")");
}

/// From an average of many to an enlargement that is stretched.
std::pair<std::size_t, std::size_t> any_two_sides(dice& random, std::size_t most) {
  const std::size_t side = random.between(1, most);
  switch (random.between(0, 5)) {
  case 0: return {side, side};
  case 1: return {random.between(17, 90) * (side % 3 + 1), side % 3 + 1};
  case 2: return {side / 5 + 1, side + 3};
  default: return {side, random.between(1, most)};
  }
}

/// A dim, uneven sky with a few suns. With `cut`, some of it is clear and some partly so.
test_image starry(pb::extent size, pb::format format, unsigned seed, bool cut = false) {
  dice random{seed};
  std::vector<double> samples;
  for (std::size_t i = 0; i < size.width * size.height * size.depth; ++i) {
    const double light = random.one_in(40) ? 30000 : 0.1;
    for (std::size_t c = 0; c < format.channels(); ++c) {
      samples.push_back(c == 3 ? (cut ? std::clamp(3 * random.unit() - 1, 0.0, 1.0) : 1)
                               : light * (1 + random.unit()));
    }
  }
  return {size, format, samples};
}

std::array<double, 4> mean_weighed_light(const pb::const_image_view& view) {
  const reference::picture decoded = reference::decode(view);
  std::array<double, 4> mean{};
  for (const reference::texel& each : decoded.texels) {
    for (std::size_t c = 0; c < 4; ++c) {
      mean[c] += each[c] / static_cast<double>(decoded.texels.size());
    }
  }
  return mean;
}

test_image row_of_wave(std::size_t width, double cycles) {
  std::vector<double> samples;
  samples.reserve(width);
  for (std::size_t x = 0; x < width; ++x) {
    samples.push_back(0.5 + 0.2 * std::sin(2 * std::numbers::pi * cycles * static_cast<double>(x) /
                                           static_cast<double>(width)));
  }
  return {{width, 1}, pb::formats::r32f, samples};
}

} // namespace

TEST_CASE("a ringless blit is the reference's, with every edge, window and format", "[ringless]") {
  for (unsigned seed = 0; seed < 260; ++seed) {
    dice random{seed};
    const bool is_volume = seed % 10 == 0;
    const auto [width, new_width] = any_two_sides(random, seed % 13 == 1 ? 150 : 20);
    const auto [height, new_height] = any_two_sides(random, is_volume ? 4 : 24);
    const auto [depth, new_depth] =
        is_volume ? any_two_sides(random, 5) : std::pair<std::size_t, std::size_t>{1, 1};
    const pb::format format = seed % 2 == 0 ? pb::formats::rgba32f : random_format(random);
    test_image source = make_noise({width, height, depth}, format, seed,
                                   seed % 3 == 0 ? noise::black_and_white : noise::uniform);
    if (format.alpha == pb::alpha_mode::premultiplied) {
      // The contract leaves out colour that has no alpha.
      const test_image straight = source;
      require_ok(
          pb::convert({straight.bytes.data(), source.size, format.with(pb::alpha_mode::straight)},
                      source.view()));
    }
    reference::setting how{{random.pick(all_edges), random.pick(all_edges), random.pick(all_edges)},
                           {0.3F, 0.6F, 0.1F, 0.75F}};
    if (seed % 4 == 1) {
      const auto across = static_cast<double>(width);
      const auto down = static_cast<double>(height);
      how.source = {across * (2 * random.unit() - 1), std::floor(down * (2 * random.unit() - 1)),
                    across * (0.3 + random.unit()), down};
    }
    const std::string name = random.pick(sharp_kernels);
    const pb::extent size{new_width, new_height, new_depth};
    INFO("seed " << seed << ": " << describe(source.view().shape()) << " to "
                 << describe({size, format}) << " by " << name);
    const reference::picture decoded = reference::decode(source.view());
    const test_image made = resized(source, size, ringless_named(name),
                                    {.edge = how.edge,
                                     .border = how.border,
                                     .source = how.source,
                                     .simd = random.pick(simd_levels())});
    check_contract(made.view(),
                   reference::resample_ringless(decoded, size, reference::kernel_named(name), how),
                   std::max(reference::largest_value(decoded), 1.0));
  }
}

TEST_CASE("a ringless blit keeps the light, at any alpha and with any kernel", "[ringless]") {
  const std::array names{"lanczos",
                         "catmull_rom",
                         "nearest",
                         "box",
                         "cardinal(b_spline)",
                         "gaussian(2)",
                         "per_axis(tent, composite(tent, lanczos(5)))"};
  for (unsigned seed = 0; seed < 150; ++seed) {
    dice random{seed};
    const auto [width, new_width] = any_two_sides(random, 70);
    const auto [height, new_height] = any_two_sides(random, 40);
    const std::size_t depth = seed % 10 == 0 ? 5 : 1;
    // Premultiplied, its clear pixels glow.
    const pb::format format = pb::formats::rgba32f.with(
        seed % 4 == 0 ? pb::alpha_mode::premultiplied : pb::alpha_mode::straight);
    const test_image source = starry({width, height, depth}, format, seed, seed % 2 == 0);
    pb::edge_mode edge = random.pick(all_edges);
    // A border gives light, and takes it.
    edge = edge == pb::edge_mode::border ? pb::edge_mode::clamp : edge;
    const std::string name = random.pick(names);
    const test_image made =
        resized(source, {new_width, new_height, depth == 1 ? 1 : random.between(1, 18)},
                ringless_named(name), {.edge = edge});
    INFO("seed " << seed << ": " << describe(source.view().shape()) << " to "
                 << describe(made.view().shape()) << " by " << name);
    const std::array before = mean_weighed_light(source.view());
    const std::array after = mean_weighed_light(made.view());
    for (std::size_t c = 0; c < 4; ++c) {
      check_near(after[c], before[c], 1e-5 * before[c]);
    }
  }
}

TEST_CASE("no ringless output leaves the range of its neighbours", "[ringless]") {
  for (unsigned seed = 0; seed < 120; ++seed) {
    dice random{seed};
    const auto [width, new_width] = any_two_sides(random, 60);
    const auto [height, new_height] = any_two_sides(random, 30);
    const bool is_cut = seed % 2 == 0;
    const test_image source = starry({width, height}, pb::formats::rgba32f, seed, is_cut);
    const std::vector<double> before = source.samples();
    const std::vector<double> after =
        resized(source, {new_width, new_height}, pb::ringless(pb::lanczos{})).samples();
    // The central lobe, with a mean or a stretch. Alpha can bring the colour of the next output.
    const auto span = [&](std::size_t o, std::size_t in, std::size_t out) {
      const double scale = static_cast<double>(in) / static_cast<double>(out);
      const double centre = (static_cast<double>(o) + 0.5) * scale;
      const double reach = std::max(scale * (scale > 16 ? 1.2 : 1), 2.0) + (is_cut ? scale + 1 : 0);
      return std::pair{static_cast<std::size_t>(std::max(centre - reach, 0.0)),
                       std::min(static_cast<std::size_t>(centre + reach) + 1, in)};
    };
    std::size_t strays = 0;
    for (std::size_t i = 0; i < after.size(); ++i) {
      const auto [left, right] = span(i / 4 % new_width, width, new_width);
      const auto [top, bottom] = span(i / 4 / new_width, height, new_height);
      double low = std::numeric_limits<double>::max();
      double high = 0;
      for (std::size_t y = top; y < bottom; ++y) {
        for (std::size_t x = left; x < right; ++x) {
          const double* pixel = &before[4 * (y * width + x)];
          if (i % 4 == 3 || pixel[3] > 0 || !(after[i | 3] > 0)) {
            low = std::min(low, pixel[i % 4]);
            high = std::max(high, pixel[i % 4]);
          }
        }
      }
      const double slack = 1e-6 * (is_cut ? high : after[i]);
      strays += after[i] >= std::max(low - slack, 0.0) && after[i] <= high + slack ? 0U : 1U;
    }
    INFO("seed " << seed);
    CHECK(strays == 0);
  }
}

TEST_CASE("a smooth image comes out as the sharp filter alone gives it", "[ringless]") {
  // The area average differs from Lanczos by a twelfth of the slope, and Lanczos itself moves a
  // ramp by up to a fiftieth of a pixel, which no filter that keeps the light can follow.
  const test_image source = row_of_wave(240, 2);
  for (const std::size_t width : {12U, 30U, 77U, 120U, 180U, 239U, 300U, 480U, 720U, 1500U}) {
    const pb::blit_options options{.edge = pb::edge_mode::repeat};
    const double slope = 0.2 * 4 * std::numbers::pi / std::min(static_cast<double>(width), 240.0);
    CAPTURE(width);
    check_near(resized(source, {width, 1}, pb::ringless(pb::lanczos{}), options).samples(),
               resized(source, {width, 1}, pb::lanczos{}, options).samples(), slope / 45);
  }
}

TEST_CASE("ringless Lanczos passes detail and stops aliases as Lanczos does", "[ringless]") {
  const auto response = [](double cycles_an_output, const pb::filter& with) {
    const test_image made = resized(row_of_wave(512, std::round(187 * cycles_an_output)), {187, 1},
                                    with, {.edge = pb::edge_mode::repeat});
    double power = 0;
    for (const double sample : made.samples()) {
      power += (sample - 0.5) * (sample - 0.5) / 187;
    }
    return std::sqrt(2 * power) / 0.2;
  };
  for (const double cycles : {0.1, 0.35, 0.45, 0.7}) {
    check_near(response(cycles, pb::ringless(pb::lanczos{})), response(cycles, pb::lanczos{}),
               0.003);
  }
  CHECK(response(0.7, pb::smooth_area()) > 0.3);
}

TEST_CASE("between two colours, a ringless blit makes only their blends", "[ringless]") {
  const std::array sky{0.1, 0.3, 0.9};
  const std::array lamp{50.0, 2.0, 0.01};
  dice random{1};
  std::vector<double> samples;
  for (std::size_t i = 0; i < 1200; ++i) {
    const double share = random.one_in(9) ? random.unit() : 0;
    for (std::size_t c = 0; c < 3; ++c) {
      samples.push_back(sky[c] + share * (lamp[c] - sky[c]));
    }
  }
  for (const pb::extent size : {pb::extent{17, 11}, {71, 100}}) {
    const std::vector<double> made =
        resized({{40, 30}, pb::formats::rgb32f, samples}, size, pb::ringless(pb::lanczos{}))
            .samples();
    std::vector<double> blends;
    for (std::size_t i = 0; i < made.size(); ++i) {
      const double share = (made[i - i % 3] - sky[0]) / (lamp[0] - sky[0]);
      blends.push_back(sky[i % 3] + share * (lamp[i % 3] - sky[i % 3]));
    }
    check_near(made, blends, 1e-5);
  }
}

TEST_CASE("hidden colour changes nothing that is seen, and stays where all is clear",
          "[ringless]") {
  const test_image source = starry({50, 40}, pb::formats::rgba32f, 3, true);
  std::vector<double> repainted = source.samples();
  for (std::size_t i = 0; i < repainted.size(); ++i) {
    repainted[i] = i % 4 != 3 && !(repainted[i | 3] > 0) ? 999 : repainted[i];
  }
  const pb::format weighed = pb::formats::rgba32f.with(pb::alpha_mode::premultiplied);
  const pb::filter with = pb::ringless(pb::lanczos{});
  for (const pb::extent size : {pb::extent{23, 37}, {110, 170}}) {
    check_near(
        resized({source.size, source.format, repainted}, {size, weighed}, with, {}).samples(),
        resized(source, {size, weighed}, with, {}).samples(), 1e-6);
    check_same_bytes(
        resized(make_flat(source.size, pb::formats::rgba8, {9, 99, 200, 0}), size, with),
        make_flat(size, pb::formats::rgba8, {9, 99, 200, 0}));
  }
}

TEST_CASE("regions, threads and SIMD levels change no byte of a ringless blit", "[ringless]") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    dice random{seed};
    const pb::extent from{random.between(1, 600), random.between(1, 200)};
    const pb::format format = random.pick(
        std::array{pb::formats::rgba32f, pb::formats::rgba32f.with(pb::alpha_mode::premultiplied)});
    // Most tiles are opaque or clear, and take another loop than those at the edges between.
    std::vector<double> samples = make_noise(from, format, seed).samples();
    for (std::size_t i = 0; i < from.width * from.height; ++i) {
      samples[4 * i + 3] = (i % from.width / 330 + i / from.width / 90) % 2 == 0 ? 1 : 0;
    }
    const test_image source{from, format, samples};
    const pb::extent size{random.between(1, seed % 3 == 0 ? 30 : 900),
                          random.between(1, seed % 4 == 0 ? 10 : 300)};
    const pb::edge_mode edge = random.pick(all_edges);
    const pb::filter with = pb::ringless(pb::lanczos{});
    const test_image whole = resized(source, size, with, {.edge = edge});
    test_image made{size, format};
    const auto plan = pb::make_plan(
        source.view().shape(), made.view().shape(), with,
        {.edge = edge,
         .threads = 3,
         .simd = engine_has_fast_math ? pb::simd_level::best : random.pick(simd_levels())});
    const std::size_t x = random.between(0, size.width);
    const std::size_t y = random.between(0, size.height);
    for (const pb::rect region : {pb::rect{0, 0, x, size.height},
                                  {x, 0, size.width - x, y},
                                  {x, y, size.width - x, size.height - y}}) {
      require_ok(plan->run(source.view(), made.view(), {region}));
    }
    INFO("seed " << seed);
    if (engine_has_fast_math) {
      check_contract(made.view(), reference::decode(whole.view()), 1);
    } else {
      check_same_bytes(made, whole);
    }
  }
}

TEST_CASE("a NaN or an infinity spoils only what it spoils in smooth_area", "[ringless]") {
  for (unsigned seed = 0; seed < 30 && !engine_has_fast_math; ++seed) {
    dice random{seed};
    std::vector<double> samples = starry({40, 36}, pb::formats::rgba32f, seed, false).samples();
    samples[4 * random.between(0, 1439)] = seed % 2 == 0 ? std::numeric_limits<double>::quiet_NaN()
                                                         : std::numeric_limits<double>::infinity();
    samples[3] = seed % 3 == 0 ? 0.5 : 1;
    const test_image source{{40, 36}, pb::formats::rgba32f, samples};
    const pb::extent size = random.pick(std::array<pb::extent, 3>{{{20, 18}, {10, 12}, {80, 72}}});
    const std::vector<double> made = resized(source, size, pb::ringless(pb::lanczos{})).samples();
    const std::vector<double> safe = resized(source, size, pb::smooth_area()).samples();
    const auto spoiled = [](const std::vector<double>& all) {
      return std::count_if(all.begin(), all.end(), [](double x) { return !std::isfinite(x); });
    };
    CHECK(spoiled(made) > 0);
    CHECK(spoiled(made) <= spoiled(safe));
  }
}

TEST_CASE("each level of a ringless chain is a blit of the one above", "[ringless]") {
  const pb::filter with = pb::ringless(pb::lanczos{});
  // The first is large enough for its levels to pass through rings.
  for (const pb::extent size : {pb::extent{700, 611}, {64, 1}, {37, 50, 9}}) {
    for (const pb::edge_mode edge : {pb::edge_mode::clamp, pb::edge_mode::repeat}) {
      const test_image source = make_noise(size, pb::formats::rgba32f, 5);
      const pb::mip_chain chain = mipmapped(source, with, {.edge = edge});
      for (std::size_t i = 1; i < chain.size(); ++i) {
        check_near(samples_of(chain.level(i)),
                   resized(copy_of(chain.level(i - 1)), chain.level(i).size(), with, {.edge = edge})
                       .samples(),
                   1e-4);
      }
    }
  }
}

TEST_CASE("a ringless cube keeps a sun at a corner, from the level above or from level 0",
          "[ringless]") {
  std::vector<double> light(std::size_t{6} * 64 * 64, 0.1);
  light[0] = light[64 * 64 + 64 * 20] = 30000;
  const test_image source{{64, 64, 6}, pb::formats::r32f, light};
  for (const bool from_base : {false, true}) {
    const pb::mip_chain chain = mipmapped(source, pb::ringless(pb::lanczos{}),
                                          {.from_base = from_base, .slices = pb::slice_kind::cube});
    for (std::size_t i = 1; i < chain.size(); ++i) {
      const std::vector<double> made = samples_of(chain.level(i));
      CAPTURE(i, from_base);
      CHECK(*std::min_element(made.begin(), made.end()) > 0.0999);
      check_near(mean_weighed_light(chain.level(i))[0] / mean_weighed_light(source.view())[0], 1,
                 1e-5);
    }
  }
}

TEST_CASE("what cannot be ringless says so", "[ringless]") {
  const test_image source = make_noise({8, 8}, pb::formats::r32f, 1);
  test_image made{{8, 8}, pb::formats::r32f};
  const pb::filter with = pb::ringless(pb::lanczos{});
  for (const pb::filter& other : {pb::radial(pb::robidoux{}), pb::maximum()}) {
    check_refused(pb::blit(source.view(), made.view(), pb::ringless(other)), code::invalid_kernel,
                  "separable");
  }
  check_refused(pb::parse_filter("ringless(minimum)").status(), code::invalid_kernel, "separable");
  check_refused(pb::warp(source.view(), made.view(), {}, with), code::invalid_kernel, "ringless");
  check_refused(pb::make_film({8, 8}, with).status(), code::invalid_kernel, "ringless");
  CHECK(pb::make_plan(source.view().shape(), made.view().shape(), with)->engine() == "picks");
}
