// Texels as files store them, where that is not always a format of the library's.
#pragma once

#include "../../image/format.hpp"
#include "../../image/swizzle.hpp"
#include "../../video/frame.hpp"
#include "../base/arithmetic.hpp"
#include "../base/bits.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

namespace phaseblit::detail {

/// A channel's bits, counted from the lowest of the texel's first byte. They span at most eight
/// bytes.
struct stored_field {
  unsigned shift = 0;
  unsigned bits = 0;
  bool is_signed = false;
};

enum class field_meaning {
  /// It has no fields, and a view can show it.
  viewed,
  /// Codes run from 0 or -1 to 1.
  normalised,
  integer,
  double_precision,
  /// It is a pair of pixels in YCbCr, and has no fields.
  ycbcr,
};

struct stored_texel {
  /// What it is read as. Fields become u8, u16, snorm16 or f32.
  format own;
  /// It may have bytes that `own` does not use.
  std::size_t bytes = own.pixel_size();
  field_meaning meaning = field_meaning::viewed;
  /// In the order of `own`.
  std::array<stored_field, 4> fields = {};
  bool holds_integers = false;
  phaseblit::swizzle swizzle = {};
  /// If its meaning is `ycbcr`.
  frame_format frame = {};
};

constexpr stored_texel ycbcr_texel(const frame_format& f) {
  const std::size_t samples = f.layout == frame_layout::nv12 ? 2 : 4;
  return {.own = {f.bits > 8 ? sample_type::u16 : sample_type::u8, channel_order::rgb},
          .bytes = samples * (f.bits > 8 ? 2 : 1),
          .meaning = field_meaning::ycbcr,
          .frame = f};
}

inline double value_of_field(const std::byte* texel, const stored_field& field,
                             field_meaning meaning) {
  if (field.bits == 0) {
    return 0;
  }
  std::uint64_t word = 0;
  for (unsigned i = (field.shift + field.bits + 7) / 8; i-- > field.shift / 8;) {
    word = word << 8 | std::to_integer<std::uint64_t>(texel[i]);
  }
  if (meaning == field_meaning::double_precision) {
    return bits_as<double>(word);
  }
  const unsigned spare = 64 - field.bits;
  word <<= spare - field.shift % 8;
  const double code = field.is_signed ? to_double(static_cast<std::int64_t>(word) >> spare)
                                      : to_double(word >> spare);
  const auto one = to_double(~std::uint64_t{0} >> spare >> (field.is_signed ? 1 : 0));
  // The lowest two signed codes both mean -1.
  return meaning == field_meaning::integer ? code : (std::max)(code / (std::max)(one, 1.0), -1.0);
}

template <class Sample>
requires std::is_arithmetic_v<Sample>
void unpack_fields(const stored_texel& texel, const std::byte* in, std::size_t count,
                   std::byte* out, double one) {
  const std::size_t channels = texel.own.channels();
  for (std::size_t x = 0; x < count; ++x, in += texel.bytes) {
    for (std::size_t c = 0; c < channels; ++c, out += sizeof(Sample)) {
      const double value = value_of_field(in, texel.fields[c], texel.meaning);
      const double rounding = value < 0 ? -0.5 : 0.5;
      const auto sample =
          static_cast<Sample>(std::is_integral_v<Sample> ? value * one + rounding : value);
      std::memcpy(out, &sample, sizeof sample);
    }
  }
}

/// Writes `count` packed pixels or blocks of the texel's own format.
inline void unpack_texels(const stored_texel& texel, const std::byte* in, std::size_t count,
                          std::byte* out) {
  if (texel.meaning == field_meaning::viewed) {
    const std::size_t size = texel.own.pixel_size();
    const std::size_t together = size == texel.bytes ? count : 1;
    for (std::size_t x = 0; x < count; x += together) {
      std::memcpy(out + x * size, in + x * texel.bytes, together * size);
    }
    return;
  }
  switch (texel.own.sample) {
  case sample_type::u8: return unpack_fields<std::uint8_t>(texel, in, count, out, 255);
  case sample_type::u16: return unpack_fields<std::uint16_t>(texel, in, count, out, 65535);
  case sample_type::snorm16: return unpack_fields<std::int16_t>(texel, in, count, out, 32767);
  default: return unpack_fields<float>(texel, in, count, out, 1);
  }
}

} // namespace phaseblit::detail
