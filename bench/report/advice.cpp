#include "advice.hpp"

#include "text.hpp"

#include <algorithm>

namespace {

struct rule {
  const char* use;
  const char* quality;
  const char* time;
  /// Only filters that keep this figure within `most`.
  const char* limited;
  double most;
  const char* why;
};

constexpr std::array rules{
    rule{"Mipmaps", "mip_psnr", "shrink_ms", "step_overshoot", 10, "since each level rings again"},
    rule{"Photographs", "shrink_psnr", "shrink_ms", "step_overshoot", 10, "since halos show"},
    rule{"Enlarging", "enlarge_psnr", "enlarge_ms", "step_overshoot", 10, "since halos show"},
    rule{"HDR", "shrink_psnr", "shrink_ms", "step_overshoot", 0.05,
         "since a highlight's dark ring goes below zero"},
    rule{"Rotation", "rotate_psnr", "rotate_ms", "peak_gain", 1.1,
         "since gain builds up with every turn"},
    rule{"Diagonals and text at any angle", "enlarge_psnr", "enlarge_ms", "anisotropy", 1,
         "so that no direction is favoured"}};

constexpr double nearly_as_good_db = 3;
/// PSNR is lenient with aliasing, which crawls as soon as an image moves.
constexpr double most_aliasing = 15;

} // namespace

std::vector<advice> advise(const table& figures) {
  std::vector<advice> all;
  for (const rule& each : rules) {
    const column& quality = figures[each.quality];
    const column& time = figures[each.time];
    const column& limited = figures[each.limited];
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < figures.filters.size(); ++row) {
      if (!figures.filters[row].is_wrong && quality.values[row] &&
          limited.values[row] <= each.most &&
          figures["stopband_energy"].values[row] <= most_aliasing) {
        rows.push_back(row);
      }
    }
    if (rows.empty()) {
      continue;
    }
    const std::size_t best =
        std::ranges::max(rows, {}, [&](std::size_t row) { return *quality.values[row]; });
    std::erase_if(rows, [&](std::size_t row) {
      return *quality.values[row] < *quality.values[best] - nearly_as_good_db;
    });
    const std::size_t fastest =
        std::ranges::min(rows, {}, [&](std::size_t row) { return *time.values[row]; });
    // A smaller gain than this is within the noise of timing.
    const std::size_t quick = *time.values[fastest] < 0.85 * *time.values[best] ? fastest : best;
    const auto describe = [&](std::size_t row) {
      return figures.filters[row].spec + " (" + quality.text(row) + " dB, " + time.text(row) +
             " ms)";
    };
    all.push_back({each.use,
                   "The highest " + quality.heading + " with aliasing % at most " +
                       fixed(most_aliasing, 0) + ", and " + limited.heading + " at most " +
                       fixed(each.most, each.most < 2 ? 2 : 0) + ", " + each.why + ".",
                   best, quick,
                   describe(best) + (quick != best ? "; or for speed, " + describe(quick) : "")});
  }
  return all;
}
