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
                     status_code::invalid_option, "the allocator lacks one of its two functions");
}

template <class Element>
requires std::is_nothrow_default_constructible_v<Element>
class buffer {
public:
  buffer() = default;
  buffer(const buffer&) = delete;
  buffer& operator=(const buffer&) = delete;
  buffer(buffer&& other) noexcept { swap(other); }
  buffer& operator=(buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  PHASEBLIT_NOINLINE ~buffer() {
    if (data_ != nullptr) {
      // An unoptimised build would walk through every byte.
      if constexpr (!std::is_trivially_destructible_v<Element>) {
        for (Element& element : *this) {
          element.~Element();
        }
      }
      memory_.deallocate(memory_.context, data_, size_ * sizeof(Element), cache_line);
    }
  }

  /// Replaces the contents. Numbers are left uninitialised.
  PHASEBLIT_NOINLINE status allocate(std::size_t count, const allocator& memory) {
    *this = buffer{};
    if (const status usable = check_allocator(memory); !usable || count == 0) {
      return usable;
    }
    PHASEBLIT_REQUIRE(count <= PTRDIFF_MAX / sizeof(Element), no_memory);
    void* block = memory.allocate(memory.context, count * sizeof(Element), cache_line);
    PHASEBLIT_REQUIRE(block != nullptr, no_memory);
    data_ = static_cast<Element*>(block);
    size_ = count;
    memory_ = memory;
    if constexpr (!std::is_trivially_default_constructible_v<Element>) {
      for (Element& element : *this) {
        ::new (&element) Element;
      }
    }
    return {};
  }

  /// Keeps the contents, and adds room after them.
  status grow(std::size_t count, const allocator& memory) {
    buffer larger;
    PHASEBLIT_TRY(larger.allocate(count, memory));
    std::copy(begin(), end(), larger.begin());
    swap(larger);
    return {};
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] Element* data() { return data_; }
  [[nodiscard]] const Element* data() const { return data_; }
  [[nodiscard]] Element* begin() { return data_; }
  [[nodiscard]] Element* end() { return data_ + size_; }
  [[nodiscard]] const Element* begin() const { return data_; }
  [[nodiscard]] const Element* end() const { return data_ + size_; }
  Element& operator[](std::size_t i) {
    PHASEBLIT_ASSERT(i < size_);
    return data_[i];
  }
  const Element& operator[](std::size_t i) const {
    PHASEBLIT_ASSERT(i < size_);
    return data_[i];
  }

private:
  void swap(buffer& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(memory_, other.memory_);
  }

  Element* data_ = nullptr;
  std::size_t size_ = 0;
  allocator memory_;
};

} // namespace phaseblit::detail
