// Ringless filters by their definition in accuracy.md, in double precision, a line at a time.
#pragma once

#include "resample.hpp"

namespace reference {

picture resample_ringless(const picture& source, pb::extent size, const kernel& sharp,
                          const setting& how = {});

} // namespace reference
