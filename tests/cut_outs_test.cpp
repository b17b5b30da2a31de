// Defringed filters, which are the defaults, make no new colours at the edge of a cut-out.
#include "support/images.hpp"

#include <algorithm>
#include <cmath>

namespace {

constexpr std::array<double, 3> dark_leaf{0.02, 0.1, 0.01};
constexpr std::array<double, 3> light_leaf{0.3, 0.4, 0.1};

/// Two greens on a hidden magenta. No visible patch is wide enough to be opaque once it is
/// filtered.
test_image make_leaves(pb::extent size, pb::format format, dice& random, std::size_t one_in = 2) {
  std::vector<double> values;
  for (std::size_t i = 0; i < size.width * size.height * size.depth; ++i) {
    const bool is_visible = random.one_in(one_in);
    const std::array colour =
        is_visible ? random.pick(std::array{dark_leaf, light_leaf}) : std::array{1.0, 0.0, 1.0};
    values.insert(values.end(), {colour[0], colour[1], colour[2], is_visible ? 0.6 : 0});
  }
  return resized({size, pb::formats::rgba32f, values}, {size, format}, pb::nearest{}, {});
}

std::vector<double> straight_light(const pb::const_image_view& view) {
  test_image light{view.size(), pb::formats::rgba32f};
  require_ok(pb::convert(view, light.view()));
  return light.samples();
}

/// The least and the greatest of each colour, where it is visible.
struct visible_range {
  explicit visible_range(const pb::const_image_view& view) {
    const std::vector<double> light = straight_light(view);
    for (std::size_t i = 0; i < light.size(); i += 4) {
      for (std::size_t c = 0; c < 3 && light[i + 3] > 0; ++c) {
        low[c] = std::min(low[c], light[i + c]);
        high[c] = std::max(high[c], light[i + c]);
      }
    }
  }

  std::array<double, 3> low{1, 1, 1};
  std::array<double, 3> high{};
};

/// How far any visible colour of `made` lies outside those of its source.
double fringe_of(const pb::const_image_view& made, const visible_range& before) {
  const visible_range after{made};
  double worst = 0;
  for (std::size_t c = 0; c < 3; ++c) {
    worst = std::max({worst, before.low[c] - after.low[c], after.high[c] - before.high[c]});
  }
  return worst;
}

double fringe_of(const pb::const_image_view& made, const test_image& source) {
  return fringe_of(made, visible_range{source.view()});
}

std::vector<double> alphas_in(const pb::const_image_view& view) {
  test_image alphas{view.size(), pb::formats::r32f};
  require_ok(pb::convert(view, alphas.view(), {.swizzle = {.r = pb::channel::a}}));
  return alphas.samples();
}

constexpr std::array cut_out_formats{pb::formats::rgba8_srgb,
                                     pb::formats::rgba8,
                                     pb::formats::rgba16,
                                     pb::formats::ra8_srgb,
                                     pb::formats::rgba8_srgb.with(pb::channel_order::argb),
                                     pb::formats::rgba4444};

} // namespace

TEST_CASE("a default blit makes no new colours, and has the kernel's own alpha", "[cut_outs]") {
  double worst_of_kernel = 0;
  for (unsigned seed = 0; seed < 120; ++seed) {
    dice random{seed};
    const std::size_t depth = random.one_in(6) ? 5 : 1;
    const test_image source =
        make_leaves({random.between(4, 150), random.between(4, 40), depth},
                    random.pick(cut_out_formats), random, random.between(2, 30));
    const pb::extent to =
        random.one_in(3)
            ? pb::extent{source.size.width / 2, source.size.height / 2}
            : pb::extent{random.between(1, 200), random.between(1, 60), depth == 1 ? 1U : 3U};
    const pb::blit_options options{.edge = {random.pick(all_edges), random.pick(all_edges)},
                                   .threads = 2,
                                   .simd = random.pick(simd_levels())};
    test_image made{to, random.one_in(2) ? source.format : pb::formats::rgba32f};
    INFO("seed " << seed);
    require_ok(pb::blit(source.view(), made.view(), options));
    CHECK(fringe_of(made.view(), source) < 1e-5);
    const test_image plain = resized(source, made.view().shape(), pb::catmull_rom{}, options);
    check_near(alphas_in(made.view()), alphas_in(plain.view()), 1e-6);
    worst_of_kernel = std::max(worst_of_kernel, fringe_of(plain.view(), source));
  }
  CHECK(worst_of_kernel > 0.5);
}

TEST_CASE("a default chain makes no new colours, with any other option", "[cut_outs]") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    dice random{seed};
    // The first few are large enough to stream.
    const pb::extent size =
        seed < 3 ? pb::extent{1100 + seed, 290 + seed} : pb::extent{seed, seed, 6};
    const test_image source =
        make_leaves(size, random.pick(cut_out_formats), random, random.between(2, 30));
    const pb::mip_options options{
        .rounding = static_cast<pb::mip_rounding>(seed % 3),
        .alpha_coverage = random.one_in(4) ? std::optional{0.5F} : std::nullopt,
        .from_base = random.one_in(5),
        .slices = static_cast<pb::slice_kind>(seed < 3 ? 0 : random.between(0, 2)),
        .edge = all_edges[seed % 6],
        .anti_ringing = random.one_in(8),
        .threads = 2,
        .simd = random.pick(simd_levels())};
    INFO("seed " << seed);
    const auto chain = pb::make_mipmaps(source.view(), options);
    const pb::mip_chain plain = mipmapped(source, pb::kaiser{}, options);
    const visible_range colours{source.view()};
    for (std::size_t i = 1; i < plain.size(); ++i) {
      CHECK(fringe_of(chain->level(i), colours) < 1e-5);
      check_near(alphas_in(chain->level(i)), alphas_in(plain.level(i)), 1e-6);
    }
  }
}

