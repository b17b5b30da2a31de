// The threshold patterns that are added before rounding.
#pragma once

#include "../../image/dither.hpp"
#include "../base/linkage.hpp"

#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

inline constexpr std::size_t dither_side = 64;
inline constexpr std::size_t dither_cells = dither_side * dither_side;

/// Thresholds row by row, spread evenly over [0, dither_cells).
using dither_ranks = std::array<std::uint16_t, dither_cells>;

/// Bayer's matrix (1973), 16 by 16.
inline void make_ordered_ranks(dither_ranks& ranks) {
  for (std::size_t i = 0; i < dither_cells; ++i) {
    const std::size_t y = i / dither_side;
    std::size_t rank = 0;
    for (std::size_t bit = 0; bit < 4; ++bit) {
      rank = rank << 2 | ((i ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    }
    ranks[i] = static_cast<std::uint16_t>(16 * rank + 8);
  }
}

/// Ulichney's void-and-cluster method (1993), on a torus. It is all in integers, so every machine
/// makes the same pattern.
class blue_noise_generator {
public:
  PHASEBLIT_COLD void generate(dither_ranks& ranks) {
    // A tenth of the cells at random, then moved from clusters to voids until they settle.
    constexpr std::size_t seeds = dither_cells / 10;
    std::uint32_t random = 1;
    for (std::size_t placed = 0; placed < seeds;) {
      random = random * 1664525 + 1013904223;
      if (const std::size_t cell = random >> 20; !filled_[cell]) {
        toggle(cell);
        ++placed;
      }
    }
    for (std::size_t from = 0, to = 1; from != to;) {
      from = toggle(extreme(true));
      to = toggle(extreme(false));
    }
    // The seeds are ranked as they are taken away, and then put back for the rest to grow round.
    const std::array seeded = filled_;
    for (std::size_t rank = seeds; rank-- > 0;) {
      ranks[toggle(extreme(true))] = static_cast<std::uint16_t>(rank);
    }
    for (std::size_t cell = 0; cell < dither_cells; ++cell) {
      if (seeded[cell]) {
        toggle(cell);
      }
    }
    for (std::size_t rank = seeds; rank < dither_cells; ++rank) {
      ranks[toggle(extreme(false))] = static_cast<std::uint16_t>(rank);
    }
  }

private:
  /// 2^15 exp(-d^2 / (2 * 1.9^2)), for d from 0 to 8.
  static constexpr std::array<std::int64_t, 9> bell{32768, 28530, 18830, 9421, 3573,
                                                    1027,  224,   37,    5};

  PHASEBLIT_NOINLINE std::size_t toggle(std::size_t cell) {
    filled_[cell] = !filled_[cell];
    constexpr std::size_t reach = bell.size() - 1;
    const auto bell_at = [](std::size_t i) { return bell[i < reach ? reach - i : i - reach]; };
    for (std::size_t j = 0; j <= 2 * reach; ++j) {
      for (std::size_t i = 0; i <= 2 * reach; ++i) {
        const std::size_t x = (cell + dither_side + i - reach) % dither_side;
        const std::size_t y = (cell / dither_side + dither_side + j - reach) % dither_side;
        crowding_[y * dither_side + x] += (filled_[cell] ? 1 : -1) * bell_at(i) * bell_at(j);
      }
    }
    return cell;
  }

  /// The most crowded filled cell, or the least crowded empty one.
  [[nodiscard]] PHASEBLIT_NOINLINE std::size_t extreme(bool filled) const {
    std::size_t found = 0;
    std::int64_t best = INT64_MIN;
    for (std::size_t cell = 0; cell < dither_cells; ++cell) {
      const std::int64_t score = filled ? crowding_[cell] : -crowding_[cell];
      if (score > best && filled_[cell] == filled) {
        best = score;
        found = cell;
      }
    }
    return found;
  }

  std::array<bool, dither_cells> filled_{};
  std::array<std::int64_t, dither_cells> crowding_{};
};

/// The patterns are made in static memory, since an engine's fiber may have little stack.
inline const dither_ranks& ranks_of(dither_mode mode) {
  static dither_ranks ordered;
  static dither_ranks blue;
  static blue_noise_generator generator;
  if (mode == dither_mode::ordered) {
    [[maybe_unused]] static const bool is_made = (make_ordered_ranks(ordered), true);
    return ordered;
  }
  [[maybe_unused]] static const bool is_made = (generator.generate(blue), true);
  return blue;
}

} // namespace phaseblit::detail
