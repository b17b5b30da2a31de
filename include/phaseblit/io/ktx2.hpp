// KTX 2.0 files. phaseblit.hpp does not include this.
#pragma once

#include "../detail/base/linkage.hpp"

PHASEBLIT_BEGIN_HEADERS

#include "../image/graphics_formats.hpp"
#include "../texture/owned_texture.hpp"
#include "ktx2_options.hpp"
#include "load_options.hpp"
#include "texture_file.hpp"

#include <cstddef>
#include <span>

namespace phaseblit {

/// The levels must be rounded by floor, and the format must have a VkFormat.
inline result<file_bytes> write_ktx2(const texture_view& texture, const allocator& memory = {});

/// The same bytes without a copy of the pixels in memory. On failure `sink` has not been called.
template <byte_sink Sink>
status stream_ktx2(const texture_view& texture, Sink&& sink);

/// With each level supercompressed by Zstandard.
template <compressor Compress>
result<file_bytes> write_ktx2_zstd(const texture_view& texture, Compress&& compress,
                                   const allocator& memory = {});

/// The views point into `file`. They show the pixels as stored: orientation and swizzle are in the
/// `metadata()`.
inline result<texture_view> read_ktx2(std::span<const std::byte> file);

/// Makes a copy, so it also takes files that are supercompressed, or whose format no view can show.
template <decompressor Decompress>
result<owned_texture> load_ktx2(std::span<const std::byte> file, Decompress&& decompress,
                                const load_options& options = {});

} // namespace phaseblit

#include "../detail/io/ktx2_impl.hpp"

PHASEBLIT_END_HEADERS
