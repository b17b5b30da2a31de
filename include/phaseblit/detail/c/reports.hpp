// How the C API's entry points end.
#pragma once

#include "../base/buffer.hpp"
#include "arguments.hpp"

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <new>
#include <string_view>
#include <utility>

namespace phaseblit::detail::c_api {

/// It is cut to fit, but never within a character of UTF-8.
inline void write_message(std::initializer_list<std::string_view> parts, phaseblit_error& error) {
  std::size_t length = 0;
  for (const std::string_view part : parts) {
    std::size_t kept = (std::min)(part.size(), sizeof error.message - 1 - length);
    while (kept != 0 && kept < part.size() && (part[kept] & 0xc0) == 0x80) {
      --kept;
    }
    length += part.copy(error.message + length, kept);
  }
  error.message[length] = '\0';
}

/// Runs the body of an entry point, and reports how it ended.
template <std::invocable<spec_fault&> Body>
int report(phaseblit_error* error, const Body& body) {
  spec_fault fault;
  const status outcome = body(fault);
  if (error != nullptr) {
    error->code = static_cast<int>(outcome.code());
    const auto unless_empty = [](std::string_view text, std::string_view words) {
      return text.empty() ? "" : words;
    };
    write_message({outcome ? "" : outcome.message(), unless_empty(fault.text, ": "), fault.text,
                   unless_empty(fault.suggestion, "; did you mean "), fault.suggestion,
                   unless_empty(fault.suggestion, "?")},
                  *error);
  }
  return static_cast<int>(outcome.code());
}

inline status check_given(const void* argument, const char* message) {
  return fail_unless(argument != nullptr, status_code::null_data, message);
}

inline status check_views(const phaseblit_view* source, const phaseblit_view* destination) {
  PHASEBLIT_TRY(check_given(source, "the source view is null"));
  return check_given(destination, "the destination view is null");
}

template <std::destructible Handle, std::move_constructible Held>
status hand_over(result<Held> made, Handle*& handle) {
  PHASEBLIT_TRY(made.status());
  handle = new (std::nothrow) Handle{*std::move(made)};
  return fail_unless(handle != nullptr, no_memory);
}

} // namespace phaseblit::detail::c_api
