// DirectDraw Surface files. phaseblit.hpp does not include this.
#pragma once

#include "../detail/base/linkage.hpp"

PHASEBLIT_BEGIN_HEADERS

#include "../image/graphics_formats.hpp"
#include "texture_file.hpp"

#include <cstddef>
#include <span>

namespace phaseblit {

/// The levels must be rounded by floor. It has the DX10 header only if the older one cannot name
/// the format, as with sRGB, or if it is an array.
inline result<file_bytes> write_dds(const texture_view& texture, const allocator& memory = {});

/// The views point into `file`. One without the DX10 header does not say whether it is sRGB, and is
/// given as linear.
inline result<texture_view> read_dds(std::span<const std::byte> file);

} // namespace phaseblit

#include "../detail/io/dds_impl.hpp"

PHASEBLIT_END_HEADERS
