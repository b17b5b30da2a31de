// Times several functions against each other with Google Benchmark.
#pragma once

#include <functional>
#include <vector>

struct effort {
  int rounds = 9;
  /// For each function in each round.
  double seconds = 0.03;
};

/// The median milliseconds of each. The functions take turns, so that drift affects them alike.
/// `progress` gets the share that is done.
std::vector<double> race(const std::vector<std::function<void()>>& runners, effort how_long = {},
                         const std::function<void(double)>& progress = {});
