// The options of the readers that copy a texture out of its file.
#pragma once

#include "../core/allocator.hpp"

#include <cstddef>

namespace phaseblit {

struct load_options {
  /// Of level 0, with all its slices. It is checked before anything is allocated or decompressed.
  std::size_t max_pixels = std::size_t{1} << 28;
  allocator memory = {};
};

} // namespace phaseblit
