// Filter specs from a command line.
#pragma once

#include "expect.hpp"

#include <string>

/// A failure is an exception that shows the place, and what may have been meant.
inline pb::filter filter_from(const std::string& spec) {
  pb::spec_fault fault;
  const pb::result<pb::filter> parsed = pb::parse_filter(spec, &fault);
  if (parsed) {
    return *parsed;
  }
  std::string message = "--filter '" + spec + "': " + parsed.message();
  if (fault.text != spec) {
    message += fault.text.empty() ? ", at its end" : ", at '" + std::string{fault.text} + "'";
  }
  if (!fault.suggestion.empty()) {
    message += ". Did you mean '" + std::string{fault.suggestion} + "'?";
  }
  throw std::runtime_error{message};
}
