// The one source of memory, which the caller can replace.
#pragma once

#include "../detail/base/default_allocator.hpp"

#include <cstddef>

namespace phaseblit {

/// Two functions and their context. It must outlive whatever was allocated through it.
struct allocator {
  /// Returns `bytes` bytes at a multiple of `alignment`, or null.
  void* (*allocate)(void* context, std::size_t bytes,
                    std::size_t alignment) = detail::allocate_with_new;
  /// Gets back a block with the size and alignment that it was asked for with.
  void (*deallocate)(void* context, void* block, std::size_t bytes,
                     std::size_t alignment) = detail::deallocate_with_delete;
  void* context = nullptr;
};

} // namespace phaseblit
