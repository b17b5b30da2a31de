// The options of the readers that copy a texture out of its file.
#pragma once

#include "../core/allocator.hpp"
#include "../core/status.hpp"
#include "../video/frame.hpp"

#include <cstddef>

namespace phaseblit {

struct load_options {
  /// Of level 0, with all its slices. It is checked before anything is allocated or decompressed.
  std::size_t max_pixels = std::size_t{1} << 28;
  allocator memory = {};
  /// A file in YCbCr needs `decode_frame`, of video.hpp. It is named here so that other programs
  /// need not compile it.
  status (*frame_decoder)(const const_frame_view&, const image_view&, const allocator&) = nullptr;
};

} // namespace phaseblit
