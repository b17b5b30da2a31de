#pragma once

#include "support/expect.hpp"

/// The same random pixels on every run.
pb::image make_noise(pb::extent size, pb::format format);
