// A stored pixel as up to four bit fields in one or two words. Any integer format is one, and so
// are the packed floats.
#pragma once

#include "../../image/format.hpp"
#include "../base/bits.hpp"
#include "../base/linkage.hpp"

#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// The bits of one channel of an integer or packed format, less any sign.
constexpr std::uint32_t bits_of(const format& f, std::size_t channel) {
  const bool alpha = letters_of(f.order)[channel] == 'a';
  switch (f.sample) {
  case sample_type::u565: return channel == 1 ? 6 : 5;
  case sample_type::u4444: return 4;
  case sample_type::u5551: return alpha ? 1 : 5;
  case sample_type::u1010102: return alpha ? 2 : 10;
  case sample_type::f111110: return channel < 2 ? 11 : 10;
  case sample_type::f999e5: return 9;
  default: return 8U * facts_of(f.sample).bytes - (facts_of(f.sample).is_signed ? 1 : 0);
  }
}

/// NaN becomes 0.
constexpr float saturate(float value, float most) {
  // Negative numbers and NaN have greater bits than infinity.
  return bits_as<std::uint32_t>(value) > 0x7f800000 ? 0 : (value < most ? value : most);
}

enum class field_code {
  linear,
  /// Within 0.04 of an 8-bit step.
  quick_srgb,
  /// Within a millionth of the range.
  fine_srgb,
  /// A 5-bit exponent and no sign.
  small_float,
  /// A mantissa, whose exponent is in the word's top five bits.
  shared_exponent,
};

/// What a field may hold in place of a working pixel's channels 0 to 3.
inline constexpr std::size_t zero_channel = 4;
inline constexpr std::size_t one_channel = 5;

struct pixel_field {
  field_code code = field_code::linear;
  int shift = 0;
  /// Less any sign. It is 0 for a field that the pixel lacks.
  int bits = 0;
  /// The range of its values.
  float low = 0;
  float high = 1;

  /// The rest is for encoding.
  std::size_t channel = zero_channel;
  bool is_divided = false;
  /// In steps, for each rank of the dither pattern.
  float noise = 0;

  [[nodiscard]] std::uint32_t most() const { return (1U << bits) - 1; }
};

struct pixel_fields {
  std::size_t count = 0;
  std::size_t pixel_size = 0;
  bool is_signed = false;
  /// In a pixel of more than four bytes, the last two are in the second word.
  std::array<pixel_field, 4> each{};

  pixel_fields() = default;
  PHASEBLIT_COLD explicit pixel_fields(const format& f)
      : count(f.channels()), pixel_size(f.pixel_size()), is_signed(facts_of(f.sample).is_signed) {
    int shift = 0;
    for (std::size_t c = 0; c < count; ++c) {
      pixel_field& field = each[c];
      field.shift = shift % 32;
      field.bits = static_cast<int>(bits_of(f, c));
      field.low = is_signed ? -1 : 0;
      shift += field.bits + (is_signed ? 1 : 0);
      if (f.sample == sample_type::f111110) {
        field.code = field_code::small_float;
        field.high = static_cast<float>(65536 - (32768 >> (field.bits - 5)));
      } else if (f.sample == sample_type::f999e5) {
        field.code = field_code::shared_exponent;
        field.high = 65408;
      }
    }
  }
};

} // namespace phaseblit::detail
