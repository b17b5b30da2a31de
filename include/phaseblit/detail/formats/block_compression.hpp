// Decodes compressed blocks in exact arithmetic, as the Khronos Data Format Specification defines
// them.
//
// In BC1 to BC5, a block's palette is looked up, with any curve already applied. Each pixel is then
// one copy.
#pragma once

#include "../../image/format.hpp"
#include "../../image/view.hpp"
#include "../base/linkage.hpp"
#include "../base/numbers.hpp"
#include "gather.hpp"
#include "srgb.hpp"
#include "whole_blocks.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

/// Whether `decode_blocks` applies the format's curve. Otherwise it gives the stored values.
constexpr bool decodes_to_light(const format& f) {
  return f.transfer == transfer_curve::srgb && f.channels() >= 3 && !facts_of(f.sample).is_float;
}

/// Every value that a colour's palette can hold, by sixths of a step: for five bits, and for six.
struct palette_values {
  std::array<float, 6 * 31 + 1> five{};
  std::array<float, 6 * 63 + 1> six{};

  PHASEBLIT_COLD explicit palette_values(transfer_curve curve) {
    const auto fill = [&](float* values, std::size_t most) {
      for (std::size_t i = 0; i <= most; ++i) {
        const double value = exact_quotient(to_double(i), to_double(most));
        values[i] =
            static_cast<float>(curve == transfer_curve::srgb ? srgb_to_linear(value) : value);
      }
    };
    fill(five.data(), five.size() - 1);
    fill(six.data(), six.size() - 1);
  }

  static const palette_values& of(transfer_curve curve) {
    static const palette_values linear{transfer_curve::linear};
    static const palette_values srgb{transfer_curve::srgb};
    return curve == transfer_curve::srgb ? srgb : linear;
  }
};

/// The pixels of one block that are wanted, and where they go. Pixels are numbered row by row.
struct block_part {
  position first;
  position column_step;
  position row_step;
  std::size_t columns;
  std::size_t rows;
  tile out;

  /// Copies `Size` bytes of each pixel's entry of `palette`, to pixels `step` apart. `indices` has
  /// `Bits` for each pixel.
  template <int Bits, std::size_t Size, std::semiregular Entry>
  PHASEBLIT_INLINE void paint(const Entry* palette, std::uint64_t indices, std::size_t offset,
                              std::size_t step) const {
    constexpr std::uint64_t mask = (1 << Bits) - 1;
    for (std::size_t y = 0; y < rows; ++y) {
      std::byte* to = out.row(y) + offset;
      const position pixel = first + to_position(y) * row_step;
      if (columns == 4 && column_step == 1) [[likely]] {
        const std::uint64_t row = indices >> (Bits * pixel);
        PHASEBLIT_UNROLL
        for (std::size_t x = 0; x < 4; ++x) {
          std::memcpy(to + x * step, &palette[row >> (Bits * x) & mask], Size);
        }
        continue;
      }
      for (std::size_t x = 0; x < columns; ++x) {
        std::memcpy(to + x * step,
                    &palette[indices >> (Bits * (pixel + to_position(x) * column_step)) & mask],
                    Size);
      }
    }
  }

  PHASEBLIT_NOINLINE void paint(const block_colours& pixels, std::size_t channels) const {
    const position step = to_position(sizeof pixels[0]);
    copy_pixels({{reinterpret_cast<const std::byte*>(&pixels[to_size(first)]), row_step * step},
                 column_step * step,
                 out,
                 to_position(channels * sizeof(float)),
                 channels * sizeof(float),
                 columns,
                 rows});
  }
};

inline std::uint64_t load_64(const std::byte* from) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, from, sizeof bits);
  return bits;
}

/// Two RGB565 endpoints, and two bits a pixel. Only BC1 has the mode with transparent black.
PHASEBLIT_INLINE void decode_colours(std::uint64_t bits, bool may_be_transparent,
                                     const palette_values& values, std::size_t channels,
                                     const block_part& part) {
  const bool thirds = !may_be_transparent || (bits & 0xffff) > (bits >> 16 & 0xffff);
  // Red, green and blue are 16 bits apart, so one sum blends all three.
  const auto spread = [](std::uint64_t end) {
    return (end >> 11 & 31) | (end >> 5 & 63) << 16 | (end & 31) << 32;
  };
  const std::uint64_t a = spread(bits);
  const std::uint64_t b = spread(bits >> 16);
  const std::size_t mode = thirds ? 1 : 0;
  const auto entry = [&](std::uint64_t sixths, std::size_t alpha) {
    return std::array{values.five[sixths & 0xffff], values.six[sixths >> 16 & 0xffff],
                      values.five[sixths >> 32 & 0xffff],
                      values.five[alpha * (values.five.size() - 1)]};
  };
  const std::array palette{entry(6 * a, 1), entry(6 * b, 1),
                           entry((3 + mode) * a + (3 - mode) * b, 1),
                           entry(mode * (2 * a + 4 * b), mode)};
  if (channels == 4) {
    part.paint<2, 16>(palette.data(), bits >> 32, 0, 16);
  } else {
    part.paint<2, 12>(palette.data(), bits >> 32, 0, 12);
  }
}

