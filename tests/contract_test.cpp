// The accuracy contract against the reference, at every SIMD level.
#include "support/images.hpp"

#include <algorithm>

namespace {

struct trial {
  pb::image_shape from;
  pb::image_shape to;
  std::string kernel = "lanczos";
  std::string reconstruct = {};
  bool radial = false;
  pb::blit_options options = {};
  noise pattern = noise::black_and_white;
  unsigned seed = 1;
};

pb::filter filter_of(const trial& t) {
  const pb::any_kernel k = *pb::find_kernel(t.kernel);
  const pb::axis_filter profile = t.reconstruct.empty()
                                      ? pb::axis_filter{k}
                                      : pb::composite(*pb::find_kernel(t.reconstruct), k);
  return t.radial ? pb::radial(profile) : pb::filter{profile};
}

void check_trial(trial t) {
  INFO(describe(t.from) << " to " << describe(t.to) << ' ' << t.reconstruct << ' ' << t.kernel
                        << " edges " << static_cast<int>(t.options.edge.x)
                        << static_cast<int>(t.options.edge.y) << " seed " << t.seed);
  const test_image source = make_noise(t.from.size, t.from.format, t.seed, t.pattern);
  reference::filter plain{.resample = reference::kernel_named(t.kernel), .radial = t.radial};
  if (!t.reconstruct.empty()) {
    plain.reconstruct = reference::kernel_named(t.reconstruct);
  }
  const reference::picture decoded = reference::decode(source.view());
  const reference::picture exact = reference::resample(
      decoded, t.to.size, plain, {t.options.edge, t.options.border, t.options.source});

  const pb::colour border = t.options.border;
  const auto largest = std::max<double>(
      {reference::largest_value(decoded), border.r, border.g, border.b, border.a, 1e-9});
  const bool identical = !t.radial && t.to.format.sample == pb::sample_type::u8 &&
                         t.to.format.transfer == pb::transfer_curve::linear;
  std::optional<test_image> first;
  for (const pb::simd_level level : simd_levels()) {
    INFO(pb::name_of(level));
    t.options.simd = level;
    const test_image made = resized(source, t.to, filter_of(t), t.options);
    check_contract(made.view(), exact, largest, t.radial);
    if (identical && !engine_has_fast_math) {
      check_same_bytes(made, first ? *first : first.emplace(made));
    }
  }
}

trial random_trial(unsigned seed, std::size_t most) {
  dice random{seed};
  const auto length = [&] { return random.between(1, random.one_in(4) ? 6 : most); };
  trial t{.from = {{length(), length()}, random_format(random)},
          .to = {{length(), length()}, {}},
          .seed = seed};
  t.to.format = random.one_in(3) ? random_format(random) : t.from.format;
  t.to.size.width = random.one_in(8) ? t.from.size.width : t.to.size.width;
  t.to.size.height = random.one_in(8) ? t.from.size.height : t.to.size.height;
  t.kernel = pb::named_kernels()[random.between(0, 11)].name;
  t.pattern = random.one_in(2) ? noise::uniform : noise::black_and_white;
  t.options.edge = {random.pick(all_edges), random.pick(all_edges), random.pick(all_edges)};
  t.options.border = random.one_in(2) ? pb::colour{1, 0, 1, 1} : pb::colour{0.3F, 0.6F, 0.1F, 0.7F};
  if (random.one_in(4)) {
    const auto width = static_cast<double>(t.from.size.width);
    const auto height = static_cast<double>(t.from.size.height);
    t.options.source = {width * random.unit() / 4, height * random.unit() / 4,
                        width * (0.5 + random.unit() / 4), height * 0.75};
  }
  return t;
}

} // namespace

TEST_CASE("random separable blits meet the contract", "[contract]") {
  for (unsigned seed = 0; seed < 500; ++seed) {
    check_trial(random_trial(seed, 90));
  }
}

