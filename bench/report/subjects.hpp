// The filters that are compared.
#pragma once

#include "support/expect.hpp"

#include <span>
#include <string>
#include <vector>

struct subject {
  std::string spec;
  pb::filter filter;

  /// A sinc used radially. It is shown, and never advised.
  bool is_wrong = false;

  [[nodiscard]] std::string label() const { return is_wrong ? spec + " (wrong)" : spec; }
};

/// Throws unless the filter has a kernel, and can both shrink and enlarge.
subject subject_from(const std::string& spec, std::span<const pb::named_kernel> own = {});

/// Ours, the user's `own` kernels, and then those of `more` that are new.
std::vector<subject> subjects_with(const std::vector<pb::named_kernel>& own,
                                   const std::vector<std::string>& more);
