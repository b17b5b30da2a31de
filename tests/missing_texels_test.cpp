// Mip chains that filter round NaN and infinity.
#include "support/images.hpp"

#include <cmath>
#include <limits>

namespace {

constexpr double infinite = std::numeric_limits<double>::infinity();

test_image with_holes(const test_image& whole, unsigned seed, std::size_t one_in) {
  dice random{seed};
  std::vector<double> samples = whole.samples();
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (random.one_in(one_in) && (i + 1) % whole.format.channels() == 0) {
      samples[i] = random.pick(std::array{std::nan(""), infinite, -infinite});
    }
  }
  return {whole.size, whole.format, samples};
}

} // namespace

TEST_CASE("a flat texture stays flat round its missing texels, with any other option",
          "[missing_texels]") {
  const std::array filters{
      pb::filter{pb::kaiser{}},       pb::filter{pb::tent{}},
      pb::radial(pb::jinc_lanczos{}), pb::smooth_area(),
      pb::defringed(pb::kaiser{}),    pb::filter{pb::least_squares(pb::tent{})}};
  for (unsigned seed = 0; seed < (engine_has_fast_math ? 0 : 60); ++seed) {
    INFO("seed " << seed);
    dice random{seed};
    pb::mip_options options{
        .from_base = random.one_in(4),
        .slices = random.one_in(4) ? pb::slice_kind::cube : pb::slice_kind::array,
        .edge = random.pick(
            std::array{pb::edge_mode::clamp, pb::edge_mode::repeat, pb::edge_mode::renormalise}),
        .anti_ringing = random.one_in(2),
        .threads = 2,
        .simd = random.pick(simd_levels())};
    pb::format format = (random.one_in(2) ? pb::formats::rgba32f : pb::formats::rgba16f)
                            .with(random_format(random).alpha);
    if (random.one_in(4)) {
      options.normal_map.emplace();
    } else if (random.one_in(3)) {
      format = format.with(pb::transfer_curve::srgb);
    }
    const std::size_t side = random.between(2, 50);
    const std::vector<double> texel{0.6, 0, 0.8, 0.5};
    const test_image source = with_holes(make_flat({side, side, 6}, format, texel), seed, 60);
    const pb::mip_chain chain = mipmapped(source, random.pick(filters), options);
    for (std::size_t i = 1; i < chain.size(); ++i) {
      check_near(samples_of(chain.level(i)),
                 make_flat(chain.level(i).size(), format, texel).samples(), 1e-3);
    }
  }
}

TEST_CASE("a missing texel changes only the texels near it", "[missing_texels]") {
  const test_image whole = make_noise({256, 256}, pb::formats::r32f, 1);
  test_image source = whole;
  *reinterpret_cast<float*>(source.view().at(200, 200)) = std::nanf("");
  const pb::mip_chain chain = mipmapped(source, pb::kaiser{});
  const pb::mip_chain expected = mipmapped(whole, pb::kaiser{});
  check_same_bytes(copy_of(chain.level(0)), source);
  check_same_bytes(copy_of(chain.level(1).sub({0, 0, 128, 95})),
                   copy_of(expected.level(1).sub({0, 0, 128, 95})));
  for (std::size_t i = 5; i < chain.size(); ++i) {
    check_near(samples_of(chain.level(i)), samples_of(expected.level(i)), 0.005);
  }
}

TEST_CASE("a texel is the mean of those that are there, or missing if none is",
          "[missing_texels]") {
  const test_image source{
      {8, 1}, pb::formats::r32f, {1, infinite, 2, 4, infinite, std::nan(""), 7, 9}};
  const pb::mip_chain chain = mipmapped(source, pb::box{});
  check_near(samples_of(chain.level(1).sub({0, 0, 2, 1})), {1, 3}, 0);
  CHECK(std::isnan(samples_of(chain.level(1))[2]));
  check_near(samples_of(chain.level(2)), {2, 8}, 0);
}

TEST_CASE("levels that stream, or that read a summary, are filtered round holes",
          "[missing_texels]") {
  const std::array filters{pb::filter{pb::kaiser{}}, pb::smooth_area(),
                           pb::filter{pb::least_squares(pb::tent{})},
                           pb::filter{pb::cardinal(pb::omoms{})}};
  for (unsigned seed = 0; seed < (engine_has_fast_math ? 0 : 8); ++seed) {
    dice random{seed};
    const pb::format format =
        (seed < 4 ? pb::formats::rgba16f : pb::formats::rgba32f).with(pb::alpha_mode::independent);
    const std::vector<double> texel{0.25, 0, 0.75, 0.5};
    const test_image source =
        with_holes(make_flat({1200 + seed / 4, 260 + seed / 4}, format, texel), seed, 3000);
    const pb::mip_chain chain =
        mipmapped(source, filters[seed % 4],
                  {.edge = all_edges[seed % 3], .threads = 2, .simd = random.pick(simd_levels())});
    for (std::size_t i = 1; i < chain.size(); ++i) {
      INFO("seed " << seed << ", level " << i);
      check_near(samples_of(chain.level(i)),
                 make_flat(chain.level(i).size(), format, texel).samples(), 1e-4);
    }
  }
}

TEST_CASE("a minimum or maximum passes over NaN, and keeps infinity", "[missing_texels]") {
  if (engine_has_fast_math) {
    return;
  }
  const test_image depths{{4, 1}, pb::formats::r32f, {1, infinite, std::nan(""), 4}};
  CHECK(samples_of(mipmapped(depths, pb::maximum()).level(1)) == std::vector<double>{infinite, 4});
  CHECK(samples_of(mipmapped(depths, pb::minimum()).level(1)) == std::vector<double>{1, 4});
}

TEST_CASE("a chain that is told not to skip spreads NaN", "[missing_texels]") {
  const test_image source{{2, 1}, pb::formats::r32f, {1, std::nan("")}};
  CHECK(
      std::isnan(samples_of(mipmapped(source, pb::box{}, {.skip_non_finite = false}).level(1))[0]));
}
