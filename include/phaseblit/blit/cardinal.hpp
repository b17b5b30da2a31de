// Generalised sampling: a kernel, and a comb that undoes its blur. See Unser, "Sampling: 50 Years
// After Shannon" (2000), and Nehab and Hoppe, "A Fresh Look at Generalized Sampling" (2014).
#pragma once

#include "../detail/base/linkage.hpp"
#include "../detail/kernels/combed_kernel.hpp"

namespace phaseblit {

/// `k` convolved with the inverse of its own samples, so that it interpolates. In an enlargement,
/// a warp or a sampler the inverse runs once over the source, and an output costs only the taps of
/// `k`. It is an invalid kernel if the samples have no stable inverse, or the radius is above 32.
PHASEBLIT_API detail::combed_kernel cardinal(const any_kernel& k);

/// The shrink whose result, when it is shown through `k`, is nearest to the source. A GPU shows a
/// mip level through the tent. It amplifies detail, so a chain filters every level from level 0.
/// It is invalid as `cardinal` is, for the samples of `k` correlated with itself.
PHASEBLIT_API detail::combed_kernel least_squares(const any_kernel& k);

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/pipeline/cardinal_impl.hpp"
#endif
