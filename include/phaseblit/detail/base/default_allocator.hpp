// What an allocator does unless the caller replaces it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace phaseblit::detail {

inline void* allocate_with_new(void* /*context*/, std::size_t bytes, std::size_t alignment) {
  void* block = ::operator new (bytes, std::align_val_t{alignment}, std::nothrow);
#if defined(MADV_HUGEPAGE)
  // Faulting a new mip chain in by small pages takes longer than filtering it. This is only advice.
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (block != nullptr && bytes >= 4 * huge_page) {
    const std::size_t skipped = (0 - reinterpret_cast<std::uintptr_t>(block)) % huge_page;
    madvise(static_cast<std::byte*>(block) + skipped, (bytes - skipped) / huge_page * huge_page,
            MADV_HUGEPAGE);
  }
#endif
  return block;
}

inline void deallocate_with_delete(void* /*context*/, void* block, std::size_t /*bytes*/,
                                   std::size_t alignment) {
  ::operator delete (block, std::align_val_t{alignment});
}

} // namespace phaseblit::detail
