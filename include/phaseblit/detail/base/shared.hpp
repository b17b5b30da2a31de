// Shared ownership of an immutable object, which may be of a type that its holder cannot see.
#pragma once

#include "../../core/allocator.hpp"
#include "buffer.hpp"
#include "counter.hpp"
#include "linkage.hpp"

#include <concepts>
#include <new>
#include <utility>

namespace phaseblit::detail {

class shared {
public:
  shared() = default;
  shared(const shared& other) noexcept : block_(other.block_) {
    if (block_ != nullptr) {
      block_->owners.increment();
    }
  }
  shared(shared&& other) noexcept : block_(std::exchange(other.block_, nullptr)) {}
  shared& operator=(shared other) noexcept {
    std::swap(block_, other.block_);
    return *this;
  }
  PHASEBLIT_NOINLINE ~shared() {
    if (block_ != nullptr && block_->owners.decrement() == 1) {
      block_->destroy(block_);
    }
  }

  /// Replaces the object by a new one, which may be changed until it is shared. Null if there is no
  /// memory.
  template <std::destructible Object, class... Given>
  requires std::constructible_from<Object, Given&&...> Object* emplace(const allocator& memory,
                                                                       Given&&... given) {
    void* place = allocate(memory, sizeof(typed_block<Object>), alignof(typed_block<Object>));
    if (place == nullptr) {
      return nullptr;
    }
    auto* block = ::new (place) typed_block<Object>(memory, std::forward<Given>(given)...);
    block_ = block;
    return &block->value;
  }

  /// Empty if there is no memory.
  template <std::move_constructible Object>
  static shared make(Object object, const allocator& memory) {
    shared made;
    made.emplace<Object>(memory, std::move(object));
    return made;
  }

  /// Null if it is empty.
  template <std::destructible Object = std::byte>
  [[nodiscard]] const Object* get() const {
    return static_cast<const Object*>(block_ != nullptr ? block_->object : nullptr);
  }

private:
  struct header {
    counter owners{1};
    void (*destroy)(header*) = nullptr;
    const void* object = nullptr;
  };

  PHASEBLIT_COLD void* allocate(const allocator& memory, std::size_t size, std::size_t alignment) {
    *this = {};
    return check_allocator(memory) ? memory.allocate(memory.context, size, alignment) : nullptr;
  }

  template <std::destructible Object>
  struct typed_block : header {
    template <std::destructible... Given>
    explicit typed_block(const allocator& from, Given&&... given)
        : value(std::forward<Given>(given)...), memory(from) {
      object = &value;
      destroy = [](header* base) {
        auto* self = static_cast<typed_block*>(base);
        const allocator owner = self->memory;
        self->~typed_block();
        owner.deallocate(owner.context, self, sizeof(typed_block), alignof(typed_block));
      };
    }
    Object value;
    allocator memory;
  };

  header* block_ = nullptr;
};

/// A public handle that shares `state`.
template <std::constructible_from<shared> Handle, std::move_constructible State>
result<Handle> keep(State state, const allocator& memory) {
  shared kept;
  PHASEBLIT_REQUIRE(kept.emplace<State>(memory, std::move(state)) != nullptr, no_memory);
  return Handle{std::move(kept)};
}

} // namespace phaseblit::detail
