// Making failures, and passing them on.
#pragma once

#include "../../core/status.hpp"

#include <concepts>

namespace phaseblit::detail {

constexpr status fail_unless(bool condition, status_code code, const char* message) {
  return condition ? status{} : status{code, message};
}

constexpr status fail_unless(bool condition, status otherwise) {
  return condition ? status{} : otherwise;
}

/// The first failure among statuses that are all safe to compute.
template <std::same_as<status>... Rest>
constexpr status first_failure(status first, Rest... rest) {
  ((first = first ? rest : first), ...);
  return first;
}

} // namespace phaseblit::detail
