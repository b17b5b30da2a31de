// Small inputs that other resamplers are known to have got wrong.
#include "support/images.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace {

using numbers = std::vector<double>;

/// Checks the input as a row and as a column, at every level.
void check_line(const numbers& in, const pb::filter& with, const numbers& expected,
                pb::format format = pb::formats::r8, double tolerance = 0) {
  const std::size_t from = in.size() / format.channels();
  const std::size_t to = expected.size() / format.channels();
  for (const pb::simd_level level : simd_levels()) {
    INFO(pb::name_of(level));
    check_near(resized({{from, 1}, format, in}, {to, 1}, with, {.simd = level}).samples(), expected,
               tolerance);
    check_near(resized({{1, from}, format, in}, {1, to}, with, {.simd = level}).samples(), expected,
               tolerance);
  }
}

} // namespace

TEST_CASE("nearest is centred", "[cases]") {
  check_line({10, 20, 30, 40, 50}, pb::nearest{}, {10, 30, 50});
  check_line({10, 20}, pb::nearest{}, {10, 10, 10, 20, 20, 20});
}

TEST_CASE("there is no half-pixel shift", "[cases]") {
  check_line({0, 200}, pb::tent{}, {0, 50, 150, 200});
}

TEST_CASE("a resize commutes with a flip", "[cases]") {
  const test_image source = make_noise({37, 29}, pb::formats::r8, 3);
  numbers turned = source.samples();
  std::reverse(turned.begin(), turned.end());
  for (const char* name : {"box", "tent", "mitchell", "lanczos"}) {
    for (const pb::extent size : {pb::extent{16, 50}, pb::extent{74, 12}}) {
      INFO(name);
      numbers expected = resized(source, size, *pb::find_kernel(name)).samples();
      std::reverse(expected.begin(), expected.end());
      check_near(
          resized({source.size, source.format, turned}, size, *pb::find_kernel(name)).samples(),
          expected, 0);
    }
  }
}

TEST_CASE("no column is lost on a tie", "[cases]") {
  numbers row(13, 255);
  row[6] = 0;
  check_line(row, pb::composite(pb::box{}, pb::box{}), {255, 255, 196, 196, 255, 255});
  check_line(row, pb::box{}, {255, 255, 204, 204, 255, 255});
}

TEST_CASE("the kernel widens when shrinking", "[cases]") {
  check_line(make_flat({20, 1}, pb::formats::rgb8, {0, 240, 0}).samples(), pb::lanczos{},
             numbers(20, 80));
}

TEST_CASE("the same size is no shortcut", "[cases]") {
  const test_image row{{4, 1}, pb::formats::r8, {0, 100, 200, 100}};
  check_near(resized(row, {4, 1}, pb::tent{}, {.source = pb::window{0.5, 0, 4, 1}}).samples(),
             {50, 150, 150, 100}, 0);
  check_line({0, 0, 180, 0, 0}, pb::b_spline{}, {0, 30, 120, 30, 0});
}

TEST_CASE("a kernel may be wider than the image", "[cases]") {
  for (const pb::edge_mode edge : all_edges) {
    const pb::blit_options options{.edge = edge, .border = {0.4F}};
    check_near(resized(make_flat({2, 2}, pb::formats::r8, {102}), {1, 1}, pb::lanczos{}, options)
                   .samples(),
               {102}, 0);
    check_near(resized(make_flat({1, 1}, pb::formats::r8, {102}), {64, 64}, pb::lanczos{}, options)
                   .samples(),
               numbers(4096, 102), 0);
  }
}

TEST_CASE("each axis has its own edge mode", "[cases]") {
  const numbers line{160, 0, 0, 0};
  const pb::blit_options repeat_x{.edge = {pb::edge_mode::repeat, pb::edge_mode::clamp}};
  const pb::blit_options repeat_y{.edge = {pb::edge_mode::clamp, pb::edge_mode::repeat}};
  check_near(resized({{4, 1}, pb::formats::r8, line}, {2, 1}, pb::tent{}, repeat_x).samples(),
             {60, 20}, 0);
  check_near(resized({{4, 1}, pb::formats::r8, line}, {2, 1}, pb::tent{}, repeat_y).samples(),
             {80, 0}, 0);
  check_near(resized({{1, 4}, pb::formats::r8, line}, {1, 2}, pb::tent{}, repeat_x).samples(),
             {80, 0}, 0);
  check_near(resized({{1, 4}, pb::formats::r8, line}, {1, 2}, pb::tent{}, repeat_y).samples(),
             {60, 20}, 0);
}