TEST_CASE("the integer path meets the contract", "[contract]") {
  for (unsigned seed = 1000; seed < 1300; ++seed) {
    trial t = random_trial(seed, 150);
    t.from.format = {.order = t.from.format.order};
    t.to.format = {.order = t.to.format.order};
    check_trial(t);
  }
}

TEST_CASE("signed formats meet the contract", "[contract]") {
  for (unsigned seed = 1500; seed < 1560; ++seed) {
    trial t = random_trial(seed, 70);
    t.from.format = {seed % 2 == 0 ? pb::sample_type::snorm8 : pb::sample_type::snorm16,
                     t.from.format.order};
    t.to.format = seed % 3 == 0
                      ? t.from.format
                      : pb::format{seed % 3 == 1 ? pb::sample_type::snorm16 : pb::sample_type::u8,
                                   t.to.format.order};
    check_trial(t);
  }
}

TEST_CASE("composites meet the contract", "[contract]") {
  for (unsigned seed = 2000; seed < 2040; ++seed) {
    trial t = random_trial(seed, 40);
    t.kernel = seed % 2 == 0 ? "box" : (seed % 8 == 1 ? "kaiser" : "mitchell");
    t.reconstruct = std::array{"box", "tent", "catmull_rom"}[seed % 3];
    check_trial(t);
  }
}

TEST_CASE("volumes meet the contract", "[contract]") {
  for (unsigned seed = 3000; seed < 3060; ++seed) {
    trial t = random_trial(seed, 14);
    t.from.size.depth = 1 + seed % 7 * (seed % 5);
    t.to.size.depth = 1 + seed % 11;
    check_trial(t);
  }
}

TEST_CASE("extreme ratios meet the contract", "[contract]") {
  const pb::format format = GENERATE(as<pb::format>{}, pb::formats::r8, pb::formats::rgb8,
                                     pb::formats::rg16, pb::formats::r32f, pb::formats::rgba8_srgb);
  const std::vector<std::pair<pb::extent, pb::extent>> sizes{
      {{1500, 9}, {23, 70}}, {{9, 1500}, {70, 23}}, {{400, 330}, {7, 9}}, {{40, 700}, {40, 19}},
      {{700, 20}, {19, 20}}, {{9000, 2}, {1, 1}},   {{2, 9000}, {3, 1}},  {{1, 1}, {300, 70}},
      {{3, 2}, {700, 33}},   {{1100, 300}, {9, 20}}};
  for (const auto& [from, to] : sizes) {
    check_trial({.from = {from, format}, .to = {to, format}});
  }
}

TEST_CASE("images several strips wide meet the contract", "[contract]") {
  const pb::format format =
      GENERATE(as<pb::format>{}, independent_rgba8, pb::formats::rgb8, pb::formats::rgba16);
  check_trial({.from = {{7001, 37}, format},
               .to = {{3333, 20}, format},
               .options = {.edge = pb::edge_mode::repeat}});
  check_trial({.from = {{2500, 12}, format}, .to = {{5003, 27}, format}});
}

TEST_CASE("rows that end part of the way through a vector meet the contract", "[contract]") {
  for (const pb::format format : {pb::formats::rgb8, pb::formats::rgb32f}) {
    for (std::size_t width = 1; width <= 11; ++width) {
      for (const std::size_t from : {width + 1, 2 * width + 1, 3 * width + 2, 13 * width + 1}) {
        check_trial({.from = {{from, std::size_t{2}}, format},
                     .to = {{width, std::size_t{24}}, format},
                     .kernel = "tent"});
      }
    }
  }
}

TEST_CASE("a window far outside the source meets the contract", "[contract]") {
  for (const pb::edge_mode edge : std::span{all_edges}.first(5)) {
    for (const pb::format format : {pb::formats::rgb8, pb::formats::rgba32f}) {
      check_trial({.from = {{23, 17}, format},
                   .to = {{130, 41}, format},
                   .options = {.edge = edge, .source = pb::window{-70.25, -40, 190, 99.5}}});
    }
  }
}

