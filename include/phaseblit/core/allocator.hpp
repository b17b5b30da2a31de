// The one source of memory, which the caller can replace.
#pragma once

#include <cstddef>
#include <new>

namespace phaseblit {

/// Two functions and their context. It must outlive whatever was allocated through it.
struct allocator {
  /// Returns `bytes` bytes at a multiple of `alignment`, or null.
  void* (*allocate)(void* context, std::size_t bytes,
                    std::size_t alignment) = [](void*, std::size_t bytes, std::size_t alignment) {
    return ::operator new (bytes, std::align_val_t{alignment}, std::nothrow);
  };
  /// Gets back a block with the size and alignment that it was asked for with.
  void (*deallocate)(void* context, void* block, std::size_t bytes, std::size_t alignment) =
      [](void*, void* block, std::size_t, std::size_t alignment) {
        ::operator delete (block, std::align_val_t{alignment});
      };
  void* context = nullptr;
};

} // namespace phaseblit
