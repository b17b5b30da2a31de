// What the BC6H and BC7 encoders share.
#pragma once

#include "../formats/bptc.hpp"
#include "line_fitter.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace phaseblit::detail {

/// By the count of subsets, less one.
inline constexpr auto bptc_members = [] {
  std::array<std::array<partition_members, 64>, 3> all{};
  for (unsigned subsets = 1; subsets <= 3; ++subsets) {
    for (unsigned number = 0; number < 64; ++number) {
      for (unsigned i = 0; i < 16; ++i) {
        all[subsets - 1][number][block_partition{subsets, number}.subset_of(i)] |=
            static_cast<std::uint16_t>(1U << i);
      }
    }
  }
  return all;
}();

inline unsigned members_of(const block_partition& partition, unsigned subset) {
  return bptc_members[partition.subsets - 1][partition.number][subset];
}

/// Reverses each line whose anchor's index has its top bit set.
inline void clear_anchor_bits(std::span<block_line> lines, const block_partition& partition,
                              unsigned width) {
  for (unsigned subset = 0; subset < partition.subsets; ++subset) {
    if (lines[subset].indices[partition.anchor(subset)] >> (width - 1) != 0) {
      lines[subset].reverse((1U << width) - 1);
    }
  }
}

inline void put_indices(block_bits& bits, std::span<const block_line> lines,
                        const block_partition& partition, unsigned width) {
  const unsigned anchors = partition.anchors();
  for (unsigned i = 0; i < 16; ++i) {
    bits.put(lines[partition.subset_of(i)].indices[i], width - (anchors >> i & 1));
  }
}

} // namespace phaseblit::detail