TEST_CASE("nothing is clipped between passes", "[cases]") {
  const numbers all =
      resized({{2, 2}, pb::formats::r8, {0, 255, 255, 0}}, {4, 4}, pb::catmull_rom{}).samples();
  check_near({all.begin() + 4, all.begin() + 8}, {41, 83, 172, 214}, 0);
}

TEST_CASE("straight alpha leaves no dark fringe", "[cases]") {
  for (const pb::format format : {pb::formats::rgba8, pb::formats::rgba8_srgb}) {
    check_line({255, 255, 255, 255, 0, 0, 0, 0}, pb::box{}, {255, 255, 255, 127.5}, format, 0.5);
  }
}

TEST_CASE("a flat image stays flat at any alpha", "[cases]") {
  for (const pb::format format :
       {pb::formats::rgba8, pb::formats::rgba8_srgb, pb::formats::rgba16,
        pb::formats::rgba16.with(pb::transfer_curve::srgb), independent_rgba8}) {
    for (const double alpha : {0, 1, 77, 255}) {
      const numbers pixel{200, 100, 50, alpha};
      for (const pb::filter& with : {pb::filter{pb::lanczos{}}, pb::radial(pb::jinc_lanczos{})}) {
        check_same_bytes(resized(make_flat({19, 11}, format, pixel), {7, 23}, with),
                         make_flat({7, 23}, format, pixel));
      }
    }
  }
}

TEST_CASE("every code survives a trip through linear light", "[cases]") {
  for (const pb::format format :
       {pb::formats::r8_srgb, pb::formats::r16.with(pb::transfer_curve::srgb)}) {
    numbers codes(format.pixel_size() == 1 ? 256 : 65536);
    std::generate(codes.begin(), codes.end(), [next = 0.0]() mutable { return next++; });
    for (const pb::simd_level level : simd_levels()) {
      check_near(
          resized({{codes.size(), 1}, format, codes}, {codes.size(), 1}, pb::box{}, {.simd = level})
              .samples(),
          codes, 0);
    }
  }
}

TEST_CASE("a transparent region beside an opaque one keeps its colour", "[cases]") {
  numbers row = make_flat({16, 1}, pb::formats::ra8, {200, 0}).samples();
  row[0] = 10;
  row[1] = 255;
  const numbers out = resized({{16, 1}, pb::formats::ra8, row}, {48, 1}, pb::lanczos{}).samples();
  check_near({out.begin() + 22, out.end()},
             make_flat({37, 1}, pb::formats::ra8, {200, 0}).samples(), 0);
}

TEST_CASE("sRGB is averaged as light", "[cases]") {
  check_near(resized({{2, 2}, pb::formats::r8_srgb, {0, 255, 255, 0}}, {1, 1}, pb::box{}).samples(),
             {187.5}, 0.5);
}

TEST_CASE("the curve is not applied to alpha", "[cases]") {
  numbers pixels(16, 0);
  std::fill_n(pixels.begin(), 8, 255);
  check_line(pixels, pb::box{}, {187.5, 187.5, 187.5, 127.5},
             pb::formats::rgba8_srgb.with(pb::alpha_mode::premultiplied), 0.5);
}

TEST_CASE("ringing alpha stays in range and leaves colour alone", "[cases]") {
  numbers row;
  for (int i = 0; i < 32; ++i) {
    row.insert(row.end(), {0.8, 0.4, 0.2, i < 16 ? 0.0 : 1.0});
  }
  const numbers out =
      resized({{32, 1}, pb::formats::rgba32f, row}, {16, 1}, pb::lanczos{}).samples();
  for (auto pixel = out.begin(); pixel != out.end(); pixel += 4) {
    check_near({pixel, pixel + 3}, {0.8, 0.4, 0.2}, 1e-5);
    check_near(pixel[3], 0.5, 0.5);
  }
  CHECK(out[3] == 0);
}

