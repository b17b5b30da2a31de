#include "race.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <string>

namespace {

class collector : public benchmark::BenchmarkReporter {
public:
  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      milliseconds.push_back(1e3 * run.real_accumulated_time / static_cast<double>(run.iterations));
    }
  }

  std::vector<double> milliseconds;
};

} // namespace

std::vector<double> race(const std::vector<std::function<void()>>& runners, effort how_long,
                         const std::function<void(double)>& progress) {
  for (const auto& runner : runners) {
    runner(); // The first run pays for page faults.
    const auto loop = [&runner](benchmark::State& state) {
      while (state.KeepRunning()) {
        runner();
      }
    };
    // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the registry owns it.
    benchmark::RegisterBenchmark("runner", loop)->MinTime(how_long.seconds)->UseRealTime();
  }
  collector times;
  for (int round = 0; round < how_long.rounds; ++round) {
    benchmark::RunSpecifiedBenchmarks(&times);
    if (progress) {
      progress((round + 1.0) / how_long.rounds);
    }
  }
  benchmark::ClearRegisteredBenchmarks();

  std::vector<double> medians;
  for (std::size_t i = 0; i < runners.size(); ++i) {
    std::vector<double> own;
    for (std::size_t at = i; at < times.milliseconds.size(); at += runners.size()) {
      own.push_back(times.milliseconds[at]);
    }
    std::sort(own.begin(), own.end());
    medians.push_back(own.at(own.size() / 2));
  }
  return medians;
}
