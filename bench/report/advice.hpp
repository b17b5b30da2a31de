// Which filter to use for what, by fixed rules over the figures.
#pragma once

#include "columns.hpp"

struct advice {
  std::string use;
  /// The rule, in words.
  std::string rule;
  /// Rows of the table: the best, and the fastest that is nearly as good.
  std::size_t best;
  std::size_t quick;
  std::string verdict;
};

std::vector<advice> advise(const table& figures);
