// Formats, conversion, swizzles, dither and the limits on range.
#include "support/images.hpp"

#include <phaseblit/detail/pixels/channel_groups.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstring>
#include <numbers>
#include <numeric>

namespace {

test_image converted(const test_image& source, pb::format to,
                     const pb::blit_options& options = {}) {
  test_image made{source.size, to};
  require_ok(pb::convert(source.view(), made.view(), options));
  return made;
}

std::uint32_t packed_word(pb::format format, const std::vector<double>& rgba) {
  const test_image made = converted({{1, 1}, pb::formats::rgba32f, rgba}, format);
  std::uint32_t word = 0;
  std::memcpy(&word, made.bytes.data(), made.bytes.size());
  return word;
}

/// 0 or 1 at each pixel of a 64 by 64 patch of gray `level` steps above black.
std::vector<double> dithered(double level, pb::dither_mode mode, pb::extent size = {64, 64}) {
  return converted(make_flat(size, pb::formats::r32f, {level / 255}), pb::formats::r8,
                   {.dither = mode})
      .samples();
}

/// The mean power at frequencies up to `most` cycles across the patch. White noise has 1.
double low_frequency_power(const std::vector<double>& bits, double share, int most) {
  double power = 0;
  int count = 0;
  for (int u = -most; u <= most; ++u) {
    for (int v = u > 0 ? 0 : 1; v <= most; ++v, ++count) {
      std::complex<double> sum;
      for (int i = 0; i < 4096; ++i) {
        const int row = i / 64;
        sum += std::polar(bits[static_cast<std::size_t>(i)],
                          std::numbers::pi / 32 * (u * (i % 64) + v * row));
      }
      power += std::norm(sum) / (4096 * share * (1 - share));
    }
  }
  return power / count;
}

constexpr std::array packed_formats{pb::formats::rgb565, pb::formats::rgba4444, pb::formats::rgb5a1,
                                    pb::formats::rgb10a2};

} // namespace

TEST_CASE("every half converts exactly, and rounds to nearest even", "[pixels]") {
  std::size_t wrong = 0;
  for (std::uint16_t bits = 0; bits < 0x7bff; ++bits) {
    const auto value = static_cast<float>(reference::half_to_double(bits));
    const auto halfway = static_cast<float>(
        (value + reference::half_to_double(static_cast<std::uint16_t>(bits + 1))) / 2);
    const bool right = pb::from_half(bits) == value && pb::to_half(-value) == (bits | 0x8000) &&
                       pb::to_half(halfway) == bits + bits % 2 &&
                       pb::to_half(std::nextafter(halfway, 0.0F)) == bits &&
                       pb::to_half(std::nextafter(halfway, 1e9F)) == bits + 1;
    wrong += right ? 0U : 1U;
  }
  CHECK(wrong == 0);
  CHECK(pb::to_half(1e-30F) == 0);
  CHECK(std::isinf(pb::from_half(pb::to_half(65520))));
  CHECK(std::isnan(pb::from_half(pb::to_half(std::nanf("")))));
}

TEST_CASE("packed formats have the layouts of the graphics APIs", "[pixels]") {
  CHECK(packed_word(pb::formats::rgb565, {1, 1.0 / 63, 3.0 / 31, 1}) == (31U << 11 | 1U << 5 | 3U));
  CHECK(packed_word(pb::formats::rgba4444, {1, 2.0 / 15, 3.0 / 15, 4.0 / 15}) == 0xf234);
  CHECK(packed_word(pb::formats::rgb5a1, {1, 2.0 / 31, 3.0 / 31, 1}) ==
        (31U << 11 | 2U << 6 | 3U << 1 | 1U));
  CHECK(packed_word(*pb::from_dxgi_format(86), {2.0 / 31, 0, 3.0 / 31, 1}) ==
        (1U << 15 | 2U << 10 | 3U));
  CHECK(packed_word(pb::formats::rgb10a2, {2, 2.0 / 1023, -1, 2.0 / 3}) ==
        (2U << 30 | 2U << 10 | 1023U));
  // 1 has exponent 15; 0.75 has exponent 14 and half a mantissa; the largest finite value
  // saturates.
  CHECK(packed_word(pb::formats::r11g11b10f, {1, 0.75, 1e9, 1}) ==
        (15U << 6 | (14U << 6 | 32U) << 11 | (30U << 5 | 31U) << 22));
  CHECK(packed_word(pb::formats::r11g11b10f, {-1, std::nan(""), 0x1p-19, 1}) == 1U << 22);
  // Each is mantissa * 2^(exponent - 24). A largest mantissa that rounds to 512 takes the next
  // exponent.
  CHECK(packed_word(pb::formats::rgb9e5, {1, 0.5, 0.25, 1}) ==
        (16U << 27 | 64U << 18 | 128U << 9 | 256U));
  CHECK(packed_word(pb::formats::rgb9e5, {0.9999, 0, -1, 1}) == (16U << 27 | 256U));
  CHECK(packed_word(pb::formats::rgb9e5, {0, 1e9, 0, 1}) == (31U << 27 | 511U << 9));
}

TEST_CASE("packed pixels survive a trip through floats, dithered or not", "[pixels]") {
  for (const pb::format format : packed_formats) {
    test_image words =
        make_noise({211, 50},
                   pb::formats::independent(pb::sample_type::u8,
                                            static_cast<std::uint16_t>(format.pixel_size())),
                   1);
    words.format = format;
    for (const pb::dither_mode mode : {pb::dither_mode::none, pb::dither_mode::blue_noise}) {
      check_same_bytes(converted(converted(words, pb::formats::rgba32f), format, {.dither = mode}),
                       words);
    }
  }
}

TEST_CASE("packed floats are the nearest that the format holds", "[pixels]") {
  dice random{2};
  std::vector<double> light(3000);
  std::generate(light.begin(), light.end(),
                [&] { return static_cast<float>(std::exp2(36 * random.unit() - 21)); });
  const test_image source{{1000, 1}, pb::formats::rgb32f, light};
  const std::vector<double> small =
      converted(converted(source, pb::formats::r11g11b10f), source.format).samples();
  const std::vector<double> shared =
      converted(converted(source, pb::formats::rgb9e5), source.format).samples();
  for (std::size_t i = 0; i < light.size(); ++i) {
    const double step = std::ldexp(1.0, std::max(std::ilogb(light[i]), -14) - (i % 3 == 2 ? 5 : 6));
    REQUIRE(small[i] == std::nearbyint(light[i] / step) * step);
    const double largest = *std::max_element(&light[i / 3 * 3], &light[i / 3 * 3] + 3);
    REQUIRE(std::abs(shared[i] - light[i]) <= std::max(largest / 511, 0x1p-25));
  }
}

TEST_CASE("a blit of packed pixels is the blit of their values, rounded", "[pixels]") {
  for (const pb::format format : packed_formats) {
    const test_image source = converted(make_noise({150, 33}, pb::formats::rgba32f, 3), format);
    const test_image values = converted(source, pb::formats::rgba32f);
    check_same_bytes(resized(source, {77, 50}, pb::lanczos{}),
                     converted(resized(values, {77, 50}, pb::lanczos{}), format));
  }
}

