// The host's side of blit.glsl, for any graphics API. phaseblit.hpp does not include this.
#pragma once

#include "../detail/base/linkage.hpp"

PHASEBLIT_BEGIN_HEADERS

#include "../image/view.hpp"
#include "../kernel/filter.hpp"
#include "plan_types.hpp"

#include <cstdint>

namespace phaseblit {

/// The shader's user loads and stores, so the formats give only the curves, the alpha modes and
/// what to round to. Where a texture decodes sRGB itself, call the source linear.
inline result<gpu_plan> make_gpu_plan(const image_shape& source, const image_shape& destination,
                                      const filter& with, const gpu_options& options = {});

/// With `smooth_area()` if the source is floats, PQ or HLG, and otherwise
/// `defringed(catmull_rom{})`.
inline result<gpu_plan> make_gpu_plan(const image_shape& source, const image_shape& destination,
                                      const gpu_options& options = {});

/// For coverage.glsl: keeps in `result` the share of `source` whose alpha is above `reference`. The
/// first texture's counter and histogram are at the two places given, in words.
inline result<gpu_coverage> make_gpu_coverage(const image_shape& source, const image_shape& result,
                                              float reference, bool layered, std::uint32_t count,
                                              std::uint32_t histogram);

} // namespace phaseblit

#include "../detail/gpu/plan_impl.hpp"

PHASEBLIT_END_HEADERS
