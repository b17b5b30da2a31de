// phaseblit: image resampling and mipmaps. This header is the whole of the CPU library.
#pragma once

#include "detail/base/linkage.hpp"

PHASEBLIT_BEGIN_HEADERS

#include "core/thread_pool.hpp"
#include "core/version.hpp"

#include "kernel/names.hpp"
#include "kernel/response.hpp"
#include "kernel/sharpened.hpp"
#include "kernel/windowed.hpp"

#include "image/formats.hpp"
#include "image/graphics_formats.hpp"
#include "image/half.hpp"
#include "image/image.hpp"

#include "lut/polyphase.hpp"
#include "lut/quantise.hpp"

#include "blit/blit.hpp"
#include "blit/cardinal.hpp"
#include "blit/convert.hpp"
#include "blit/filter_spec.hpp"
#include "blit/radial.hpp"
#include "blit/ringless.hpp"
#include "blit/stream.hpp"

#include "texture/environment.hpp"
#include "texture/materials.hpp"
#include "texture/mip_stream.hpp"
#include "texture/mipmaps.hpp"
#include "texture/page_table.hpp"
#include "texture/pages.hpp"
#include "texture/slopes.hpp"
#include "texture/summed_area.hpp"

#include "render/film.hpp"
#include "render/importance.hpp"
#include "render/multisample.hpp"
#include "render/patterns.hpp"
#include "render/sampler.hpp"
#include "render/shader_taps.hpp"
#include "render/supersample.hpp"
#include "render/temporal.hpp"
#include "render/warp.hpp"

PHASEBLIT_END_HEADERS