TEST_CASE("convert changes order, depth, curve and alpha", "[pixels]") {
  const test_image pixel{{1, 1}, pb::formats::rgba8, {255, 51, 0, 102}};
  check_near(converted(pixel, pb::formats::bgr8).samples(), {0, 51, 255}, 0);
  check_near(converted(pixel, pb::formats::rgba16).samples(), {65535, 51 * 257, 0, 102 * 257}, 0);
  check_near(converted(pixel, pb::formats::rgba8_srgb).samples(), {255, 124, 0, 102}, 0);
  check_near(converted(pixel, pixel.format.with(pb::alpha_mode::premultiplied)).samples(),
             {102, 20, 0, 102}, 0);
  check_near(
      converted({{1, 1}, pixel.format.with(pb::alpha_mode::premultiplied), {102, 20, 0, 102}},
                pixel.format)
          .samples(),
      {255, 50, 0, 102}, 0);
  check_near(converted({{1, 1}, pb::formats::ra8, {9, 7}}, pb::formats::bgra8).samples(),
             {9, 9, 9, 7}, 0);
  check_near(converted({{2, 1}, pb::formats::r8_snorm, {-128, 127}}, pb::formats::r32f).samples(),
             {-1, 1}, 0);
  test_image other{{2, 1}, pixel.format};
  check_refused(pb::convert(pixel.view(), other.view()), code::shape_mismatch, "size");
}

TEST_CASE("a swizzle picks after filtering, and before the curve", "[pixels]") {
  using enum pb::channel;
  for (const pb::format format : {independent_rgba8, pb::formats::rgba16, pb::formats::rgba32f}) {
    const test_image source = make_flat({150, 3}, format, {0.25, 100, 50, 1});
    const double top = format.sample == pb::sample_type::u8
                           ? 255
                           : (format.sample == pb::sample_type::u16 ? 65535 : 1);
    check_near(resized(source, {99, 2}, pb::tent{}, {.swizzle = {b, one, zero, g}}).samples(),
               make_flat({99, 2}, format, {50, top, 0, 100}).samples(), 1e-4);
  }
  check_near(converted({{1, 1}, pb::formats::r8, {77}}, pb::formats::rgba8, {.swizzle = {r, r, r}})
                 .samples(),
             {77, 77, 77, 255}, 0);
  check_near(converted({{1, 1}, pb::formats::rgba8_srgb, {124, 0, 0, 51}}, pb::formats::rgba8_srgb,
                       {.swizzle = {a, g, b, r}})
                 .samples(),
             {124, 0, 0, 51}, 0);
}

TEST_CASE("each of many channels is filtered as if alone", "[pixels]") {
  const auto channels = static_cast<std::uint16_t>(GENERATE(5, 8, 11));
  const test_image source =
      make_noise({70, 45}, pb::formats::independent(pb::sample_type::u16, channels), 4);
  const pb::colour border{0.5F};
  const test_image made = resized(source, {{33, 90}, source.format.with(pb::sample_type::f32)},
                                  pb::lanczos{}, {.edge = pb::edge_mode::border, .border = border});
  const pb::mip_chain chain = mipmapped(source, pb::lanczos{}, {.edge = pb::edge_mode::clamp});
  const auto plane = [](const pb::const_image_view& all, std::size_t c) {
    const pb::format one = pb::formats::independent(all.format().sample, 1);
    return pb::const_image_view{all.at(0) + c * one.pixel_size(), all.size(), one, all.steps()};
  };
  const reference::filter lanczos{reference::kernel_named("lanczos")};
  for (std::size_t c = 0; c < channels; ++c) {
    const reference::picture alone = reference::decode(plane(source.view(), c));
    check_contract(plane(made.view(), c),
                   reference::resample(alone, made.size, lanczos, {pb::edge_mode::border, border}),
                   1);
    check_contract(
        plane(chain.level(2), c),
        reference::resample(reference::resample(alone, {35, 22}, lanczos), {17, 11}, lanczos), 1);
  }
}

TEST_CASE("many channels are made tile by tile with no seams", "[pixels]") {
  const test_image source =
      make_noise({300, 150}, pb::formats::independent(pb::sample_type::u8, 62), 4);
  const test_image made = resized(source, pb::extent{150, 75}, pb::lanczos{}, {});
  const pb::extent tile = pb::detail::tile_for_groups(test_image{made}.view(), 5);
  REQUIRE((tile.width < 150 && tile.height < 75));
  for (const std::size_t c : {0U, 31U, 61U}) {
    const auto plane = [&](const pb::const_image_view& all) {
      return pb::const_image_view{all.at(0) + c, all.size(), pb::formats::r8, all.steps()};
    };
    check_contract(plane(made.view()),
                   reference::resample(reference::decode(plane(source.view())), made.size,
                                       {reference::kernel_named("lanczos")}),
                   1);
  }
}

