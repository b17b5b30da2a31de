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

  /// Empty if there is no memory.
  template <std::move_constructible Object>
  static shared make(Object object, const allocator& memory) {
    using block = typed_block<Object>;
    shared made;
    if (check_allocator(memory)) {
      if (void* place = memory.allocate(memory.context, sizeof(block), alignof(block))) {
        made.block_ = ::new (place) block(std::move(object), memory);
      }
    }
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

  template <std::move_constructible Object>
  struct typed_block : header {
    typed_block(Object&& from, const allocator& given) : value(std::move(from)), memory(given) {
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
  shared kept = shared::make(std::move(state), memory);
  return kept.get() != nullptr ? result<Handle>{Handle{std::move(kept)}} : no_memory;
}

} // namespace phaseblit::detail