TEST_CASE("a default warp makes no new colours", "[cut_outs]") {
  for (unsigned seed = 0; seed < 36; ++seed) {
    dice random{seed};
    const test_image source =
        make_leaves({60, 50}, random.pick(cut_out_formats), random, random.between(2, 30));
    const double scale = seed % 9 == 0 ? 0.05 : 0.3 + 2 * random.unit();
    pb::transform move = pb::transform::rotation(360 * random.unit(), {30, 25}) *
                         pb::transform::scaling(scale, scale);
    move.matrix[7] = seed % 4 == 0 ? 0.02 : 0;
    test_image made{{70, 40}, pb::formats::rgba32f};
    require_ok(pb::warp(source.view(), made.view(), move,
                        {.edge = all_edges[seed % 6], .simd = random.pick(simd_levels())}));
    INFO("seed " << seed);
    CHECK(fringe_of(made.view(), source) < 1e-5);
  }
}

TEST_CASE("any filter can be defringed, for a source with either kind of alpha", "[cut_outs]") {
  dice random{1};
  for (const pb::alpha_mode alpha : {pb::alpha_mode::straight, pb::alpha_mode::premultiplied}) {
    // The first is large enough to stream.
    const pb::extent size =
        alpha == pb::alpha_mode::straight ? pb::extent{700, 420} : pb::extent{70, 42};
    const test_image source = make_leaves(size, pb::formats::rgba32f.with(alpha), random, 9);
    const visible_range colours{source.view()};
    for (const char* spec :
         {"defringed(radial(jinc_lanczos))", "defringed(composite(lanczos, kaiser))",
          "defringed(cardinal(omoms))", "defringed(least_squares(tent))",
          "defringed(per_axis(tent, lanczos))"}) {
      INFO(spec);
      const pb::mip_chain chain =
          mipmapped(source, *pb::parse_filter(spec), {.output = pb::formats::rgba32f});
      for (std::size_t i = 1; i < chain.size(); ++i) {
        CHECK(fringe_of(chain.level(i), colours) < 1e-5);
      }
    }
  }
}

TEST_CASE("defringing leaves opaque and clear parts alone, and no tile shows", "[cut_outs]") {
  test_image source = make_noise({400, 120}, pb::formats::rgba8, 1, noise::black_and_white);
  // Two grays, so that there is room to ring on both sides.
  for (std::byte& sample : source.bytes) {
    sample = (sample >> 2) | std::byte{64};
  }
  for (std::size_t i = 0; i < source.bytes.size() / 4; ++i) {
    source.bytes[4 * i + 3] = std::byte(i % 400 + i / 400 < 270 ? 255 : 0);
  }
  const pb::filter with = pb::defringed(pb::lanczos{});
  for (const pb::extent to : {pb::extent{200, 60}, {600, 180}}) {
    const test_image whole = resized(source, to, with, {.simd = pb::simd_level::scalar});
    const test_image plain = resized(source, to, pb::lanczos{}, {.simd = pb::simd_level::scalar});
    CHECK(!std::equal(whole.bytes.begin(), whole.bytes.end(), plain.bytes.begin()));
    for (const std::size_t left : {std::size_t{0}, 3 * to.width / 4}) {
      const pb::rect part{left, 0, to.width / 4, to.height};
      check_same_bytes(copy_of(whole.view().sub(part)), copy_of(plain.view().sub(part)));
    }
    for (const pb::simd_level level :
         engine_has_fast_math ? std::vector{pb::simd_level::scalar} : simd_levels()) {
      const auto plan =
          pb::make_plan(source.view().shape(), whole.view().shape(), with, {.simd = level});
      test_image pieced{to, source.format};
      for (std::size_t i = 0; i < 100; ++i) {
        const pb::rect region{i % 20 * to.width / 20, i / 20 * to.height / 5, to.width / 20,
                              to.height / 5};
        require_ok(plan->run(source.view(), pieced.view(), {.region = region}));
      }
      check_same_bytes(pieced, whole);
    }
  }
}

TEST_CASE("what cannot defringe says so", "[cut_outs]") {
  const test_image source = make_noise({8, 8}, pb::formats::rgba8, 1);
  test_image made = source;
  const pb::filter with = pb::defringed(pb::cardinal(pb::omoms{}));
  check_refused(pb::make_sampler(source.view(), with).status(), code::invalid_kernel, "defringed");
  check_refused(pb::make_film({8, 8}, pb::defringed(pb::tent{})).status(), code::invalid_kernel,
                "defringed");
  check_refused(pb::warp(source.view(), made.view(), {}, with), code::invalid_kernel, "defringe");
}
