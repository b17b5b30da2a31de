// Making failures, and passing them on.
#pragma once

#include "../../core/status.hpp"

#include <concepts>
#include <utility>

namespace phaseblit::detail {

constexpr status fail_unless(bool condition, status_code code, const char* message) {
  return condition ? status{} : status{code, message};
}

/// For an argument that has no code of its own.
constexpr status fail_unless(bool condition, const char* message) {
  return fail_unless(condition, status_code::invalid_option, message);
}

constexpr status fail_unless(bool condition, status otherwise) {
  return condition ? status{} : otherwise;
}

/// Moves a value that was made into its place.
template <std::move_constructible Value>
status assign(Value& place, result<Value> made) {
  if (made) {
    place = std::move(*made);
  }
  return made.status();
}

} // namespace phaseblit::detail

/// Returns the status from the enclosing function, if it is a failure.
#define PHASEBLIT_TRY(...)                                                                         \
  if (const ::phaseblit::status phaseblit_tried = (__VA_ARGS__); !phaseblit_tried)                 \
  return phaseblit_tried

/// Returns a failure from the enclosing function unless a condition holds. Its arguments are those
/// of `fail_unless`.
#define PHASEBLIT_REQUIRE(...) PHASEBLIT_TRY(::phaseblit::detail::fail_unless(__VA_ARGS__))
