#pragma once

#include "../blit/options.hpp"

#include <optional>

namespace phaseblit {

/// How filtered samples are stored. Each is as in blit_options.
struct resolve_options {
  std::optional<value_range> clamp = std::nullopt;
  phaseblit::swizzle swizzle = {};
  dither_mode dither = dither_mode::none;
  int threads = 1;
  simd_level simd = simd_level::best;
  allocator memory = {};
  phaseblit::executor executor = {};
  phaseblit::progress progress = {};
  std::optional<phaseblit::colour_map> colour_map = std::nullopt;
};

} // namespace phaseblit
