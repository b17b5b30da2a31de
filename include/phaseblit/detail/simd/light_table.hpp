// The loops that filter sRGB bytes as short light.
//
// A line holds two rows, side by side in each word. It is cut into columns of two vectors of
// pixels, and a ring keeps the lines of each column together.
#pragma once

#include "../formats/tile.hpp"

#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// Decodes two rows into a line.
struct light_line_job {
  const_tile codes;
  std::size_t channels;
  std::size_t columns;
  std::byte* line;
  std::size_t column_step;
  /// The memory this many bytes on from each load is prefetched.
  position distance;
};

/// Sums lines into a row.
struct light_sum_job {
  const std::byte* ring;
  std::size_t columns;
  std::size_t column_step;
  /// For each tap: how many bytes into a column its line lies, and its two weights.
  const std::uint32_t* places;
  const std::uint32_t* weights;
  /// The taps are summed in parts that each fit 32 bits.
  const std::uint32_t* part_ends;
  std::size_t parts;
  /// One row of floats, or a row for each plane.
  tile out;
  /// For floats: from a sum to light, and the alpha of pixels that are made from planes.
  float scale;
  float alpha;
};

/// Halves three planes across, into a row of sRGB bytes.
struct halve_light_job {
  const_tile planes;
  const std::uint32_t* weights;
  std::size_t taps;
  /// Whole blocks.
  std::size_t pixels;
  std::size_t channels;
  std::byte* out;
  float scale;
  float alpha;
  /// The memory this many bytes on from each store is prefetched.
  position distance;
};

using light_line_loop = void (*)(const light_line_job&);
using light_sum_loop = void (*)(const light_sum_job&);

struct light_loops {
  light_line_loop decode_samples = nullptr;
  light_line_loop decode_planes = nullptr;
  light_sum_loop samples_to_floats = nullptr;
  light_sum_loop planes_to_floats = nullptr;
  light_sum_loop planes_to_planes = nullptr;
  void (*halve)(const halve_light_job&) = nullptr;
};

} // namespace phaseblit::detail
