// The memory of one run: the caller's, or else allocated for it.
#pragma once

#include "../../core/status.hpp"
#include "buffer.hpp"

#include <cstddef>
#include <span>

namespace phaseblit::detail {

class run_scratch {
public:
  status acquire(std::span<std::byte> given, std::size_t needed, const allocator& memory) {
    given_ = given.data();
    if (given_ == nullptr) {
      return owned_.allocate(needed, memory);
    }
    return fail_unless(given.size() >= needed, status_code::scratch_too_small,
                       "the scratch is smaller than scratch_size()");
  }

  [[nodiscard]] std::byte* data() { return given_ != nullptr ? given_ : owned_.data(); }

private:
  std::byte* given_ = nullptr;
  buffer<std::byte> owned_;
};

} // namespace phaseblit::detail