/// Two byte endpoints, and three bits a pixel.
PHASEBLIT_INLINE void decode_channel(std::uint64_t bits, bool is_signed, std::size_t channel,
                                     std::size_t channels, const block_part& part) {
  /// Each entry is a blend of the two ends, the lowest value and the highest, over `steps`.
  struct blends {
    std::array<float, 8> first;
    std::array<float, 8> second;
    std::array<float, 8> lowest;
    std::array<float, 8> highest;
    float steps;
  };
  static constexpr std::array<blends, 2> modes{
      {{{5, 0, 4, 3, 2, 1}, {0, 5, 1, 2, 3, 4}, {0, 0, 0, 0, 0, 0, 5}, {0, 0, 0, 0, 0, 0, 0, 5}, 5},
       {{7, 0, 6, 5, 4, 3, 2, 1}, {0, 7, 1, 2, 3, 4, 5, 6}, {}, {}, 7}}};
  const auto code = [&](int shift) -> int {
    return is_signed ? static_cast<int>((bits >> shift & 0xff) ^ 0x80) - 128
                     : static_cast<int>(bits >> shift & 0xff);
  };
  const auto a = static_cast<float>((std::max)(code(0), -127));
  const auto b = static_cast<float>((std::max)(code(8), -127));
  const float lowest = is_signed ? -127 : 0;
  const float highest = is_signed ? 127 : 255;
  const blends& mode = modes[code(0) > code(8) ? 1 : 0];
  std::array<float, 8> palette;
  for (std::size_t i = 0; i < palette.size(); ++i) {
    palette[i] = (mode.first[i] * a + mode.second[i] * b + mode.lowest[i] * lowest +
                  mode.highest[i] * highest) /
                 (mode.steps * highest);
  }
  part.paint<3, sizeof(float)>(palette.data(), bits >> 16, channel * sizeof(float),
                               channels * sizeof(float));
}

/// BC2 has four bits for each pixel's alpha.
inline constexpr auto fifteenths = [] {
  std::array<float, 16> values{};
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = static_cast<float>(i) / 15;
  }
  return values;
}();

/// How many of a run's pixels, from number `done` on, lie in one block.
constexpr std::size_t length_in_block(const edge_run& run, std::size_t done) {
  const std::size_t within = to_size(run.pixel + run.direction * to_position(done)) % 4;
  return (std::min)(run.length - done, run.direction == 0
                                           ? run.length
                                           : (run.direction > 0 ? 4 - within : within + 1));
}

/// Writes as floats the pixels of slice `z` that two runs stand for, neither of them on the border.
PHASEBLIT_NOINLINE inline void decode_blocks(const const_image_view& view, std::size_t z,
                                             edge_run columns, edge_run rows, tile out) {
  const sample_type sample = view.format().sample;
  const std::size_t channels = view.format().channels();
  const bool is_signed = facts_of(sample).is_signed;
  const bool has_alpha_block = sample == sample_type::bc2 || sample == sample_type::bc3;
  const std::size_t first_channel = sample == sample_type::bc3 ? 3 : 0;
  const std::size_t channel_blocks =
      channels <= 2 ? channels : (sample == sample_type::bc3 ? 1 : 0);
  const palette_values& values = palette_values::of(view.format().transfer);
  const position step = view.pixel_stride();
  block_part part{0, columns.direction, 4 * rows.direction, 0, 0, {}};
  for (std::size_t y = 0; y < rows.length; y += part.rows) {
    const position row = rows.pixel + rows.direction * to_position(y);
    const std::byte* blocks = view.at(0, to_size(row) / 4, z);
    part.rows = length_in_block(rows, y);
    for (std::size_t x = 0; x < columns.length; x += part.columns) {
      const position column = columns.pixel + columns.direction * to_position(x);
      const std::byte* block = blocks + (column >> 2) * step;
      part.columns = length_in_block(columns, x);
      part.first = (row & 3) * 4 + (column & 3);
      part.out = out.from(x * channels * sizeof(float), y);
      if (sample >= sample_type::bc6h) {
        part.paint(decode_whole_block(view.format(), block), channels);
        continue;
      }
      if (channels >= 3) {
        decode_colours(load_64(block + (has_alpha_block ? 8 : 0)), !has_alpha_block, values,
                       channels, part);
      }
      for (std::size_t c = 0; c < channel_blocks; ++c) {
        decode_channel(load_64(block + 8 * c), is_signed, first_channel + c, channels, part);
      }
      if (sample == sample_type::bc2) {
        part.paint<4, sizeof(float)>(fifteenths.data(), load_64(block), 12, 16);
      }
    }
  }
}

} // namespace phaseblit::detail
