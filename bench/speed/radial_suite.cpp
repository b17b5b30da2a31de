// Radial blits and warps, beside our own separable Lanczos and ImageMagick.
#include "suites.hpp"

#include <cstdio>

namespace {

constexpr pb::extent full_hd{1920, 1080};
constexpr effort slow_peer_effort{9, 0.02};

struct named_format {
  const char* name;
  pb::format format;
};

constexpr std::array formats{
    named_format{"RGB8", pb::formats::rgb8},
    named_format{"RGBA8", pb::formats::rgba8.with(pb::alpha_mode::independent)},
    named_format{"RGB8 sRGB", pb::formats::rgb8_srgb},
    named_format{"RGBA8 sRGB, straight alpha", pb::formats::rgba8_srgb},
    named_format{"RGBA f32", pb::formats::rgba32f.with(pb::alpha_mode::independent)}};

/// Empty without ImageMagick, or for another format than RGB8.
std::function<void()> peer_for([[maybe_unused]] const pb::const_image_view& source,
                               [[maybe_unused]] pb::extent to, [[maybe_unused]] double degrees) {
#ifdef PHASEBLIT_WITH_MAGICK
  if (source.format() == pb::formats::rgb8) {
    return magick_runner(source, to, degrees);
  }
#endif
  return {};
}

/// The peer, if there is one, comes last.
std::vector<double> race_with(std::vector<std::function<void()>> runners,
                              const std::function<void()>& peer) {
  if (peer) {
    runners.push_back(peer);
  }
  return race(runners, slow_peer_effort);
}

void end_row(bool has_peer, const std::vector<double>& times) {
  if (has_peer) {
    std::printf(" %.0f | %.0f |\n", times.back(), times.back() / times.front());
  } else {
    std::printf(" | |\n");
  }
}

void time_blit(const named_format& with, pb::extent from, pb::extent to) {
  const pb::image source = make_noise(from, with.format);
  pb::image destination = expect(pb::make_image(to, with.format));
  const auto plan = [&](const pb::filter& f) {
    return expect(pb::make_plan(source.view().shape(), destination.view().shape(), f));
  };
  const auto runner = [&](const pb::filter& f) -> std::function<void()> {
    return [&, made = plan(f)] { expect(made.run(source.view(), destination.view())); };
  };
  const pb::filter jinc = pb::radial(pb::jinc_lanczos{});
  const std::function<void()> peer = peer_for(source.view(), to, 0);
  const std::vector<double> times =
      race_with({runner(jinc), runner(pb::lanczos{}), [&] { plan(jinc); }}, peer);
  std::printf("| %s | %zu×%zu → %zu×%zu | %.1f | %.1f | %.1f |", with.name, from.width, from.height,
              to.width, to.height, times[0], times[0] / times[1], times[2]);
  end_row(peer != nullptr, times);
}

void time_warp(const char* name, const named_format& with, const pb::transform& by,
               pb::edge_mode edge, double degrees) {
  const pb::image source = make_noise(full_hd, with.format);
  pb::image destination = expect(pb::make_image(full_hd, with.format));
  const auto runner = [&](int threads) -> std::function<void()> {
    return [&, threads] {
      expect(pb::warp(source.view(), destination.view(), by, {.edge = edge, .threads = threads}));
    };
  };
  const std::function<void()> peer =
      degrees != 0 ? peer_for(source.view(), full_hd, degrees) : nullptr;
  const std::vector<double> times = race_with({runner(1), runner(2)}, peer);
  std::printf("| %s | %s | %.0f | %.1f |", with.name, name, times[0], times[0] / times[1]);
  end_row(peer != nullptr, times);
}

} // namespace

void run_radial_suite(const std::string& only) {
  std::printf("| format | sizes | ms | Lanczos-3s | planning, ms | ImageMagick, ms | lead |\n"
              "| --- | --- | --- | --- | --- | --- | --- |\n");
  for (const named_format& with : formats) {
    if (is_picked(with.name, only)) {
      for (const pb::extent to :
           {pb::extent{960, 540}, pb::extent{3840, 2160}, pb::extent{1333, 751}}) {
        time_blit(with, full_hd, to);
      }
      time_blit(with, {512, 512}, {16, 16});
    }
  }
}

void run_warp_suite(const std::string& only) {
  std::printf("| format | warp | ms | gain from two threads | ImageMagick, ms | lead |\n"
              "| --- | --- | --- | --- | --- | --- |\n");
  const pb::transform turn = pb::transform::rotation(30, {960, 540});
  for (const named_format& with : formats) {
    if (is_picked(with.name, only)) {
      time_warp("30° turn", with, turn, pb::edge_mode::clamp, 30);
    }
  }
  const pb::transform ground =
      pb::transform::between({{{0, 0}, {1920, 0}, {1920, 1080}, {0, 1080}}},
                             {{{480, 700}, {1440, 700}, {1920, 1080}, {0, 1080}}});
  if (is_picked(formats[0].name, only)) {
    time_warp("a tiled floor, up to its horizon", formats[0], ground, pb::edge_mode::repeat, 0);
  }
}
