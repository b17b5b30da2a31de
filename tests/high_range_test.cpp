// With no filter named, a sun leaves no dark ring, and keeps its light.
#include "support/images.hpp"

#include <algorithm>
#include <numeric>

namespace {

constexpr double dim_sky = 0.001;

/// The sun is a thousand times as bright as the sky, and every format here can hold both.
test_image sun_in(pb::extent size, pb::format format, std::size_t x, std::size_t y) {
  std::vector<double> light(3 * size.width * size.height, dim_sky);
  std::fill_n(&light[3 * (y * size.width + x)], 3, 1);
  return resized({size, pb::formats::rgb32f, light}, {size, format}, pb::nearest{}, {});
}

std::vector<double> red_light_of(const pb::const_image_view& view) {
  test_image light{view.size(), pb::formats::r32f};
  require_ok(pb::convert(view, light.view()));
  return light.samples();
}

double mean_light(const std::vector<double>& light) {
  return std::accumulate(light.begin(), light.end(), 0.0) / static_cast<double>(light.size());
}

void check_sun_kept(const pb::const_image_view& made, const test_image& source) {
  const std::vector<double> light = red_light_of(made);
  INFO(describe(source.view().shape()) << " to " << describe(made.shape()));
  CHECK(*std::min_element(light.begin(), light.end()) > 0.99 * dim_sky);
  check_near(mean_light(light) / mean_light(red_light_of(source.view())), 1, 0.002);
}

constexpr std::array high_range_formats{pb::formats::rgb32f, pb::formats::rgba16f,
                                        pb::formats::rgb16.with(pb::transfer_curve::pq),
                                        pb::formats::rgba16.with(pb::transfer_curve::hlg)};

} // namespace

TEST_CASE("a default blit or plan keeps a sun, wherever it is and at any ratio", "[high_range]") {
  for (unsigned seed = 0; seed < 80; ++seed) {
    dice random{seed};
    const pb::extent from{random.between(1, 40), random.between(1, 40)};
    const test_image source = sun_in(from, high_range_formats[seed % 4],
                                     seed % 3 == 0 ? 0 : random.between(0, from.width - 1),
                                     random.between(0, from.height - 1));
    test_image made{{random.between(1, 90), random.between(1, 90)}, source.format};
    const pb::blit_options options{.simd = random.pick(simd_levels())};
    require_ok(random.one_in(2) ? pb::blit(source.view(), made.view(), options)
                                : pb::make_plan(source.view().shape(), made.view().shape(), options)
                                      ->run(source.view(), made.view()));
    check_sun_kept(made.view(), source);
  }
}

TEST_CASE("smooth_area is the area average, then a blend, then a tent over boxes", "[high_range]") {
  const test_image source = make_noise({30, 20}, pb::formats::rgba32f, 1);
  const reference::picture decoded = reference::decode(source.view());
  const reference::kernel box = reference::kernel_named("box");
  const pb::filter parsed = *pb::parse_filter("smooth-area");
  for (const pb::extent to : {pb::extent{30, 20}, {15, 10}, {7, 19}, {1, 1}}) {
    check_contract(resized(source, to, parsed).view(), reference::resample(decoded, to, {box, box}),
                   1);
  }
  for (const pb::extent to : {pb::extent{60, 40}, {97, 53}}) {
    check_contract(resized(source, to, parsed).view(),
                   reference::resample(decoded, to, {box, reference::kernel_named("tent")}), 1);
  }
  // From three pixels to four, the third box is half a pixel wide.
  const reference::kernel trapezium{
      0.75, [](double x) { return std::min(1.0, 2 * (0.75 - std::abs(x))); }};
  const test_image square = make_noise({30, 30}, pb::formats::rgb32f, 2);
  check_contract(resized(square, {40, 40}, parsed).view(),
                 reference::resample(reference::decode(square.view()), {40, 40}, {box, trapezium}),
                 1);
}

TEST_CASE("every function that makes a chain keeps a sun by default", "[high_range]") {
  for (const pb::format format : high_range_formats) {
    const test_image source = sun_in({45, 32}, format, 20, 1);
    const std::array<pb::const_image_view, 1> given{source.view()};
    const std::array<pb::rect, 1> parts{{{0, 0, 45, 32}}};
    const auto chain = pb::make_mipmaps(source.view());
    const auto planned = pb::make_mip_plan(source.view().shape())->run(source.view());
    const auto atlas = pb::make_atlas_mipmaps(source.view(), parts);
    const auto assembled = pb::assemble_mipmaps(given);
    const auto pages = pb::make_pages(source.view(), pb::page_layout{64, 1});
    for (std::size_t i = 1; i < 6; ++i) {
      const pb::page_placement& place = pages->placement(i);
      const pb::const_image_view paged =
          pages->pages()
              .slice(place.first_page)
              .sub({place.left, place.top, place.size.width, place.size.height});
      for (const pb::const_image_view& level :
           {chain->level(i), planned->level(i), atlas->level(i), assembled->level(i), paged}) {
        check_sun_kept(level, source);
      }
    }
  }
}

TEST_CASE("packing keeps a sun by default", "[high_range]") {
  const test_image source = sun_in({45, 32}, pb::formats::rgb32f, 20, 9);
  test_image packed{{20, 50}, pb::formats::rgb32f};
  require_ok(pb::pack_channels({{{source.view()}}}, packed.view()));
  check_sun_kept(packed.view(), source);
}

TEST_CASE("a default warp keeps a sun at any angle and scale", "[high_range]") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    dice random{seed};
    const test_image source = sun_in({41, 41}, high_range_formats[seed % 4], 20, 20);
    const double scale = seed % 3 == 0 ? 1 : 0.3 + 2 * random.unit();
    const pb::transform move = pb::transform::translation(20 + random.unit(), 20 + random.unit()) *
                               pb::transform::rotation(seed % 5 == 0 ? 45 : 360 * random.unit()) *
                               pb::transform::scaling(scale, scale) *
                               pb::transform::translation(-20.5, -20.5);
    test_image made{{41, 41}, pb::formats::rgb32f};
    require_ok(pb::warp(source.view(), made.view(), move, {.edge = pb::edge_mode::clamp}));
    const std::vector<double> light = red_light_of(made.view());
    const std::vector<double> before = red_light_of(source.view());
    INFO("seed " << seed);
    CHECK(*std::min_element(light.begin(), light.end()) > 0.99 * dim_sky);
    check_near((mean_light(light) - before[0]) / (mean_light(before) - before[0]) / (scale * scale),
               1, 0.01);
  }
}
