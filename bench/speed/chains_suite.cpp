// Whole mip chains beside rivals that resize level by level, and at ten times the pixels.
#include "suites.hpp"

#include <algorithm>
#include <cstdio>

namespace {

/// Only `from` is used of their sizes.
std::vector<job> chain_jobs() {
  using enum pb::sample_type;
  const pb::format four_bytes = pb::formats::independent(u8, 4);
  return {{"texture", pb::formats::rgba8_srgb, {2048, 2048}, {}, "mitchell"},
          {"odd_texture", pb::formats::rgba8_srgb, {2047, 2047}, {}, "mitchell"},
          {"opaque_texture", pb::formats::rgb8_srgb, {2048, 2048}, {}, "mitchell"},
          {"box_bytes", four_bytes, {2048, 2048}, {}, "box"},
          {"lanczos_bytes", four_bytes, {2048, 2048}, {}, "lanczos"},
          {"halves", pb::formats::independent(f16, 4), {2048, 2048}, {}, "mitchell"}};
}

/// A plan, and all the memory that it runs in.
class planned_chain {
public:
  explicit planned_chain(const job& work)
      : source_(make_noise(work.from, work.format)),
        plan_(expect(
            pb::make_mip_plan(source_.view().shape(), expect(pb::find_kernel(work.kernel))))),
        scratch_(plan_.scratch_size()), levels_{source_.view()} {
    for (std::size_t i = 1; i < plan_.size(); ++i) {
      levels_.push_back(images_.emplace_back(expect(pb::make_image(plan_.level_shape(i)))).view());
    }
  }

  void run() { expect(plan_.run(levels_[0], levels_, scratch_)); }

  [[nodiscard]] const std::vector<pb::image_view>& levels() const { return levels_; }
  [[nodiscard]] double scratch_megabytes() const {
    return static_cast<double>(scratch_.size()) / (1 << 20);
  }

private:
  pb::image source_;
  pb::mip_plan plan_;
  std::vector<std::byte> scratch_;
  std::vector<pb::image> images_;
  std::vector<pb::image_view> levels_;
};

/// Makes each level from the rounded one above. It is empty unless the rival can make them all.
std::optional<entrant> enter_by_levels(entrant_maker make, job work,
                                       const std::vector<pb::image_view>& levels) {
  std::vector<entrant> steps;
  for (std::size_t i = 1; i < levels.size(); ++i) {
    work.from = levels[i - 1].size();
    work.to = levels[i].size();
    std::optional<entrant> step = make(work, levels[i - 1], levels[i]);
    if (!step) {
      return std::nullopt;
    }
    steps.push_back(*std::move(step));
  }
  return entrant{steps[0].name, [steps] {
                   for (const entrant& step : steps) {
                     step.run();
                   }
                 }};
}

void race_rivals(const job& work) {
  planned_chain chain{work};
  chain.run();
  std::vector<std::string> names{"phaseblit"};
  std::vector<std::function<void()>> runners{[&] { chain.run(); }};
  for (const entrant_maker make : peers()) {
    if (const std::optional<entrant> rival = enter_by_levels(make, work, chain.levels())) {
      names.push_back(rival->name);
      runners.push_back(rival->run);
    }
  }
  const std::vector<double> times = race(runners);
  std::printf("| %s | %.1f |", work.name.c_str(), times[0]);
  for (std::size_t i = 1; i < times.size(); ++i) {
    std::printf("%s %s %.1f", i > 1 ? "," : "", names[i].c_str(), times[i]);
  }
  if (times.size() > 1) {
    std::printf(" | %.2f |", *std::min_element(times.begin() + 1, times.end()) / times[0]);
  } else {
    std::printf(" | |");
  }
}

void race_ten_times(const job& work) {
  job large = work;
  large.from = {5 * work.from.width / 2, 4 * work.from.height + work.from.height % 2};
  planned_chain usual_chain{work};
  planned_chain large_chain{large};
  const std::vector<double> times =
      race({[&] { usual_chain.run(); }, [&] { large_chain.run(); }}, {7, 0.05});
  const double growth = static_cast<double>(large.from.width * large.from.height) /
                        static_cast<double>(work.from.width * work.from.height);
  std::printf(" %+.0f%% | %.1f | %.1f |\n", 100 * (times[1] / times[0] / growth - 1),
              usual_chain.scratch_megabytes(), large_chain.scratch_megabytes());
}

} // namespace

void run_chains_suite(const std::string& only) {
  std::printf(
      "| chain | ms | rivals, ms | lead | time a pixel at ten times the pixels | scratch, MB | "
      "at ten times |\n| --- | --- | --- | --- | --- | --- | --- |\n");
  for (const job& work : chain_jobs()) {
    if (is_picked(work.name, only)) {
      race_rivals(work);
      race_ten_times(work);
    }
  }
}
