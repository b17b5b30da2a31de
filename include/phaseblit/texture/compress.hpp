// Block compression. phaseblit.hpp does not include this.
#pragma once

#include "../detail/base/linkage.hpp"

PHASEBLIT_BEGIN_HEADERS

#include "../image/formats.hpp"
#include "compress_options.hpp"
#include "owned_texture.hpp"

namespace phaseblit {

/// Encodes `source`, of any format and size, into BC1, BC3, BC4, BC5, BC6H or BC7 blocks of the
/// same size. The curve and alpha are converted as by `convert`. The bytes do not depend on the
/// threads. If memory runs out, part of the destination may have been written.
inline status compress(const const_image_view& source, const image_view& destination,
                       const compress_options& options = {});

/// Every level of a chain or a texture, with its metadata.
inline result<owned_texture> compress_texture(const texture_view& source, const format& to,
                                              const compress_options& options = {});

} // namespace phaseblit

#include "../detail/compress/compress_impl.hpp"

PHASEBLIT_END_HEADERS
