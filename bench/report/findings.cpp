#include "findings.hpp"

#include "../common/noise.hpp"
#include "../common/race.hpp"

#include <memory>

namespace {

void time_filters(findings& found, bool quick, const std::function<void(double)>& progress) {
  pb::image large = make_noise({1920, 1080}, pb::formats::rgba8_srgb);
  pb::image small = make_noise({768, 432}, pb::formats::rgba8_srgb);
  const std::array sources{make_noise(large.view().size(), large.view().format()),
                           make_noise(small.view().size(), small.view().format())};
  const pb::image texture = make_noise({1024, 1024}, pb::formats::rgba8_srgb);
  const pb::image bright = make_noise(large.view().size(), pb::formats::rgb32f);
  pb::image small_bright = make_noise(small.view().size(), pb::formats::rgb32f);
  std::vector<std::function<void()>> runners;
  for (const finding& each : found.filters) {
    for (const auto& [from, to] :
         {std::pair{sources[0].view(), small.view()}, std::pair{sources[1].view(), large.view()},
          std::pair{bright.view(), small_bright.view()}}) {
      const pb::blit_plan plan = expect(pb::make_plan(from.shape(), to.shape(), each.of.filter));
      const auto scratch = std::make_shared<std::vector<std::byte>>(plan.scratch_size());
      runners.emplace_back([plan, scratch, from = from, to = to] {
        expect(plan.run(from, to, {.scratch = *scratch}));
      });
    }
    runners.emplace_back(
        [&] { expect(pb::make_plan(large.view().shape(), small.view().shape(), each.of.filter)); });
    runners.emplace_back([&] { expect(pb::make_mipmaps(texture.view(), each.of.filter)); });
    if (each.quality.rotate) {
      runners.emplace_back([&] {
        expect(pb::warp(sources[1].view(), small.view(), pb::transform::rotation(30, {384, 216}),
                        each.of.filter, {.edge = pb::edge_mode::mirror}));
      });
    }
  }
  const effort how_long = quick ? effort{3, 0.004} : effort{21, 0.04};
  const std::vector<double> times = race(runners, how_long, progress);
  auto time = times.begin();
  for (finding& each : found.filters) {
    each.shrink_ms = *time++;
    each.enlarge_ms = *time++;
    each.hdr_ms = *time++;
    each.planning_ms = *time++;
    each.mip_ms = *time++;
    each.rotate_ms = each.quality.rotate ? std::optional{*time++} : std::nullopt;
  }
  found.method =
      "Times are medians of " + std::to_string(how_long.rounds) +
      " rounds under Google Benchmark, in which the filters take turns, on one thread with the " +
      std::string{pb::name_of(pb::available_simd_level())} + " loops.";
}

} // namespace

findings measure(const std::vector<subject>& subjects, const std::vector<user_picture>& pictures,
                 bool quick, const std::function<void(double)>& progress) {
  findings found{{}, standard_scenes(), {}, {}};
  for (const user_picture& picture : pictures) {
    found.pictures.push_back(picture.name);
    std::ranges::move(scenes_of(picture.name, picture.pixels.view()),
                      std::back_inserter(found.scenes));
  }
  const trials scenes;
  const double share = quick ? 0.6 : 0.05;
  for (const subject& each : subjects) {
    progress(share * static_cast<double>(found.filters.size()) /
             static_cast<double>(subjects.size()));
    finding& made = found.filters.emplace_back(finding{each,
                                                       {each.filter, 2},
                                                       flat_ripple({each.filter, 1}),
                                                       scenes.run(each.filter),
                                                       measure_sun(each.filter)});
    for (const user_picture& picture : pictures) {
      made.round_trips.push_back(round_trip(picture.pixels.view(), each.filter));
      made.on_pictures.push_back(run_trials(picture.pixels.view(), each.filter));
    }
    for (const scene& shown : found.scenes) {
      made.crops.push_back(shown.crop(each.filter));
    }
  }
  time_filters(found, quick, [&](double done) { progress(share + (1 - share) * done); });
  return found;
}
