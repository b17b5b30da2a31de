// Where to put the samples of a pixel.
#pragma once

#include "../core/extent.hpp"
#include "../core/status.hpp"
#include "../detail/base/linkage.hpp"

#include <cstdint>
#include <span>

namespace phaseblit {

enum class sample_pattern {
  /// The centres of a square grid's cells. The count is a square.
  regular,
  /// The same, turned so that no two share a row or a column.
  rotated_grid,
  /// The standard positions of Vulkan and Direct3D, for 1, 2, 4, 8 or 16 samples.
  msaa,
  /// One at random in each cell of a square grid.
  jittered,
  /// At random, and at least 0.7 / sqrt(count) apart, from pixel to pixel too. Up to 4096.
  poisson_disc,
  /// In bases 2 and 3. Seed n continues from where seed n - 1 ends.
  halton,
};

/// Fills `points` with positions in [0, 1) by [0, 1). The same seed gives the same ones everywhere.
PHASEBLIT_API status make_pattern(sample_pattern kind, std::span<point> points,
                                  std::uint32_t seed = 0);

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/render/patterns_impl.hpp"
#endif