TEST_CASE("random radial blits meet the contract", "[contract]") {
  for (unsigned seed = 4000; seed < 4200; ++seed) {
    trial t = random_trial(seed, 30);
    t.radial = true;
    t.kernel = std::array{"jinc_lanczos", "filament_jinc_lanczos", "mitchell", "gaussian",
                          "tent"}[seed % 5];
    check_trial(t);
  }
}

TEST_CASE("radial blits with many phases meet the contract, as terms and directly", "[contract]") {
  const pb::format format =
      GENERATE(as<pb::format>{}, pb::formats::r8, pb::formats::rgb8, pb::formats::r32f,
               pb::formats::rgb8_srgb, pb::formats::rgba8_srgb);
  const std::string kernel = GENERATE("jinc_lanczos", "filament_jinc_lanczos", "robidoux");
  check_trial(
      {.from = {{151, 39}, format}, .to = {{105, 47}, format}, .kernel = kernel, .radial = true});
}

TEST_CASE("a radial footprint may be of any size", "[contract]") {
  const pb::format format =
      GENERATE(as<pb::format>{}, pb::formats::r8, pb::formats::r16, pb::formats::rgba8_srgb);
  const pb::edge_mode edge = GENERATE(pb::edge_mode::mirror, pb::edge_mode::renormalise);
  for (const pb::extent to : {pb::extent{5, 3}, pb::extent{2, 40}, pb::extent{70, 1}}) {
    check_trial({.from = {{140, 130}, format},
                 .to = {to, format},
                 .kernel = "jinc_lanczos",
                 .radial = true,
                 .options = {.edge = edge}});
  }
}

TEST_CASE("a radial composite is the two-dimensional convolution", "[contract]") {
  const pb::extent to = GENERATE(pb::extent{6, 6}, pb::extent{8, 4}, pb::extent{24, 12});
  check_trial({.from = {{12, 12}, pb::formats::r32f},
               .to = {to, pb::formats::r32f},
               .kernel = "mitchell",
               .reconstruct = "tent",
               .radial = true});
}

TEST_CASE("strong shrinks that slide down several strips meet the contract", "[contract]") {
  const pb::format format = GENERATE(as<pb::format>{}, pb::formats::rgb8_srgb, pb::formats::rgba8,
                                     pb::formats::r8.with(pb::transfer_curve::srgb));
  check_trial({.from = {{3301, 260}, format},
               .to = {{470, 37}, format},
               .options = {.edge = pb::edge_mode::mirror, .threads = 2}});
  check_trial({.from = {{700, 90}, format}, .to = {{61, 70}, format}, .kernel = "mitchell"});
  check_trial({.from = {{300, 200}, format}, .to = {{300, 41}, format}, .kernel = "box"});
}

TEST_CASE("shrinks of integers, which are decoded as they slide, meet the contract", "[contract]") {
  const std::array formats{pb::formats::rgba8,
                           pb::formats::rgba8_srgb,
                           pb::formats::rgba8_srgb.with(pb::channel_order::bgra),
                           pb::formats::rgba8.with(pb::channel_order::argb),
                           pb::formats::rgb8_srgb,
                           pb::formats::rgb8.with(pb::sample_type::u16),
                           pb::formats::r8.with(pb::sample_type::u16)};
  for (unsigned seed = 0; seed < 250; ++seed) {
    trial t = random_trial(seed, 50);
    dice random{seed + 1000};
    t.from.format = random.pick(formats);
    t.to.format = random.one_in(3) ? t.to.format : t.from.format;
    t.to.size.width = random.between(1, random.one_in(6) ? 600 : 70);
    const std::size_t tenths = random.one_in(2) ? 20 : random.between(10, 45);
    t.from.size = {t.to.size.width * tenths / 10, t.to.size.height * tenths / 10};
    t.options.source = tenths == 20 ? std::nullopt
                                    : std::optional<pb::window>{pb::window{
                                          0.25, 0.5, static_cast<double>(t.from.size.width) - 0.5,
                                          static_cast<double>(t.from.size.height) - 0.5}};
    t.options.threads = static_cast<int>(seed % 3) + 1;
    check_trial(t);
  }
}
