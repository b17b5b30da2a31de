// Which filter to use for what, by fixed rules over the figures.
#pragma once

#include "columns.hpp"

/// Rows of the table: the best, and the fastest that is nearly as good.
struct ranking {
  std::size_t best;
  std::size_t quick;
  std::string verdict;
};

struct advice {
  std::string use;
  /// The rule, in words.
  std::string rule;
  ranking on_waves;
  /// Empty unless the user gave pictures, and they have the rule's trial.
  std::optional<ranking> on_pictures;
};

std::vector<advice> advise(const table& figures);

/// The filters that no other beats in both quality and time, from the fastest on.
struct frontier {
  const column* quality;
  const column* time;
  std::vector<std::size_t> rows;
};

/// One for each job, on the plane waves and on the user's pictures.
std::vector<frontier> frontiers_of(const table& figures);
