// The mip chain of an image that is never whole in memory.
#pragma once

#include "../blit/stream.hpp"
#include "mip_options.hpp"

namespace phaseblit {

/// As `make_mip_plan`, for one slice that is not compressed. It hands out every level, the first
/// included. It refuses what `make_blit_stream` does, and also `alpha_coverage`, `from_base` and
/// `least_squares`, which need the whole image.
PHASEBLIT_API result<row_stream> make_mip_stream(const image_shape& source, const filter& with,
                                                 const mip_options& options = {});

/// With the filter that `make_mip_plan` chooses.
inline result<row_stream> make_mip_stream(const image_shape& source,
                                          const mip_options& options = {}) {
  return make_mip_stream(
      source, detail::default_chain_filter(source.format, options.normal_map.has_value()), options);
}

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/texture/mip_stream_impl.hpp"
#endif
