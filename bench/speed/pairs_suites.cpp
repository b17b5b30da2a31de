// Blits that are each timed beside a plainer one.
#include "suites.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace {

struct blit_spec {
  pb::image_shape from;
  pb::image_shape to;
  pb::filter with = pb::lanczos{};
  pb::blit_options options = {};
};

std::function<void()> blit_runner(const blit_spec& spec, const pb::const_image_view& source) {
  const pb::blit_plan plan = expect(pb::make_plan(spec.from, spec.to, spec.with, spec.options));
  auto made = std::make_shared<pb::image>(expect(pb::make_image(spec.to)));
  auto scratch = std::make_shared<std::vector<std::byte>>(plan.scratch_size());
  return [=] { expect(plan.run(source, made->view(), {.scratch = *scratch})); };
}

void print_pair(const std::string& name, const std::function<void()>& own,
                const std::function<void()>& plain) {
  const std::vector<double> times = race({own, plain});
  std::printf("| %s | %.3g | %.3g | %.1f |\n", name.c_str(), times[0], times[1],
              times[0] / times[1]);
  std::fflush(stdout);
}

enum class alpha_pattern { noise, opaque, sprites };

/// Sprites are discs on a clear ground, which cover about half of it.
pb::image make_coloured(const pb::image_shape& shape, alpha_pattern pattern) {
  pb::image image = make_noise(shape.size, shape.format);
  for (std::size_t y = 0; pattern != alpha_pattern::noise && y < shape.size.height; ++y) {
    for (std::size_t x = 0; x < shape.size.width; ++x) {
      const double inside =
          230 - std::hypot(static_cast<double>(x % 600) - 300, static_cast<double>(y % 600) - 300);
      image.view().at(x, y)[3] = static_cast<std::byte>(
          pattern == alpha_pattern::opaque ? 255 : std::lround(255 * std::clamp(inside, 0.0, 1.0)));
    }
  }
  return image;
}

} // namespace

void run_colour_suite(const std::string& only) {
  using namespace pb::formats;
  using enum alpha_pattern;
  const auto row = [&](const std::string& name, pb::format format, alpha_pattern pattern,
                       pb::extent from, pb::extent to, const pb::filter& with) {
    if (is_picked(name, only)) {
      const pb::image source = make_coloured({from, format}, pattern);
      const pb::format bytes =
          format.with(pb::transfer_curve::linear).with(pb::alpha_mode::independent);
      print_pair(
          name, blit_runner({{from, format}, {to, format}, with}, source.view()),
          blit_runner({{from, bytes}, {to, bytes}, with}, {source.view().data(), from, bytes}));
    }
  };
  const pb::extent k4{4096, 4096};
  const pb::extent k2{2048, 2048};
  const pb::extent uhd{3840, 2160};
  const pb::extent hd{1280, 720};
  std::printf("| work | ms | as plain bytes, ms | ratio |\n| --- | --- | --- | --- |\n");
  row("sRGB 4096² halved by Mitchell, opaque", rgba8_srgb, opaque, k4, k2, pb::mitchell{});
  row("the same, with sprites on a clear ground", rgba8_srgb, sprites, k4, k2, pb::mitchell{});
  row("the same, with noise in alpha", rgba8_srgb, noise, k4, k2, pb::mitchell{});
  row("sRGB 2048² halved by the box, opaque", rgba8_srgb, opaque, k2, {1024, 1024}, pb::box{});
  row("sRGB 4K to 1600×900 by Lanczos, opaque", rgba8_srgb, opaque, uhd, {1600, 900},
      pb::lanczos{});
  row("sRGB RGB 4928×3279 to 852×567 by Lanczos", rgb8_srgb, noise, {4928, 3279}, {852, 567},
      pb::lanczos{});
  row("sRGB 720p doubled by Catmull-Rom, opaque", rgba8_srgb, opaque, hd, {2560, 1440},
      pb::catmull_rom{});
  row("linear 4K to 720p by Lanczos, opaque", rgba8, opaque, uhd, hd, pb::lanczos{});
  row("the same, with noise in alpha", rgba8, noise, uhd, hd, pb::lanczos{});
  row("sRGB 1080p to 1333×751, radial, opaque", rgba8_srgb, opaque, {1920, 1080}, {1333, 751},
      pb::radial(pb::jinc_lanczos{}));
}

