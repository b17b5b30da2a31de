// The standard jobs beside every peer, with each one's error.
#include "suites.hpp"

#include "reference/compare.hpp"
#include "reference/resample.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace {

/// The worst error in the middle of the image. Peers differ in how they treat edges.
double worst_error(const job& work, const entrant& who, const pb::const_image_view& source,
                   const pb::const_image_view& destination) {
  const pb::rect checked{work.to.width / 2, work.to.height / 2,
                         std::min<std::size_t>(192, work.to.width / 4),
                         std::min<std::size_t>(128, work.to.height / 4)};
  const double sx = static_cast<double>(work.from.width) / static_cast<double>(work.to.width);
  const double sy = static_cast<double>(work.from.height) / static_cast<double>(work.to.height);
  const double x = static_cast<double>(checked.x) * sx;
  const double y = static_cast<double>(checked.y) * sy;
  const pb::window shown{32 + x - std::floor(x), 32 + y - std::floor(y),
                         static_cast<double>(checked.width) * sx,
                         static_cast<double>(checked.height) * sy};
  const pb::rect read{std::lround(x - shown.x), std::lround(y - shown.y),
                      std::lround(shown.width + 66), std::lround(shown.height + 66)};
  const reference::kernel kernel = who.other_cubic ? reference::cubic(0, *who.other_cubic)
                                                   : reference::kernel_named(work.kernel);
  const reference::picture exact =
      reference::resample(reference::decode(source.sub(read)), {checked.width, checked.height},
                          {kernel}, {.source = shown});
  return reference::compare(destination.sub(checked), exact, 1).worst;
}

/// Prints one row, and returns our lead over the fastest peer, or 0 if there is none.
double run_job(const job& work, const std::vector<entrant_maker>& rivals) {
  const pb::image source = make_noise(work.from, work.format);
  pb::image destination = expect(pb::make_image(work.to, work.format));
  std::vector<entrant_maker> makers{enter_floor, enter_phaseblit};
  makers.insert(makers.end(), rivals.begin(), rivals.end());

  std::vector<entrant> entrants;
  std::vector<std::function<void()>> runners;
  std::vector<double> errors;
  for (const entrant_maker make : makers) {
    if (const auto who = make(work, source.view(), destination.view())) {
      who->run();
      who->collect();
      errors.push_back(worst_error(work, *who, source.view(), destination.view()));
      entrants.push_back(*who);
      runners.push_back(who->run);
    }
  }
  const std::vector<double> times = race(runners);

  std::printf("| %s | %.3g | %.3g (%.2g) |", work.name.c_str(), times[0], times[1], errors[1]);
  double best = HUGE_VAL;
  for (std::size_t i = 2; i < entrants.size(); ++i) {
    std::printf("%s %s %.3g (%.2g)", i > 2 ? "," : "", entrants[i].name.c_str(), times[i],
                errors[i]);
    best = std::min(best, times[i]);
  }
  // The only peer here that does colour is the first stb_image_resize, which is no longer a rival.
  const double lead = best < HUGE_VAL && is_plain(work) ? best / times[1] : 0;
  std::printf(" | %.1f | ", times[1] / times[0]);
  std::printf(lead > 0 ? "%.2f |\n" : "|\n", lead);
  std::fflush(stdout);
  return lead;
}

void run_table(const std::string& only, pb::simd_level level,
               const std::vector<entrant_maker>& rivals) {
  std::printf(
      "Milliseconds at %s, with the worst error in brackets: in steps, or absolute for f32.\n\n"
      "| job | floor | phaseblit | peers | floors | lead |\n| --- | --- | --- | --- | --- | --- "
      "|\n",
      pb::name_of(pb::available_simd_level(level)).data());
  double logs = 0;
  int count = 0;
  std::pair<double, std::string> least{HUGE_VAL, ""};
  for (job work : standard_jobs()) {
    work.simd = level;
    const double lead = is_picked(work.name, only) ? run_job(work, rivals) : 0;
    logs += lead > 0 ? std::log(lead) : 0;
    count += lead > 0 ? 1 : 0;
    least = lead > 0 ? std::min(least, {lead, work.name}) : least;
  }
  if (count > 0) {
    std::printf("\nGeometric mean lead over %d jobs: %.2f. The least is %.2f, on %s.\n", count,
                std::exp(logs / count), least.first, least.second.c_str());
  }
}

} // namespace

void run_jobs_suite(const std::string& only) { run_table(only, pb::simd_level::best, peers()); }

void run_avx2_suite(const std::string& only) { run_table(only, pb::simd_level::avx2, peers()); }
