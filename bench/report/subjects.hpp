// The filters that are compared.
#pragma once

#include "support/expect.hpp"

#include <string>
#include <vector>

struct subject {
  std::string spec;
  pb::filter filter;

  /// A sinc used radially. It is shown, and never advised.
  bool is_wrong = false;

  [[nodiscard]] std::string label() const { return is_wrong ? spec + " (wrong)" : spec; }
};

/// Throws unless the filter is linear, and can both shrink and enlarge.
subject subject_from(const std::string& spec);

/// Ours, and then those of `more` that are new.
std::vector<subject> subjects_with(const std::vector<std::string>& more);