void run_ringless_suite(const std::string& only) {
  const pb::extent uhd{3840, 2160};
  const std::array<std::array<pb::extent, 2>, 6> sizes{{{uhd, {1920, 1080}},
                                                        {uhd, {1403, 789}},
                                                        {uhd, {480, 270}},
                                                        {uhd, {160, 90}},
                                                        {{{1920, 1080}, uhd}},
                                                        {{{960, 540}, uhd}}}};
  std::printf("| pixels | to 1080p | to 1403×789 | to 480×270 | to 160×90 | from 1080p | from "
              "960×540 |\n| --- | --- | --- | --- | --- | --- | --- |\n");
  const auto row = [&](const std::string& name, pb::format format, bool is_opaque) {
    if (!is_picked(name, only)) {
      return;
    }
    std::printf("| %s |", name.c_str());
    for (const auto& [from, to] : sizes) {
      pb::image source = expect(pb::make_image(from, format));
      expect(pb::convert(make_coloured({from, pb::formats::rgba8},
                                       is_opaque ? alpha_pattern::opaque : alpha_pattern::noise)
                             .view(),
                         source.view()));
      const std::vector<double> times = race(
          {blit_runner({{from, format}, {to, format}, pb::ringless(pb::lanczos{})}, source.view()),
           blit_runner({{from, format}, {to, format}}, source.view())});
      std::printf(" %.1f |", times[0] / times[1]);
    }
    std::printf("\n");
  };
  row("RGBA16F, opaque", pb::formats::rgba16f, true);
  row("RGBA32F, opaque", pb::formats::rgba32f, true);
  row("RGBA32F, with noise in alpha", pb::formats::rgba32f, false);
  row("RGB32F", pb::formats::rgb32f, true);
  row("R32F", pb::formats::r32f, true);
}

void run_cliffs_suite(const std::string& only) {
  using namespace pb::formats;
  const pb::format bytes = independent(pb::sample_type::u8, 4);
  // Any bytes are valid in these formats.
  const pb::image memory = make_noise({4096, 4096}, bytes);
  const auto row = [&](const std::string& name, const blit_spec& own, const blit_spec& plain,
                       pb::strides steps = {}) {
    if (is_picked(name, only)) {
      print_pair(name,
                 blit_runner(own, {memory.view().data(), own.from.size, own.from.format, steps}),
                 blit_runner(plain, {memory.view().data(), plain.from.size, plain.from.format}));
    }
  };
  const auto halved = [](std::size_t side, pb::format format,
                         const pb::filter& with = pb::lanczos{},
                         const pb::blit_options& options = {}) {
    return blit_spec{{{side, side}, format}, {{side / 2, side / 2}, format}, with, options};
  };
  const blit_spec gray = halved(4096, r8);
  const blit_spec colour = halved(2048, bytes);
  const pb::image_shape texture{{2048, 2048}, rgba8_srgb};
  std::printf("| work | ms | its neighbour, ms | ratio |\n| --- | --- | --- | --- |\n");
  row("a volume of 256³, beside 4096²", {{{256, 256, 256}, r8}, {{128, 128, 128}, r8}}, gray);
  row("16 slices of 1024², beside 4096²", {{{1024, 1024, 16}, r8}, {{512, 512, 16}, r8}}, gray);
  row("a strip 16 wide, beside 4096²", {{{16, 1 << 20}, r8}, {{8, 1 << 19}, r8}}, gray);
  row("one channel of RGBA, beside a plane", gray, gray, {.pixel = 4});
  row("64 channels, beside as many samples in four",
      halved(512, independent(pb::sample_type::u8, 64)), colour);
  row("anti-ringing, beside none", halved(2048, bytes, pb::lanczos{}, {.anti_ringing = true}),
      colour);
  row("256² repeated 64 times each way and shrunk to 256², beside 2048²",
      {{{256, 256}, bytes},
       {{256, 256}, bytes},
       pb::lanczos{},
       {.edge = pb::edge_mode::repeat, .source = pb::window{0, 0, 16384, 16384}}},
      colour);
  row("the tent with a coloured border, beside clamp",
      halved(2048, bytes, pb::tent{},
             {.edge = pb::edge_mode::border, .border = {0.3F, 0.2F, 0.1F, 1}}),
      halved(2048, bytes, pb::tent{}));
  row("RGB10A2 in PQ, beside linear", halved(2048, rgb10a2.with(pb::transfer_curve::pq)),
      halved(2048, rgb10a2));
  row("sRGB RGBA to BGRA by nearest, beside RGBA",
      {texture, {texture.size, bgra8_srgb}, pb::nearest{}}, {texture, texture, pb::nearest{}});
}
