// A sharp filter that has no rings and keeps the light, by the flux-corrected transport of
// Zalesak (1979).
#pragma once

#include "../detail/base/linkage.hpp"
#include "../kernel/filter.hpp"

namespace phaseblit {

/// Starts from `smooth_area()`, and moves light between neighbouring outputs toward what `sharp`
/// would give, as far as that makes no new extreme. So a sun has no dark ring and keeps its light,
/// and a smooth image is as `sharp` makes it. It is for blits and chains on the CPU, and `sharp`
/// must be separable.
PHASEBLIT_API filter ringless(const filter& sharp);

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/pipeline/ringless_impl.hpp"
#endif
