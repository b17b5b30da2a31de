// A mip chain against its first level, and what each option adds.
#include "suites.hpp"

#include <cmath>
#include <cstdio>

namespace {

constexpr pb::extent texture_size{4096, 4096};

/// Runs a plan into views that already exist, the first of them the source.
std::function<void()> chain_runner(const pb::image_view& source, const pb::filter& with,
                                   const pb::mip_options& options) {
  const pb::mip_plan plan = expect(pb::make_mip_plan(source.shape(), with, options));
  auto chain = std::make_shared<pb::mip_chain>(expect(plan.run(source)));
  auto scratch = std::make_shared<std::vector<std::byte>>(plan.scratch_size());
  std::vector<pb::image_view> levels{source};
  for (std::size_t i = 1; i < chain->size(); ++i) {
    levels.push_back(chain->level(i));
  }
  return [plan, source, levels, chain, scratch] { expect(plan.run(source, levels, *scratch)); };
}

/// Noise that is opaque within `radius` of the middle, and clear beyond.
pb::image make_disc(double radius) {
  pb::image disc = make_noise(texture_size, pb::formats::rgba8_srgb);
  for (std::size_t y = 0; y < texture_size.height; ++y) {
    for (std::size_t x = 0; x < texture_size.width; ++x) {
      const double distance = std::hypot(static_cast<double>(x) - texture_size.width / 2.0,
                                         static_cast<double>(y) - texture_size.height / 2.0);
      disc.view().at(x, y)[3] = distance < radius ? std::byte{255} : std::byte{0};
    }
  }
  return disc;
}

} // namespace

void run_textures_suite(const std::string& only) {
  pb::image source = make_noise(texture_size, pb::formats::rgba8_srgb);
  pb::image half = expect(
      pb::make_image({texture_size.width / 2, texture_size.height / 2}, pb::formats::rgba8_srgb));
  const pb::mitchell kernel;
  const auto level = [&](const pb::blit_options& options) -> std::function<void()> {
    return [&, plan = expect(
                   pb::make_plan(source.view().shape(), half.view().shape(), kernel, options))] {
      expect(plan.run(source.view(), half.view()));
    };
  };
  const pb::image opaque = make_disc(texture_size.width);
  const pb::image cut_out = make_disc(0.4 * texture_size.width);
  const auto defringed_level = [&](const pb::const_image_view& in) -> std::function<void()> {
    return [in, out = half.view(),
            plan = expect(pb::make_plan(in.shape(), half.view().shape(), pb::defringed(kernel)))] {
      expect(plan.run(in, out));
    };
  };
  // Any bytes are valid in these formats.
  const auto level_of = [&](pb::format from, pb::format to) -> std::function<void()> {
    const pb::const_image_view in{source.view().data(), texture_size, from};
    const pb::image_view out{half.view().data(), half.view().size(), to};
    return [in, out, plan = expect(pb::make_plan(in.shape(), out.shape(), kernel))] {
      expect(plan.run(in, out));
    };
  };
  const auto level_in = [&](pb::format plain, pb::transfer_curve curve) {
    return level_of(plain.with(curve), plain.with(curve));
  };
  const std::vector<std::pair<std::string, std::function<void()>>> rows{
      {"the first level alone", level({})},
      {"the whole chain", chain_runner(source.view(), kernel, {})},
      {"the chain, keeping coverage",
       chain_runner(source.view(), kernel, {.alpha_coverage = 0.7F})},
      {"make_mipmaps, which allocates and copies level 0",
       [&] { expect(pb::make_mipmaps(source.view(), kernel)); }},
      {"the first level with clamp", level({.clamp = pb::value_range{}})},
      {"the first level with dither", level({.dither = pb::dither_mode::blue_noise})},
      {"the first level with anti_ringing", level({.anti_ringing = true})},
      {"the first level defringed, all opaque", defringed_level(opaque.view())},
      {"the first level defringed, a disc cut out", defringed_level(cut_out.view())},
      {"the first level defringed, noise in alpha", defringed_level(source.view())},
      {"the first level of linear RGBA8", level_of(pb::formats::rgba8, pb::formats::rgba8)},
      {"the first level of RGB10A2", level_of(pb::formats::rgb10a2, pb::formats::rgb10a2)},
      {"the first level of RGBA8 in gamma 2.2",
       level_in(pb::formats::rgba8, pb::transfer_curve::gamma22)},
      {"the first level of RGB10A2 in PQ", level_in(pb::formats::rgb10a2, pb::transfer_curve::pq)},
      {"the first level of RGB10A2 in HLG",
       level_in(pb::formats::rgb10a2, pb::transfer_curve::hlg)},
      {"the first level of RGB10A2 in BT.709",
       level_in(pb::formats::rgb10a2, pb::transfer_curve::bt709)},
      {"the chain by least_squares(tent)",
       chain_runner(source.view(), pb::least_squares(pb::tent{}), {})},
      {"the first level from BC3 sRGB", level_of(pb::formats::bc3_srgb, pb::formats::rgba8_srgb)},
      {"the chain of a normal map in linear RGBA8",
       chain_runner({source.view().data(), texture_size, pb::formats::rgba8}, kernel,
                    {.normal_map = pb::normal_map_options{}})}};

  std::vector<std::string> names;
  std::vector<std::function<void()>> runners;
  for (const auto& [name, runner] : rows) {
    if (names.empty() || is_picked(name, only)) {
      names.push_back(name);
      runners.push_back(runner);
    }
  }
  const std::vector<double> times = race(runners, {21, 0.01});
  std::printf("4096x4096 sRGB with straight alpha, and Mitchell.\n\n| work | ms | first levels "
              "|\n| --- | --- | --- |\n");
  for (std::size_t i = 0; i < names.size(); ++i) {
    std::printf("| %s | %.1f | %.2f |\n", names[i].c_str(), times[i], times[i] / times[0]);
  }
}
