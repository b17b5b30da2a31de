// KTX 1 files, which are only read. phaseblit.hpp does not include this.
#pragma once

#include "../detail/base/linkage.hpp"

PHASEBLIT_BEGIN_HEADERS

#include "../image/graphics_formats.hpp"
#include "../texture/owned_texture.hpp"
#include "load_options.hpp"

#include <cstddef>
#include <span>

namespace phaseblit {

/// The views point into `file`. Luminance and alpha formats are given as red and green, with a
/// swizzle in the `metadata()`. Big-endian samples of more than a byte are refused.
inline result<texture_view> read_ktx1(std::span<const std::byte> file);

/// Makes a copy, so it takes either order of bytes.
inline result<owned_texture> load_ktx1(std::span<const std::byte> file,
                                       const load_options& options = {});

} // namespace phaseblit

#include "../detail/io/ktx1_impl.hpp"

PHASEBLIT_END_HEADERS
