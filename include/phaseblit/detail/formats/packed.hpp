// Pixels whose channels share one word.
#pragma once

#include "../../image/format.hpp"
#include "../../image/half.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

/// The bits of one channel of an integer format, less any sign.
constexpr std::uint32_t bits_of(const format& f, std::size_t channel) {
  const bool alpha = letters_of(f.order)[channel] == 'a';
  switch (f.sample) {
  case sample_type::u565: return channel == 1 ? 6 : 5;
  case sample_type::u4444: return 4;
  case sample_type::u5551: return alpha ? 1 : 5;
  case sample_type::u1010102: return alpha ? 2 : 10;
  default: return 8U * facts_of(f.sample).bytes - (facts_of(f.sample).is_signed ? 1 : 0);
  }
}

/// NaN becomes 0.
constexpr float saturate(float value, float most) {
  // Negative numbers and NaN have greater bits than infinity.
  return std::bit_cast<std::uint32_t>(value) > 0x7f800000 ? 0 : (value < most ? value : most);
}

/// Of two values that are not negative. The product is exact, so fusing it changes nothing.
constexpr std::uint32_t round_product(float a, float b) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings)
  return static_cast<std::uint32_t>(static_cast<double>(a) * static_cast<double>(b) + 0.5);
}

/// Between packed words and floats in the format's own channel order.
class packed_layout {
public:
  packed_layout() = default;
  explicit packed_layout(const format& f)
      : sample_(f.sample), channels_(f.channels()), size_(f.pixel_size()) {
    for (std::size_t c = 0; c < channels_; ++c) {
      bits_[c] = sample_ == sample_type::f111110
                     ? (c < 2 ? 11 : 10)
                     : (sample_ == sample_type::f999e5 ? 9 : bits_of(f, c));
    }
  }

  [[nodiscard]] std::size_t channels() const { return channels_; }
  [[nodiscard]] std::uint32_t bits(std::size_t channel) const { return bits_[channel]; }

  void unpack(const std::byte* in, float* out, std::size_t pixels) const {
    for (; pixels > 0; --pixels, in += size_) {
      std::uint32_t word = 0;
      size_ == 2 ? std::memcpy(&word, in, 2) : std::memcpy(&word, in, 4);
      const float shared_scale = power_of_two(static_cast<int>(word >> 27) - 24);
      for (std::size_t c = 0; c < channels_; word >>= bits_[c++]) {
        const std::uint32_t most = (1U << bits_[c]) - 1;
        const auto field = static_cast<float>(word & most);
        if (sample_ == sample_type::f111110) {
          *out++ = from_half(static_cast<std::uint16_t>((word & most) << (15 - bits_[c])));
        } else {
          *out++ = sample_ == sample_type::f999e5 ? field * shared_scale
                                                  : field / static_cast<float>(most);
        }
      }
    }
  }

  /// `out` may be where `in` is.
  void pack(const float* in, std::byte* out, std::size_t pixels) const {
    for (; pixels > 0; --pixels, in += channels_, out += size_) {
      const std::uint32_t word = sample_ == sample_type::f999e5 ? pack_shared(in) : pack_fields(in);
      size_ == 2 ? std::memcpy(out, &word, 2) : std::memcpy(out, &word, 4);
    }
  }

private:
  static float power_of_two(int exponent) {
    return std::bit_cast<float>(static_cast<std::uint32_t>(exponent + 127) << 23);
  }
  [[nodiscard]] std::uint32_t pack_fields(const float* pixel) const {
    std::uint32_t word = 0;
    for (std::size_t c = channels_; c-- > 0;) {
      const std::uint32_t most = (1U << bits_[c]) - 1;
      const std::uint32_t mantissa = bits_[c] - 5;
      const std::uint32_t field =
          sample_ == sample_type::f111110
              ? (std::min)(to_small_float(std::bit_cast<std::uint32_t>(saturate(pixel[c], 65536)),
                                          mantissa),
                           (31U << mantissa) - 1)
              : round_product(saturate(pixel[c], 1), static_cast<float>(most));
      word = word << bits_[c] | field;
    }
    return word;
  }

  /// The smallest exponent under which the largest channel's mantissa fits.
  static std::uint32_t pack_shared(const float* pixel) {
    const std::array rgb{saturate(pixel[0], 65408), saturate(pixel[1], 65408),
                         saturate(pixel[2], 65408)};
    const float largest = (std::max)(rgb[0], (std::max)(rgb[1], rgb[2]));
    int exponent =
        (std::max)(static_cast<int>(std::bit_cast<std::uint32_t>(largest) >> 23) - 127 + 16, 0);
    exponent += round_product(largest, power_of_two(24 - exponent)) == 512 ? 1 : 0;
    auto word = static_cast<std::uint32_t>(exponent);
    for (std::size_t c = 3; c-- > 0;) {
      word = word << 9 | round_product(rgb[c], power_of_two(24 - exponent));
    }
    return word;
  }

  sample_type sample_ = sample_type::u565;
  std::size_t channels_ = 0;
  std::size_t size_ = 0;
  std::array<std::uint32_t, 4> bits_{};
};

} // namespace phaseblit::detail
