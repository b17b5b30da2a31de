// Looks for cliffs: many shapes of work, each beside zimg.
#include "suites.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

namespace {

/// Output over input.
constexpr std::array ratios{1.0 / 64, 1.0 / 9.3, 1 / 2.6, 1.0, 1.37, 4.1, 16.0};
constexpr std::array sample_names{"u8", "u16", "f16", "f32"};
constexpr std::array edge_names{"clamp",       "repeat", "mirror",
                                "mirror_once", "border", "renormalise"};

/// The larger side of an axis is about `longest`, and neither is a round number.
std::pair<long, long> sides(double ratio, double longest) {
  const double in = ratio > 1 ? longest / ratio : longest;
  return {std::lround(in), std::lround(std::round(in) * ratio)};
}

/// Channel counts and edge modes take turns, so that each meets each ratio in some row.
job job_number(std::size_t sample, std::size_t index) {
  const std::size_t across = index % ratios.size();
  const std::size_t down = index / ratios.size();
  const auto [from_x, to_x] = sides(ratios[across], 1979);
  const auto [from_y, to_y] = sides(ratios[down], 1531);
  const auto channels = static_cast<std::uint16_t>(1 + (across + down + sample) % 4);
  const std::size_t edge = (across + 2 * down + sample) % edge_names.size();
  const std::string name = std::string{sample_names.at(sample)} + " x" + std::to_string(channels) +
                           " " + std::to_string(from_x) + "x" + std::to_string(from_y) + " to " +
                           std::to_string(to_x) + "x" + std::to_string(to_y) + " " +
                           edge_names[edge];
  return {name,
          pb::formats::independent(static_cast<pb::sample_type>(sample), channels),
          {from_x, from_y},
          {to_x, to_y},
          "lanczos",
          static_cast<pb::edge_mode>(edge)};
}

} // namespace

void run_sweep_suite(const std::string& only) {
  if (zimg_peer() == nullptr) {
    expect({pb::status_code::invalid_option, "the sweep needs zimg"});
  }
  std::printf("| job | phaseblit | zimg | lead |\n| --- | --- | --- | --- |\n");
  std::string summary = "\n| samples | jobs | mean lead | least lead | jobs behind |\n| --- | --- "
                        "| --- | --- | --- |\n";
  for (std::size_t sample = 0; sample < sample_names.size(); ++sample) {
    std::vector<double> leads;
    double logs = 0;
    for (std::size_t index = 0; index < ratios.size() * ratios.size(); ++index) {
      const job work = job_number(sample, index);
      if (is_picked(work.name, only)) {
        const std::vector<double> times =
            time_job(work, {enter_phaseblit, zimg_peer()}, {7, 0.004});
        leads.push_back(times[1] / times[0]);
        logs += std::log(leads.back());
        std::printf("| %s | %.3f | %.3f | %.2f |\n", work.name.c_str(), times[0], times[1],
                    leads.back());
        std::fflush(stdout);
      }
    }
    if (!leads.empty()) {
      std::array<char, 100> row{};
      std::snprintf(
          row.data(), row.size(), "| %s | %zu | %.2f | %.2f | %td |\n", sample_names[sample],
          leads.size(), std::exp(logs / static_cast<double>(leads.size())),
          *std::min_element(leads.begin(), leads.end()),
          std::count_if(leads.begin(), leads.end(), [](double lead) { return lead < 1; }));
      summary += row.data();
    }
  }
  std::printf("%s", summary.c_str());
}
