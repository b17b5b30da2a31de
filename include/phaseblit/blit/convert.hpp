// Copies that do not resample.
#pragma once

#include "../core/status.hpp"
#include "../detail/base/linkage.hpp"
#include "../image/view.hpp"
#include "options.hpp"

#include <cstddef>

namespace phaseblit {

/// Changes the format of an image into one of the same size. Of the options, those about filtering
/// do not apply, and a source window is an error.
PHASEBLIT_API status convert(const const_image_view& source, const image_view& destination,
                             const blit_options& options = {});

/// Fills `destination` with the source continued by its edge modes, placing the source's first
/// pixel at (`left`, `top`). Either may be negative, to cut a part out. Formats may differ; where
/// they are the same, the source's bytes are copied exactly. Renormalise pads as clamp does.
PHASEBLIT_API status copy_padded(const const_image_view& source, const image_view& destination,
                                 std::ptrdiff_t left, std::ptrdiff_t top,
                                 const blit_options& options = {});

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/pipeline/convert_impl.hpp"
#endif
