// The modes of BC7, and its decoder.
#pragma once

#include "../base/linkage.hpp"
#include "bptc.hpp"

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace phaseblit::detail {

/// The widths of a mode's fields, in the order that they are stored.
struct bc7_mode {
  unsigned subsets;
  unsigned partition_bits;
  /// A rotation swaps alpha with one of the colours.
  unsigned rotation_bits;
  /// The selection gives colour the second set of indices, and alpha the first.
  unsigned selection_bits;
  unsigned colour_bits;
  unsigned alpha_bits;
  /// For each subset. A parity bit is the lowest of all the channels of one endpoint, or of both.
  unsigned parity_bits;
  unsigned index_bits;
  unsigned second_index_bits;
};

inline constexpr std::array<bc7_mode, 8> bc7_modes{{{3, 4, 0, 0, 4, 0, 2, 3, 0},
                                                    {2, 6, 0, 0, 6, 0, 1, 3, 0},
                                                    {3, 6, 0, 0, 5, 0, 0, 2, 0},
                                                    {2, 6, 0, 0, 7, 0, 2, 2, 0},
                                                    {1, 0, 2, 1, 5, 6, 0, 2, 3},
                                                    {1, 0, 2, 0, 7, 8, 0, 2, 2},
                                                    {1, 0, 0, 0, 7, 7, 2, 4, 0},
                                                    {2, 6, 0, 0, 5, 5, 2, 2, 0}}};

/// From four to eight bits, by repeating the highest ones.
constexpr int widen_to_byte(unsigned code, unsigned bits) {
  return static_cast<int>(code << (8 - bits) | code >> (2 * bits - 8));
}

/// RGBA, row by row.
using block_bytes = std::array<std::array<std::uint8_t, 4>, 16>;

PHASEBLIT_NOINLINE inline block_bytes decode_bc7(const std::byte* block) {
  block_bytes pixels{};
  if (block[0] == std::byte{}) { // Reserved.
    return pixels;
  }
  const auto number = static_cast<unsigned>(std::countr_zero(std::to_integer<unsigned>(block[0])));
  const bc7_mode& mode = bc7_modes[number];
  block_bits bits{block};
  bits.take(number + 1);
  const block_partition partition{mode.subsets, bits.take(mode.partition_bits)};
  const unsigned rotation = bits.take(mode.rotation_bits);
  const unsigned selection = bits.take(mode.selection_bits);

  std::array<std::array<unsigned, 4>, 6> codes{};
  for (unsigned c = 0; c < 4; ++c) {
    for (unsigned end = 0; end < 2 * mode.subsets; ++end) {
      codes[end][c] = bits.take(c < 3 ? mode.colour_bits : mode.alpha_bits);
    }
  }
  std::array<std::array<int, 4>, 6> ends{};
  const unsigned extra = mode.parity_bits != 0 ? 1 : 0;
  for (unsigned end = 0, parity = 0; end < 2 * mode.subsets; ++end) {
    parity = end % 2 < mode.parity_bits ? bits.take(1) : parity;
    for (unsigned c = 0; c < 4; ++c) {
      const unsigned width = c < 3 ? mode.colour_bits : mode.alpha_bits;
      ends[end][c] =
          width != 0 ? widen_to_byte(codes[end][c] << extra | parity, width + extra) : 255;
    }
  }

  std::array<unsigned, 2> widths{mode.index_bits, mode.index_bits};
  std::array<block_indices, 2> indices{};
  indices[0] = indices[1] = take_indices(bits, mode.index_bits, partition.anchors());
  if (mode.second_index_bits != 0) {
    widths[1 - selection] = mode.second_index_bits;
    indices[1 - selection] = take_indices(bits, mode.second_index_bits, 1);
  }
  for (unsigned i = 0; i < 16; ++i) {
    const unsigned end = 2 * partition.subset_of(i);
    for (unsigned c = 0; c < 4; ++c) {
      pixels[i][c] = static_cast<std::uint8_t>(
          blend_ends(ends[end][c], ends[end + 1][c], indices[c / 3][i], widths[c / 3]));
    }
    std::swap(pixels[i][3], pixels[i][(rotation + 3) % 4]);
  }
  return pixels;
}

} // namespace phaseblit::detail
