// An owned array whose allocation reports failure instead of throwing.
#pragma once

#include "../../core/allocator.hpp"
#include "../../core/status.hpp"
#include "arithmetic.hpp"
#include "assertions.hpp"
#include "failures.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>
#include <type_traits>
#include <utility>

namespace phaseblit::detail {

inline constexpr std::size_t cache_line = 64;
inline constexpr status no_memory{status_code::out_of_memory, "the allocator is out of memory"};

constexpr status check_allocator(const allocator& memory) {
  return fail_unless(memory.allocate != nullptr && memory.deallocate != nullptr,
                     "the allocator lacks one of its two functions");
}

/// The memory of a buffer. It knows no type, so it is compiled once.
class owned_bytes {
public:
  owned_bytes() = default;
  owned_bytes(owned_bytes&& other) noexcept { *this = std::move(other); }
  PHASEBLIT_NOINLINE owned_bytes& operator=(owned_bytes&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(memory_, other.memory_);
    return *this;
  }
  PHASEBLIT_NOINLINE ~owned_bytes() {
    if (data_ != nullptr) {
      memory_.deallocate(memory_.context, data_, size_, cache_line);
    }
  }

  PHASEBLIT_NOINLINE status allocate(std::size_t count, std::size_t each, const allocator& memory) {
    *this = {};
    if (const status usable = check_allocator(memory); !usable || count == 0) {
      return usable;
    }
    PHASEBLIT_REQUIRE(count <= PTRDIFF_MAX / each, no_memory);
    data_ = memory.allocate(memory.context, count * each, cache_line);
    size_ = data_ != nullptr ? count * each : 0;
    memory_ = memory;
    return fail_unless(data_ != nullptr, no_memory);
  }

  [[nodiscard]] void* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }

private:
  void* data_ = nullptr;
  std::size_t size_ = 0;
  allocator memory_;
};

template <class Element>
requires std::is_nothrow_default_constructible_v<Element>
class buffer {
public:
  buffer() = default;
  buffer(buffer&&) noexcept = default;
  buffer& operator=(buffer&&) noexcept = default;
  ~buffer() {
    // An unoptimised build would walk through every byte.
    if constexpr (!std::is_trivially_destructible_v<Element>) {
      for (Element& element : *this) {
        element.~Element();
      }
    }
  }

  /// Replaces the contents. Numbers are left uninitialised.
  status allocate(std::size_t count, const allocator& memory) {
    if constexpr (!std::is_trivially_destructible_v<Element>) {
      *this = {};
    }
    const status made = bytes_.allocate(count, sizeof(Element), memory);
    if constexpr (!std::is_trivially_default_constructible_v<Element>) {
      for (Element& element : *this) {
        ::new (&element) Element;
      }
    }
    return made;
  }

  /// Keeps the contents, and adds room after them.
  status grow(std::size_t count, const allocator& memory) {
    buffer larger;
    PHASEBLIT_TRY(larger.allocate(count, memory));
    std::copy(begin(), end(), larger.begin());
    *this = std::move(larger);
    return {};
  }

  [[nodiscard]] std::size_t size() const { return bytes_.size() / sizeof(Element); }
  [[nodiscard]] bool empty() const { return bytes_.size() == 0; }
  [[nodiscard]] Element* data() { return static_cast<Element*>(bytes_.data()); }
  [[nodiscard]] const Element* data() const { return static_cast<const Element*>(bytes_.data()); }
  [[nodiscard]] Element* begin() { return data(); }
  [[nodiscard]] Element* end() { return data() + size(); }
  [[nodiscard]] const Element* begin() const { return data(); }
  [[nodiscard]] const Element* end() const { return data() + size(); }
  Element& operator[](std::size_t i) {
    PHASEBLIT_ASSERT(i < size());
    return data()[i];
  }
  const Element& operator[](std::size_t i) const {
    PHASEBLIT_ASSERT(i < size());
    return data()[i];
  }

private:
  owned_bytes bytes_;
};

} // namespace phaseblit::detail
