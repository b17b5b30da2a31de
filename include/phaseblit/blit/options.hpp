#pragma once

#include "../core/allocator.hpp"
#include "../core/executor.hpp"
#include "../core/extent.hpp"
#include "../core/progress.hpp"
#include "../core/simd_level.hpp"
#include "../image/colour.hpp"
#include "../image/dither.hpp"
#include "../image/edge.hpp"
#include "../image/swizzle.hpp"

#include <cstddef>
#include <optional>
#include <span>

namespace phaseblit {

/// The most threads that one call uses. Asking for more gets this many.
inline constexpr int max_threads = 256;

/// How a blit reads, stores and runs. Where other structs have these fields, they mean the same.
struct blit_options {
  edge_modes edge = edge_mode::clamp;
  /// What lies beyond an edge whose mode is `border`.
  colour border = {};
  /// The part of the source that the destination shows: by default, all of it. The filter reads
  /// past its sides, and it may itself reach past the source's edges.
  std::optional<window> source = std::nullopt;
  /// Keeps each output within the range of the source pixels nearest to it, so that there is no
  /// halo.
  bool anti_ringing = false;
  /// Limits the colour that is stored. `value_range{}` only removes negative values.
  std::optional<value_range> clamp = std::nullopt;
  phaseblit::swizzle swizzle = {};
  dither_mode dither = dither_mode::none;
  /// How many threads share a run, the caller's included. 0 means one for each processor that
  /// the process may use.
  int threads = 1;
  /// A ceiling on the instruction set.
  simd_level simd = simd_level::best;
  allocator memory = {};
  /// If there is one, its workers share the run, and `threads` has no effect.
  phaseblit::executor executor = {};
  /// If it cancels the call, the destination may be partly written.
  phaseblit::progress progress = {};
  /// Changes the colour that is stored: after the swizzle, and before the clamp.
  std::optional<phaseblit::colour_map> colour_map = std::nullopt;
  /// Lays the centres of the corner pixels on each other, and not the images' outer edges, as
  /// height maps and lookup tables need. An axis with one pixel in either image is laid as usual.
  bool align_corners = false;
};

/// What may differ from one run of a plan to the next.
struct run_options {
  /// The part of the destination to write: by default, all of it. The view is still the whole
  /// destination, and the bytes are those of a whole run.
  std::optional<rect> region = std::nullopt;
  /// At least `scratch_size()` bytes at any alignment, for this run alone. With it, a run allocates
  /// nothing.
  std::span<std::byte> scratch = {};
  /// In place of the one that the plan was made with.
  phaseblit::progress progress = {};
};

} // namespace phaseblit
