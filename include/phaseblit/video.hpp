// Blits to and from video frames in YCbCr. phaseblit.hpp does not include this.
#pragma once

#include "blit.hpp"

PHASEBLIT_BEGIN_HEADERS

#include "video/frame.hpp"
#include "video/frame_blit.hpp"

PHASEBLIT_END_HEADERS
