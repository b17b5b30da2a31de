// The compressed formats that have no one palette, so that a whole block is decoded at once.
#pragma once

#include "../../image/format.hpp"
#include "../../image/half.hpp"
#include "bc6h.hpp"
#include "bc7.hpp"
#include "etc.hpp"
#include "srgb.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

/// Row by row. A format with fewer channels uses the first ones.
using block_colours = std::array<std::array<float, 4>, 16>;

/// The curve is applied to colour that is decoded as bytes.
PHASEBLIT_NOINLINE inline block_colours decode_whole_block(const format& f,
                                                           const std::byte* block) {
  const bool is_signed = facts_of(f.sample).is_signed;
  block_colours pixels{};
  const auto fill_channel = [&](std::size_t c, const std::array<float, 16>& values) {
    for (std::size_t i = 0; i < 16; ++i) {
      pixels[i][c] = values[i];
    }
  };
  if (f.channels() <= 2) {
    for (std::size_t c = 0; c < f.channels(); ++c) {
      fill_channel(
          c, decode_eac(block + 8 * c, is_signed ? eac_kind::signed_11 : eac_kind::unsigned_11));
    }
    return pixels;
  }
  if (facts_of(f.sample).is_float) {
    const block_halves halves = decode_bc6h(block, is_signed);
    for (std::size_t i = 0; i < 16; ++i) {
      pixels[i] = {from_half(halves[i][0]), from_half(halves[i][1]), from_half(halves[i][2])};
    }
    return pixels;
  }
  const bool has_alpha_block = f.sample == sample_type::etc2_a8;
  const block_bytes bytes =
      f.sample == sample_type::bc7
          ? decode_bc7(block)
          : decode_etc2(block + (has_alpha_block ? 8 : 0), f.sample == sample_type::etc2_a1);
  // Keep the two loops apart: GCC 12 crashes at -O3 if one loop does both.
  for (std::size_t i = 0; i < 16; ++i) {
    for (std::size_t c = 0; c < 4; ++c) {
      pixels[i][c] = static_cast<float>(bytes[i][c]) / 255;
    }
  }
  if (f.transfer == transfer_curve::srgb) {
    for (std::size_t i = 0; i < 16; ++i) {
      for (std::size_t c = 0; c < 3; ++c) {
        pixels[i][c] = srgb_table.values[bytes[i][c]];
      }
    }
  }
  if (has_alpha_block) {
    fill_channel(3, decode_eac(block, eac_kind::alpha));
  }
  return pixels;
}

} // namespace phaseblit::detail
