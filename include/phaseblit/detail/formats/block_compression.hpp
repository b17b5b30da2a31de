// Decodes BC1 to BC5 in exact arithmetic, as the Khronos Data Format Specification defines them.
#pragma once

#include "../../image/format.hpp"
#include "../../image/view.hpp"
#include "gather.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

/// Red, green, blue and alpha of each pixel, row by row.
using decoded_block = std::array<std::array<float, 4>, 16>;

inline std::uint64_t load_64(const std::byte* from) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, from, sizeof bits);
  return bits;
}

/// Two RGB565 endpoints, and two bits a pixel. Only BC1 has the mode with transparent black.
inline void decode_colours(std::uint64_t bits, bool may_be_transparent, decoded_block& block) {
  const bool thirds = !may_be_transparent || (bits & 0xffff) > (bits >> 16 & 0xffff);
  std::array<std::array<float, 4>, 4> palette{};
  for (std::size_t c = 0; c < 3; ++c) {
    const std::uint64_t most = c == 1 ? 63 : 31;
    const int shift = c == 0 ? 11 : (c == 1 ? 5 : 0);
    const auto a = static_cast<float>(bits >> shift & most);
    const auto b = static_cast<float>(bits >> (16 + shift) & most);
    const std::array sixths{6 * a, 6 * b, thirds ? 4 * a + 2 * b : 3 * (a + b),
                            thirds ? 2 * a + 4 * b : 0};
    for (std::size_t i = 0; i < 4; ++i) {
      palette[i][c] = sixths[i] / static_cast<float>(6 * most);
      palette[i][3] = i < 3 || thirds ? 1 : 0;
    }
  }
  for (std::size_t i = 0; i < 16; ++i) {
    block[i] = palette[bits >> (32 + 2 * i) & 3];
  }
}

/// Two byte endpoints, and three bits a pixel.
inline void decode_channel(std::uint64_t bits, bool is_signed, std::size_t channel,
                           decoded_block& block) {
  const auto code = [&](int shift) -> int {
    return is_signed ? static_cast<int>((bits >> shift & 0xff) ^ 0x80) - 128
                     : static_cast<int>(bits >> shift & 0xff);
  };
  const int a = (std::max)(code(0), -127);
  const int b = (std::max)(code(8), -127);
  const int steps = code(0) > code(8) ? 7 : 5;
  std::array<float, 8> palette{0, 0, 0, 0, 0, 0, is_signed ? -1.0F : 0.0F, 1};
  for (int i = 0; i <= steps; ++i) {
    const int along = i < 2 ? i * steps : i - 1;
    palette[static_cast<std::size_t>(i)] = static_cast<float>((steps - along) * a + along * b) /
                                           static_cast<float>(steps * (is_signed ? 127 : 255));
  }
  for (std::size_t i = 0; i < 16; ++i) {
    block[i][channel] = palette[bits >> (16 + 3 * i) & 7];
  }
}

inline void decode_block(const std::byte* bytes, const format& f, decoded_block& block) {
  if (f.channels() <= 2) {
    for (std::size_t c = 0; c < f.channels(); ++c) {
      decode_channel(load_64(bytes + 8 * c), facts_of(f.sample).is_signed, c, block);
    }
    return;
  }
  const bool alone = f.sample == sample_type::bc1;
  decode_colours(load_64(bytes + (alone ? 0 : 8)), alone, block);
  if (f.sample == sample_type::bc3) {
    decode_channel(load_64(bytes), false, 3, block);
  }
  for (std::size_t i = 0; f.sample == sample_type::bc2 && i < 16; ++i) {
    block[i][3] = static_cast<float>(load_64(bytes) >> (4 * i) & 15) / 15;
  }
}

/// How many of a run's pixels, from number `done` on, lie in one block.
constexpr std::size_t length_in_block(const edge_run& run, std::size_t done) {
  const std::size_t within = to_size(run.pixel + run.direction * to_position(done)) % 4;
  return (std::min)(run.length - done, run.direction == 0
                                           ? run.length
                                           : (run.direction > 0 ? 4 - within : within + 1));
}

/// Writes as floats the pixels of slice `z` that two runs stand for, neither of them on the border.
inline void decode_blocks(const const_image_view& view, std::size_t z, const edge_run& columns,
                          const edge_run& rows, tile out) {
  const std::size_t size = view.format().channels() * sizeof(float);
  constexpr position step = sizeof(decoded_block::value_type);
  decoded_block block{};
  for (std::size_t y = 0; y < rows.length; y += length_in_block(rows, y)) {
    for (std::size_t x = 0; x < columns.length; x += length_in_block(columns, x)) {
      const std::size_t column = to_size(columns.pixel + columns.direction * to_position(x));
      const std::size_t row = to_size(rows.pixel + rows.direction * to_position(y));
      decode_block(view.at(column / 4, row / 4, z), view.format(), block);
      const std::byte* first =
          reinterpret_cast<const std::byte*>(&block) + to_position(row % 4 * 4 + column % 4) * step;
      copy_pixels({{first, rows.direction * 4 * step},
                   columns.direction * step,
                   out.from(x * size, y),
                   to_position(size),
                   size,
                   length_in_block(columns, x),
                   length_in_block(rows, y)});
    }
  }
}

} // namespace phaseblit::detail
