// Carves scratch memory into aligned parts.
#pragma once

#include "arithmetic.hpp"
#include "buffer.hpp"

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <new>
#include <type_traits>

namespace phaseblit::detail {

/// An arena without memory only counts, so the code that lays scratch out also measures it.
class arena {
public:
  arena() = default;
  explicit arena(std::byte* memory)
      : base_(memory + (0 - reinterpret_cast<std::uintptr_t>(memory)) % cache_line) {}

  template <class Element>
  requires std::is_trivially_copyable_v<Element>
  [[nodiscard]] Element* take(std::size_t count) {
    return static_cast<Element*>(take_bytes(count, sizeof(Element)));
  }

  template <class Element>
  requires std::is_trivially_copyable_v<Element>
  [[nodiscard]] Element* take_zeros(std::size_t count) {
    auto* taken = take<Element>(count);
    std::fill_n(taken, taken != nullptr ? count : 0, Element{});
    return taken;
  }

  /// Builds an object in the arena. Its constructor may take more, and it is never destroyed.
  template <class Object, class Plan>
  requires std::is_trivially_destructible_v<Object> &&
      std::constructible_from<Object, const Plan&, arena&>
          Object* make(const Plan& plan) {
    if (void* place = take<std::byte>(sizeof(Object))) {
      return ::new (place) Object(plan, *this);
    }
    const Object counted(plan, *this);
    return nullptr;
  }

  /// Enough for all that was taken, wherever the memory starts.
  [[nodiscard]] std::size_t bytes_needed() const { return saturating_sum(used_, cache_line); }

private:
  PHASEBLIT_NOINLINE void* take_bytes(std::size_t count, std::size_t each) {
    void* taken = base_ != nullptr ? base_ + used_ : nullptr;
    const std::size_t bytes = saturating_product(count, each);
    used_ = saturating_sum(used_, saturating_sum(bytes, (0 - bytes) % cache_line));
    return taken;
  }

  std::byte* base_ = nullptr;
  std::size_t used_ = 0;
};

} // namespace phaseblit::detail
