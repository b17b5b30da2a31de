// The kernels in the headers that a user has named.
#pragma once

#include "support/expect.hpp"

#include <vector>

/// CMake writes its definition.
std::vector<pb::named_kernel> own_kernels();
