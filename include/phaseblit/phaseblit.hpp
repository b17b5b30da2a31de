// phaseblit: image resampling and mipmaps. This header is the whole of the CPU library.
#pragma once

// GCC would warn where a template of ours has a parameter named like a global of the user's.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#ifndef PHASEBLIT_IMPLEMENTATION
#pragma GCC diagnostic ignored "-Wshadow"
#endif
#endif

#include "core/version.hpp"

#include "kernel/names.hpp"
#include "kernel/response.hpp"
#include "kernel/windowed.hpp"

#include "image/formats.hpp"
#include "image/graphics_formats.hpp"
#include "image/half.hpp"
#include "image/image.hpp"

#include "lut/polyphase.hpp"
#include "lut/quantise.hpp"

#include "blit/blit.hpp"
#include "blit/convert.hpp"
#include "blit/filter_spec.hpp"
#include "blit/radial.hpp"

#include "texture/mipmaps.hpp"
#include "texture/pages.hpp"
#include "texture/slopes.hpp"
#include "texture/summed_area.hpp"

#include "render/warp.hpp"

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif
