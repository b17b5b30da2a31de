// phaseblit's blits alone: formats, views, kernels and plans. It compiles sooner than the whole.
#pragma once

#include "detail/base/linkage.hpp"

PHASEBLIT_BEGIN_HEADERS

#include "core/thread_pool.hpp"
#include "core/version.hpp"

#include "kernel/names.hpp"

#include "image/formats.hpp"
#include "image/image.hpp"

#include "blit/blit.hpp"
#include "blit/convert.hpp"

PHASEBLIT_END_HEADERS
