// The loop of the recursive engine.
#pragma once

#include "../formats/tile.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

/// Runs one pole of a comb over a group of 16 lines: forward, and then back. Each way starts from
/// zero in the groups beyond, by when what it missed has died away.
struct recursive_job {
  static constexpr std::size_t most_lead = 2;
  /// The recursion waits on itself, so the loop works on this many parts of the lines at once.
  static constexpr std::size_t parts = 4;

  /// `lead` groups, then the group itself, and then `lead` more.
  std::array<const_tile, 2 * most_lead + 1> groups;
  std::size_t lead;
  tile out;
  /// Of each part: a multiple of 64. And from one part to the next, in `groups` and in `out`.
  std::size_t bytes;
  std::size_t part_step;
  float ratio;
  float weight;
  /// The results are added to what is in `out`.
  bool adds;
  /// Then line i of part p is multiplied by scales[p * scale_step + i].
  const float* scales;
  std::size_t scale_step;
};

struct recursive_loops {
  void (*run_pole)(const recursive_job&) = nullptr;
};

} // namespace phaseblit::detail