TEST_CASE("8-bit sRGB is within 0.04 of rounding the exact curve", "[pixels]") {
  std::vector<double> light{-5, 0, 1, 1.5, 2, 1e30};
  for (int i = 0; i < 40'000; ++i) {
    light.push_back(std::exp2(-18 * std::pow(i / 40'000.0, 2)));
  }
  std::vector<double> exact;
  for (const double value : light) {
    const double x = std::clamp(value, 0.0, 1.0);
    exact.push_back(255 * (x <= 0.0031308 ? 12.92 * x : 1.055 * std::pow(x, 1 / 2.4) - 0.055));
  }
  const test_image source{{light.size(), 1}, pb::formats::r32f, light};
  for (const pb::simd_level level : simd_levels()) {
    check_near(converted(source, pb::formats::r8_srgb, {.simd = level}).samples(), exact, 0.54);
  }
}

TEST_CASE("dither keeps the mean, and repeats", "[pixels]") {
  for (const pb::dither_mode mode : {pb::dither_mode::ordered, pb::dither_mode::blue_noise}) {
    for (const double level : {0.03, 0.25, 0.5, 0.9}) {
      const std::vector<double> bits = dithered(level, mode);
      check_near(std::accumulate(bits.begin(), bits.end(), 0.0) / 4096, level, 0.0025);
      CHECK(*std::max_element(bits.begin(), bits.end()) == 1);
    }
    const test_image large{{128, 128}, pb::formats::r8, dithered(0.4, mode, {128, 128})};
    check_near(samples_of(large.view().sub({64, 64, 64, 64})), dithered(0.4, mode), 0);
  }
  check_near(dithered(0.5, pb::dither_mode::ordered, {4, 2}), {0, 1, 0, 1, 1, 0, 1, 0}, 0);
}

TEST_CASE("blue noise has little power at low frequencies, across its seams too", "[pixels]") {
  for (const double share : {0.1, 0.5, 0.85}) {
    CHECK(low_frequency_power(dithered(share, pb::dither_mode::blue_noise), share, 5) < 0.05);
  }
}

TEST_CASE("dither leaves alone what the format holds", "[pixels]") {
  for (const pb::format format :
       {pb::formats::rgba8, pb::formats::rgba8_srgb, pb::formats::rgba16,
        pb::formats::rgba16.with(pb::transfer_curve::srgb), pb::formats::rgba8_snorm}) {
    for (const pb::dither_mode mode : {pb::dither_mode::ordered, pb::dither_mode::blue_noise}) {
      const double top = format.pixel_size() == 8 ? 65534 : 126;
      const std::vector<double> pixel{top, 1, 77, top};
      check_same_bytes(
          resized(make_flat({50, 90}, format, pixel), {64, 64}, pb::lanczos{}, {.dither = mode}),
          make_flat({64, 64}, format, pixel));
    }
  }
}

TEST_CASE("alpha 0 stays 0 on its way from straight to premultiplied", "[pixels]") {
  const test_image source = make_flat({70, 5}, pb::formats::rgba32f, {6e4, 0.5, -1, 0});
  const pb::format weighed = source.format.with(pb::alpha_mode::premultiplied);
  const auto check_zero = [](const pb::const_image_view& view) {
    const std::vector<double> samples = samples_of(view);
    check_near(samples, std::vector(samples.size(), 0.0), 0);
  };
  for (const pb::simd_level level : simd_levels()) {
    check_zero(converted(source, weighed, {.simd = level}).view());
    check_zero(resized(source, {{33, 7}, weighed}, pb::lanczos{}, {.simd = level}).view());
  }
  check_zero(mipmapped(source, pb::kaiser{}, {.output = weighed}).level(2));

  test_image out{{2, 1}, weighed};
  require_ok(pb::warp(source.view(), out.view(), pb::transform::scaling(0.01, 0.01)));
  check_zero(out.view());
  require_ok(pb::make_sampler(source.view(), pb::tent{})
                 ->sample(std::array{pb::point{3, 2}, pb::point{9, 1}}, out.view()));
  check_zero(out.view());
  pb::film film = *pb::make_film(out.size);
  film.add({1, 0.5}, {1, 1, 1, 0});
  require_ok(film.resolve(out.view()));
  check_zero(out.view());
  CHECK(pb::make_summed_area_table(source.view())->sum({0, 0, 70, 5}) ==
        std::array{0.0, 0.0, 0.0, 0.0});
}

TEST_CASE("clamping limits colour and not alpha", "[pixels]") {
  const test_image source{{2, 1},
                          independent_rgba8.with(pb::sample_type::f32),
                          {-3, 0.5, 90, 7, engine_has_fast_math ? -1 : std::nan(""), 2, 1, -1}};
  check_near(converted(source, source.format, {.clamp = pb::value_range{0, 4}}).samples(),
             {0, 0.5, 4, 7, 0, 2, 1, -1}, 0);
  check_near(converted({{2, 1}, pb::formats::r8_srgb, {0, 255}}, pb::formats::r8_srgb,
                       {.clamp = pb::value_range{0.2F, 0.5F}})
                 .samples(),
             {124, 187.5}, 0.5);
}

TEST_CASE("a padded copy follows the edge modes", "[pixels]") {
  const test_image source = make_noise({5, 3}, pb::formats::rgba8_snorm, 5);
  const std::vector<double> in = source.samples();
  for (const pb::edge_mode edge : std::span{all_edges}.first(5)) {
    test_image padded{{30, 14}, source.format};
    require_ok(pb::copy_padded(source.view(), padded.view(), 12, 7,
                               {.edge = edge, .border = {1, 1, 1, 1}}));
    std::vector<double> expected;
    for (long i = 0; i < 30L * 14 * 4; ++i) {
      const auto x = reference::resolve(i / 4 % 30 - 12, 5, edge);
      const auto y = reference::resolve(i / 4 / 30 - 7, 3, edge);
      expected.push_back(x && y ? in[(*y * 5 + *x) * 4 + static_cast<std::size_t>(i % 4)] : 127);
    }
    check_near(padded.samples(), expected, 0);
  }
}

TEST_CASE("the clamp holds for colour that the source lacks", "[pixels]") {
  const test_image red = make_flat({70, 2}, pb::formats::r8, {255});
  for (const pb::format to : {pb::formats::rgba8, pb::formats::bgra8_srgb, pb::formats::rgba16,
                              pb::formats::rgba16f, pb::formats::rgba32f, pb::formats::rgb10a2}) {
    const test_image made = converted(red, to, {.clamp = pb::value_range{0.25F, 0.5F}});
    check_near(converted(made, pb::formats::rgba32f, {}).samples(),
               make_flat(red.size, pb::formats::rgba32f, {0.5, 0.25, 0.25, 1}).samples(), 0.004);
  }
}

TEST_CASE("a very long image converts and pads as its parts do", "[pixels]") {
  const test_image source = make_noise({66000, 2}, pb::formats::rgba8_srgb, 1);
  const pb::blit_options options{.edge = pb::edge_mode::border,
                                 .border = {1, 0, 0, 1},
                                 .dither = pb::dither_mode::ordered,
                                 .threads = 2};
  test_image whole{{66010, 4}, pb::formats::rgb565};
  require_ok(pb::copy_padded(source.view(), whole.view(), 3, 1, options));
  for (const std::ptrdiff_t left : {0, 65600}) {
    test_image part{{410, 4}, whole.format};
    require_ok(pb::copy_padded(source.view(), part.view(), 3 - left, 1, options));
    check_same_bytes(copy_of(whole.view().sub({left, 0, 410, 4})), part);
  }
}
