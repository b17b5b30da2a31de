#include "advice.hpp"

#include "text.hpp"

#include <algorithm>

namespace {

struct rule {
  const char* use;
  const char* quality;
  const char* time;
  /// Only filters that keep this figure within `most`, and do not alias much. Null admits all.
  const char* limited;
  double most;
  const char* why;
  /// The choice for speed is within so many dB of the best. In some trials pictures tell filters
  /// apart far less than waves do.
  double slack = 3;
  double slack_on_pictures = slack;
};

constexpr std::array rules{
    rule{"Mipmaps", "mip_psnr", "mip_ms", "step_overshoot", 10, "since each level rings again"},
    rule{"Mipmaps, as a GPU shows them", "shown_psnr", "mip_ms", nullptr, 0,
         "though sharper levels shimmer more", 0.7},
    rule{"Photographs", "shrink_psnr", "shrink_ms", "step_overshoot", 10, "since halos show"},
    rule{"Enlarging", "enlarge_psnr", "enlarge_ms", "step_overshoot", 10, "since halos show", 5,
         0.5},
    rule{"HDR", "shrink_psnr", "hdr_ms", "sun_light", 0.1,
         "since a highlight must neither ring nor flicker as it moves"},
    rule{"Rotation", "rotate_psnr", "rotate_ms", "peak_gain", 1.1,
         "since gain builds up with every turn"},
    rule{"Diagonals and text at any angle", "enlarge_psnr", "enlarge_ms", "anisotropy", 1,
         "so that no direction is favoured", 3, 0.5}};

/// PSNR is lenient with aliasing, which crawls as soon as an image moves.
constexpr double most_aliasing = 15;

ranking rank(const table& figures, std::vector<std::size_t> rows, const column& quality,
             const column& time, double slack) {
  const std::size_t best =
      std::ranges::max(rows, {}, [&](std::size_t row) { return *quality.values[row]; });
  std::erase_if(
      rows, [&](std::size_t row) { return *quality.values[row] < *quality.values[best] - slack; });
  const std::size_t fastest =
      std::ranges::min(rows, {}, [&](std::size_t row) { return *time.values[row]; });
  // A smaller gain than this is within the noise of timing.
  const std::size_t quick = *time.values[fastest] < 0.85 * *time.values[best] ? fastest : best;
  const auto describe = [&](std::size_t row) {
    const std::string shimmer =
        time.key == "mip_ms" ? ", shimmer " + figures["shimmer"].text(row) : "";
    return figures.filters[row].spec + " (" + quality.text(row) + " dB, " + time.text(row) + " ms" +
           shimmer + ")";
  };
  return {best, quick,
          describe(best) + (quick != best ? "; or for speed, " + describe(quick) : "")};
}

/// Those that may be advised, and have a figure for `quality`.
std::vector<std::size_t> candidates(const table& figures, const column& quality) {
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < figures.filters.size(); ++row) {
    if (!figures.filters[row].is_wrong && quality.values[row]) {
      rows.push_back(row);
    }
  }
  return rows;
}

frontier frontier_of(const table& figures, const column& quality, const column& time) {
  std::vector<std::size_t> rows = candidates(figures, quality);
  std::ranges::sort(rows, {}, [&](std::size_t row) { return time.values[row]; });
  frontier made{&quality, &time, {}};
  for (const std::size_t row : rows) {
    if (made.rows.empty() || quality.values[row] > quality.values[made.rows.back()]) {
      made.rows.push_back(row);
    }
  }
  return made;
}

} // namespace

std::vector<advice> advise(const table& figures) {
  std::vector<advice> all;
  for (const rule& each : rules) {
    const column& quality = figures[each.quality];
    const column& time = figures[each.time];
    std::vector<std::size_t> rows = candidates(figures, quality);
    std::string words = "The highest " + quality.heading;
    if (each.limited != nullptr) {
      const column& limited = figures[each.limited];
      std::erase_if(rows, [&](std::size_t row) {
        return limited.values[row] > each.most ||
               figures["stopband_energy"].values[row] > most_aliasing;
      });
      words += " with aliasing % at most " + fixed(most_aliasing, 0) + ", and " + limited.heading +
               " at most " + fixed(each.most, each.most < 2 ? 2 : 0);
    }
    if (rows.empty()) {
      continue;
    }
    words += std::string{", "} + each.why + ". For speed, the fastest within " +
             fixed(each.slack, 1) + " dB, or on pictures " + fixed(each.slack_on_pictures, 1) + ".";
    const column* pictures = figures.on_pictures(each.quality);
    all.push_back({each.use, words, rank(figures, rows, quality, time, each.slack),
                   pictures != nullptr
                       ? std::optional{rank(figures, rows, *pictures, time, each.slack_on_pictures)}
                       : std::nullopt});
  }
  return all;
}

std::vector<frontier> frontiers_of(const table& figures) {
  std::vector<frontier> all;
  for (const auto& [quality, time] : {std::pair{"shrink_psnr", "shrink_ms"},
                                      {"shown_psnr", "mip_ms"},
                                      {"enlarge_psnr", "enlarge_ms"},
                                      {"rotate_psnr", "rotate_ms"}}) {
    for (const column* measured : {&figures[quality], figures.on_pictures(quality)}) {
      if (measured != nullptr) {
        all.push_back(frontier_of(figures, *measured, figures[time]));
      }
    }
  }
  return all;
}
