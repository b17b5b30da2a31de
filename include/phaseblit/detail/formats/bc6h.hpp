// The modes of BC6H, and its decoder.
#pragma once

#include "../base/linkage.hpp"
#include "bptc.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

namespace phaseblit::detail {

/// For each endpoint, and then for each channel.
using bc6h_ends = std::array<std::array<int, 3>, 4>;

struct bc6h_mode {
  /// Neighbouring bits of one channel of one endpoint.
  struct run {
    std::uint8_t end;
    std::uint8_t channel;
    std::uint8_t first;
    std::uint8_t count;
  };

  unsigned code;
  /// Of the first endpoint. If the others have fewer, they are differences from it.
  unsigned bits = 0;
  std::array<unsigned, 3> other_bits{};
  unsigned subsets = 1;
  /// In the order that they are stored. Those that are left over have no bits.
  std::array<run, 24> runs{};

  /// "gy03" in `layout` is bits 0 to 3 of green in endpoint y. The endpoints are w, x, y and z.
  constexpr bc6h_mode(unsigned mode_code, const char* layout) : code(mode_code) {
    const auto digit = [](char c) { return c <= '9' ? c - '0' : c - 'a' + 10; };
    for (run* each = runs.data();; layout += 5, ++each) {
      *each = {static_cast<std::uint8_t>(layout[1] - 'w'),
               static_cast<std::uint8_t>(layout[0] == 'r' ? 0 : (layout[0] == 'g' ? 1 : 2)),
               static_cast<std::uint8_t>(digit(layout[2])),
               static_cast<std::uint8_t>(digit(layout[3]) - digit(layout[2]) + 1)};
      bits += each->end == 0 && each->channel == 0 ? each->count : 0U;
      other_bits[each->channel] += each->end == 1 ? each->count : 0U;
      subsets = each->end >= 2 ? 2 : subsets;
      if (layout[4] == '\0') {
        break;
      }
    }
  }

