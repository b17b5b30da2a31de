// How blocks are compressed.
#pragma once

#include "../blit/options.hpp"

#include <optional>

namespace phaseblit {

enum class compression_effort { fast, normal, best };

/// Those that blit_options has too mean the same here.
struct compress_options {
  compression_effort effort = compression_effort::normal;
  /// The alpha test's reference, as in mip_options. Each texel stays on its side of the test. In
  /// BC1 those that fail it are transparent; without it, those whose alpha is below one half are.
  std::optional<float> alpha_coverage = std::nullopt;
  phaseblit::swizzle swizzle = {};
  int threads = 1;
  simd_level simd = simd_level::best;
  allocator memory = {};
  phaseblit::executor executor = {};
  phaseblit::progress progress = {};
};

} // namespace phaseblit