TEST_CASE("f32 is not clamped", "[cases]") {
  numbers row(16, 0);
  row[8] = 1000;
  check_line(row, pb::lanczos{}, {0, 3.689, -33.999, 135.505, 446.385, -66.637, 15.056, 0},
             pb::formats::r32f, 1e-3);
}

TEST_CASE("f16 saturates", "[cases]") {
  for (const double sign : {1, -1}) {
    numbers row(16, 0);
    std::fill(row.begin() + 8, row.end(), sign * 65504);
    for (const pb::simd_level level : simd_levels()) {
      const numbers out =
          resized({{16, 1}, pb::formats::r16f, row}, {8, 1}, pb::lanczos{}, {.simd = level})
              .samples();
      CHECK(out[5] == sign * 65504);
      CHECK(std::all_of(out.begin(), out.end(), [](double x) { return std::isfinite(x); }));
    }
  }
}

TEST_CASE("a NaN or infinity spoils only outputs near it", "[cases]") {
  const double bad = GENERATE(std::nan(""), HUGE_VAL);
  const pb::extent size =
      GENERATE(pb::extent{23, 31}, pb::extent{150, 97}, pb::extent{32, 32}, pb::extent{45, 45});
  const pb::format format = GENERATE(as<pb::format>{}, pb::formats::r32f, pb::formats::rgb32f,
                                     pb::formats::rgba32f.with(pb::alpha_mode::independent));
  const std::size_t channels = format.channels();
  numbers in(std::size_t{64} * 64 * channels, 0.5);
  in[(30 * 64 + 20) * channels] = bad;
  const numbers out = resized({{64, 64}, format, in}, size, pb::lanczos{}).samples();
  const auto within_reach = [](std::size_t o, std::size_t count, double centre) {
    const double scale = 64 / static_cast<double>(count);
    return std::abs((static_cast<double>(o) + 0.5) * scale - centre) <=
           3 * std::max(scale, 1.0) + 2;
  };
  std::size_t spoiled = 0;
  for (std::size_t i = 0; i < out.size(); ++i) {
    spoiled += std::isfinite(out[i]) ? 0U : 1U;
    if (i % channels != 0 || !within_reach(i / channels % size.width, size.width, 20.5) ||
        !within_reach(i / channels / size.width, size.height, 30.5)) {
      REQUIRE(std::abs(out[i] - 0.5) < 1e-6);
    }
  }
  CHECK(spoiled >= 25);
}

TEST_CASE("sums that slide past a NaN keep their values, in any region", "[cases]") {
  const pb::format format =
      GENERATE(as<pb::format>{}, pb::formats::r32f, pb::formats::rgb32f, pb::formats::r16f);
  const pb::extent from{700, 500};
  const pb::extent to{160, 117};
  const pb::format floats = format.with(pb::sample_type::f32); // Halves would saturate.
  const test_image clean = make_noise(from, format, 1);
  test_image source = clean;
  const std::array<std::size_t, 5> bad_rows{0, 69, 70, 281, 499};
  for (const std::size_t y : bad_rows) {
    const test_image bad =
        make_flat({1, 1}, format, numbers(format.channels(), y % 2 == 0 ? std::nan("") : HUGE_VAL));
    std::copy(bad.bytes.begin(), bad.bytes.end(), source.view().at(y + 100, y));
  }
  for (const pb::simd_level simd : simd_levels()) {
    const pb::blit_plan plan =
        *pb::make_plan({from, format}, {to, floats}, pb::mitchell{}, {.simd = simd});
    if (!plan.engine().starts_with("slide")) {
      REQUIRE(simd == pb::simd_level::scalar);
      continue;
    }
    test_image whole{to, floats};
    test_image parts{to, floats};
    require_ok(plan.run(source.view(), whole.view()));
    for (std::size_t y = 0; y < to.height; y += 13) {
      require_ok(plan.run(source.view(), parts.view(), {.region = pb::rect{0, y, to.width, 13}}));
    }
    const numbers made = whole.samples();
    const numbers again = parts.samples();
    const numbers expected = resized(clean, {to, floats}, pb::mitchell{}, {.simd = simd}).samples();
    const std::size_t row = made.size() / to.height;
    for (std::size_t y = 0; y < to.height; ++y) {
      std::size_t spoiled = 0;
      for (std::size_t i = y * row; i < (y + 1) * row; ++i) {
        spoiled += std::isfinite(made[i]) ? 0U : 1U;
        REQUIRE((std::isfinite(made[i]) ? made[i] == expected[i] && again[i] == made[i]
                                        : !std::isfinite(again[i])));
      }
      const bool reaches_one = std::any_of(bad_rows.begin(), bad_rows.end(), [&](std::size_t bad) {
        return std::abs((static_cast<double>(bad) + 0.5) * 117 / 500 - static_cast<double>(y) -
                        0.5) < 2;
      });
      REQUIRE((spoiled != 0) == reaches_one);
    }
  }
}