  [[nodiscard]] constexpr unsigned code_bits() const { return code < 2 ? 2 : 5; }
  [[nodiscard]] constexpr unsigned index_bits() const { return subsets == 2 ? 3 : 4; }
  [[nodiscard]] constexpr bool has_differences() const { return other_bits[0] != bits; }
};

/// Those of one subset, and then those of two, each from the most precise down.
inline constexpr std::array<bc6h_mode, 14> bc6h_modes{{
    {15, "rw09 gw09 bw09 rx03 rwff rwee rwdd rwcc rwbb rwaa gx03 gwff gwee gwdd gwcc gwbb gwaa "
         "bx03 bwff bwee bwdd bwcc bwbb bwaa"},
    {11, "rw09 gw09 bw09 rx07 rwbb rwaa gx07 gwbb gwaa bx07 bwbb bwaa"},
    {7, "rw09 gw09 bw09 rx08 rwaa gx08 gwaa bx08 bwaa"},
    {3, "rw09 gw09 bw09 rx09 gx09 bx09"},
    {2,
     "rw09 gw09 bw09 rx04 rwaa gy03 gx03 gwaa bz00 gz03 bx03 bwaa bz11 by03 ry04 bz22 rz04 bz33"},
    {6, "rw09 gw09 bw09 rx03 rwaa gz44 gy03 gx04 gwaa gz03 bx03 bwaa bz11 by03 ry03 bz00 bz22 rz03 "
        "gy44 bz33"},
    {10, "rw09 gw09 bw09 rx03 rwaa by44 gy03 gx03 gwaa bz00 gz03 bx04 bwaa by03 ry03 bz12 rz03 "
         "bz44 bz33"},
    {0, "gy44 by44 bz44 rw09 gw09 bw09 rx04 gz44 gy03 gx04 bz00 gz03 bx04 bz11 by03 ry04 bz22 rz04 "
        "bz33"},
    {14, "rw08 by44 gw08 gy44 bw08 bz44 rx04 gz44 gy03 gx04 bz00 gz03 bx04 bz11 by03 ry04 bz22 "
         "rz04 bz33"},
    {18,
     "rw07 gz44 by44 gw07 bz22 gy44 bw07 bz34 rx05 gy03 gx04 bz00 gz03 bx04 bz11 by03 ry05 rz05"},
    {22, "rw07 bz00 by44 gw07 gy55 gy44 bw07 gz55 bz44 rx04 gz44 gy03 gx05 gz03 bx04 bz11 by03 "
         "ry04 bz22 rz04 bz33"},
    {26, "rw07 bz11 by44 gw07 by55 gy44 bw07 bz55 bz44 rx04 gz44 gy03 gx04 bz00 gz03 bx05 by03 "
         "ry04 bz22 rz04 bz33"},
    {1, "gy55 gz45 rw06 bz01 by44 gw06 by55 bz22 gy44 bw06 bz33 bz55 bz44 rx05 gy03 gx05 gz03 bx05 "
        "by03 ry05 rz05"},
    {30, "rw05 gz44 bz01 by44 gw05 gy55 by55 bz22 gy44 bw05 gz55 bz33 bz55 bz44 rx05 gy03 gx05 "
         "gz03 bx05 by03 ry05 rz05"},
}};

constexpr int sign_extended(int code, unsigned bits) {
  const int sign = 1 << (bits - 1);
  return ((code & (2 * sign - 1)) ^ sign) - sign;
}

/// To 16 bits, or to 15 and a sign.
inline int widen_bc6h_end(int code, unsigned bits, bool is_signed) {
  const unsigned width = bits - (is_signed ? 1 : 0);
  const unsigned wide = is_signed ? 15 : 16;
  const int size = std::abs(code);
  if (bits == 16 || code == 0) {
    return code;
  }
  const int widened =
      size >= (1 << width) - 1 ? (1 << wide) - 1 : (2 * size + 1) << (wide - width - 1);
  return code < 0 ? -widened : widened;
}

/// Halves of RGB, row by row.
using block_halves = std::array<std::array<std::uint16_t, 3>, 16>;

PHASEBLIT_NOINLINE inline block_halves decode_bc6h(const std::byte* block, bool is_signed) {
  block_halves pixels{};
  block_bits bits{block};
  unsigned code = bits.take(2);
  code |= code < 2 ? 0 : bits.take(3) << 2;
  const bc6h_mode* mode = nullptr;
  for (const bc6h_mode& each : bc6h_modes) {
    mode = each.code == code ? &each : mode;
  }
  if (mode == nullptr) { // Reserved.
    return pixels;
  }
  bc6h_ends ends{};
  for (const bc6h_mode::run& run : mode->runs) {
    ends[run.end][run.channel] |= static_cast<int>(bits.take(run.count) << run.first);
  }
  for (unsigned end = 4; end-- > 0;) {
    for (unsigned c = 0; c < 3; ++c) {
      int value = ends[end][c];
      if (end != 0 && mode->has_differences()) {
        value = (ends[0][c] + sign_extended(value, mode->other_bits[c])) & ((1 << mode->bits) - 1);
      }
      ends[end][c] = widen_bc6h_end(is_signed ? sign_extended(value, mode->bits) : value,
                                    mode->bits, is_signed);
    }
  }
  const block_partition partition{mode->subsets, bits.take(mode->subsets == 2 ? 5 : 0)};
  const block_indices indices = take_indices(bits, mode->index_bits(), partition.anchors());
  for (unsigned i = 0; i < 16; ++i) {
    const unsigned end = 2 * partition.subset_of(i);
    for (unsigned c = 0; c < 3; ++c) {
      const int value = blend_ends(ends[end][c], ends[end + 1][c], indices[i], mode->index_bits());
      // This scale takes the largest value to the largest finite half.
      const int size = std::abs(value) * 31 >> (is_signed ? 5 : 6);
      pixels[i][c] = static_cast<std::uint16_t>(value < 0 && size != 0 ? size | 0x8000 : size);
    }
  }
  return pixels;
}

} // namespace phaseblit::detail
