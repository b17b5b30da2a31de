// Lets the caller watch a long call, and cancel it.
#pragma once

#include <array>
#include <cstddef>
#include <new>
#include <type_traits>

namespace phaseblit {

/// Holds a function that is told the share of a call that is done, and returns false to cancel it.
/// Any of the call's threads may call it, but only one at a time.
class progress {
public:
  progress() = default;

  /// It keeps a copy, so a temporary lambda will do.
  template <class Function>
  requires(std::is_invocable_r_v<bool, const Function&, double> &&
           !std::is_same_v<Function, progress>) progress(Function function)
      : call_([](const void* held, double done) -> bool {
          return (*std::launder(static_cast<const Function*>(held)))(done);
        }) {
    static_assert(std::is_trivially_copyable_v<Function> && sizeof function <= sizeof held_ &&
                      alignof(Function) <= alignof(double),
                  "progress holds a lambda with up to six references: pass std::ref of any other");
    ::new (held_.data()) Function(function);
  }

  explicit operator bool() const { return call_ != nullptr; }
  /// With no function, it is true.
  bool operator()(double done) const { return call_ == nullptr || call_(held_.data(), done); }

private:
  bool (*call_)(const void* held, double done) = nullptr;
  alignas(double) std::array<std::byte, 48> held_{};
};

} // namespace phaseblit
