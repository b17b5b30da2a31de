// How failures are reported. Nothing in the library throws or aborts.
#pragma once

#include "../detail/base/linkage.hpp"

#include <optional>
#include <type_traits>
#include <utility>

namespace phaseblit {

/// The kind of a failure. Its message gives the cause.
enum class status_code {
  ok,
  null_data,
  invalid_extent,
  invalid_stride,
  invalid_format,
  /// Also for a filter, and for a filter spec.
  invalid_kernel,
  /// Also for any argument that has no code of its own.
  invalid_option,
  /// What is read and what is written share a byte.
  overlap,
  /// Arguments that are each valid do not go together, or with their plan.
  shape_mismatch,
  scratch_too_small,
  limit_exceeded,
  out_of_memory,
  damaged_file,
  /// It is sound, but holds what the library does not read.
  unsupported_file,
  unsupported_device,
  device_failure,
  /// The call's `progress` returned false.
  cancelled,
};

/// Success, or a code and a sentence that names the argument at fault. True on success.
class [[nodiscard]] status {
public:
  constexpr status() = default;
  /// `message` must outlive the status: pass a string literal.
  constexpr status(status_code code, const char* message) : code_(code), message_(message) {}

  constexpr explicit operator bool() const { return code_ == status_code::ok; }
  [[nodiscard]] constexpr status_code code() const { return code_; }
  [[nodiscard]] constexpr const char* message() const { return message_; }

private:
  status_code code_ = status_code::ok;
  const char* message_ = "ok";
};

/// A value, or the status that says why there is none. Dereference it only when it is true.
template <class Value>
requires std::is_object_v<Value>
class [[nodiscard]] result {
public:
  result(Value value) : value_(std::move(value)) {}
  result(phaseblit::status failure) : status_(failure) {}

  explicit operator bool() const { return value_.has_value(); }
  [[nodiscard]] phaseblit::status status() const { return status_; }
  [[nodiscard]] status_code code() const { return status_.code(); }
  [[nodiscard]] const char* message() const { return status_.message(); }

  Value& operator*() & { return *value_; }
  const Value& operator*() const& { return *value_; }
  Value operator*() && { return std::move(*value_); }
  Value* operator->() { return &*value_; }
  const Value* operator->() const { return &*value_; }

private:
  std::optional<Value> value_;
  phaseblit::status status_;
};

} // namespace phaseblit