TEST_CASE("nearest copies pixels of any size as they are stored", "[cases]") {
  for (const pb::format format :
       {pb::formats::r8, pb::formats::rgb565, pb::formats::rgb8, pb::formats::rgba8_srgb,
        pb::formats::rgb16, pb::formats::rgba16, pb::formats::rgb32f,
        pb::formats::independent(pb::sample_type::f32, 4),
        pb::formats::independent(pb::sample_type::u8, 7)}) {
    const test_image source = make_noise({35, 7}, format, 1);
    const test_image made = resized(source, {15, 21}, pb::nearest{});
    test_image expected{made.size, format};
    for (std::size_t i = 0; i < std::size_t{15} * 21; ++i) {
      std::copy_n(source.view().at((2 * (i % 15) + 1) * 35 / 30, i / 15 / 3), format.pixel_size(),
                  expected.view().at(i % 15, i / 15));
    }
    check_same_bytes(made, expected);
  }
}

TEST_CASE("thousands of taps do not drift", "[cases]") {
  check_line(numbers(60000, 65535), pb::box{}, {65535}, pb::formats::r16);
  check_line(numbers(60000, 0.7), pb::lanczos{}, {0.7, 0.7, 0.7, 0.7, 0.7}, pb::formats::r32f,
             1e-6);
}

// It needs 2.3 GB, so it runs only when named: phaseblit_tests "[large]".

TEST_CASE("with aligned corners, a ramp runs between the same two values at any size", "[cases]") {
  const auto ramp = [](pb::extent size) {
    const auto share = [](std::size_t at, std::size_t count) {
      return count > 1 ? static_cast<double>(at) / static_cast<double>(count - 1) : 0.5;
    };
    std::vector<double> samples;
    for (std::size_t i = 0; i < size.width * size.height * size.depth; ++i) {
      samples.insert(samples.end(), {share(i % size.width, size.width),
                                     share(i / size.width % size.height, size.height),
                                     share(i / size.width / size.height, size.depth)});
    }
    return test_image{size, pb::formats::rgb32f, samples};
  };
  const pb::filter linear = pb::composite(pb::tent{}, pb::dirac{});
  for (const auto& [from, to] :
       std::vector<std::array<pb::extent, 2>>{{{{33, 33}, {65, 65}}},
                                              {{{65, 9}, {17, 30}}},
                                              {{{5, 300}, {1, 400}}},
                                              {{{9, 9, 9}, {4, 17, 33}}}}) {
    check_near(resized(ramp(from), to, linear, {.align_corners = true}).samples(),
               ramp(to).samples(), 1e-6);
  }
  // The corners are those of the window.
  const test_image source{{5, 1}, pb::formats::r32f, {9, 0, 1, 4, 9}};
  check_near(
      resized(source, {5, 1}, linear, {.source = pb::window{1, 0, 3, 1}, .align_corners = true})
          .samples(),
      {0, 0.5, 1, 2.5, 4}, 1e-6);
  // The default for floats keeps each sample too.
  test_image doubled{{9, 1}, pb::formats::r32f};
  require_ok(pb::blit(source.view(), doubled.view(), {.align_corners = true}));
  check_near(doubled.samples(), {9, 4.5, 0, 0.5, 1, 2.5, 4, 6.5, 9}, 1e-6);
}
