// DirectDraw Surface files. phaseblit.hpp does not include this.
#pragma once

#include "../detail/base/linkage.hpp"

PHASEBLIT_BEGIN_HEADERS

#include "../image/graphics_formats.hpp"
#include "../texture/owned_texture.hpp"
#include "load_options.hpp"
#include "texture_file.hpp"

#include <cstddef>
#include <span>

namespace phaseblit {

/// The levels must be rounded by floor. It has the DX10 header only if the older one cannot name
/// the format, as with sRGB, or if it is an array.
inline result<file_bytes> write_dds(const texture_view& texture, const allocator& memory = {});

/// The same bytes without a copy of the pixels in memory. On failure `sink` has not been called.
template <byte_sink Sink>
status stream_dds(const texture_view& texture, Sink&& sink);

/// The views point into `file`. A format that is not marked as sRGB is given as linear, and the
/// `metadata()` says whether the file states that.
inline result<texture_view> read_dds(std::span<const std::byte> file);

/// Makes a copy, so it also takes the formats that no view can show. If the file is shorter than
/// its header says, it gives the levels that are whole, and the `metadata()` says so.
inline result<owned_texture> load_dds(std::span<const std::byte> file,
                                      const load_options& options = {});

} // namespace phaseblit

#include "../detail/io/dds_impl.hpp"
#include "../detail/io/dds_loading.hpp"

PHASEBLIT_END_HEADERS
