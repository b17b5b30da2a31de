// Pixels whose channels are picked out of a word by masks, as in BMP and TGA.
#pragma once

#include "support/expect.hpp"

#include <array>
#include <cstdint>

class bit_fields {
public:
  struct layout {
    /// From 1 to 4.
    std::size_t pixel_bytes = 0;
    /// Red, green, blue and alpha. A colour without a mask is 0.
    std::array<std::uint32_t, 4> masks = {};
  };

  /// Throws if a mask has a gap, or reaches past the pixel.
  explicit bit_fields(const layout& stored);

  /// Of 8 bits, or of 16 if a field is wider.
  [[nodiscard]] pb::format format() const { return format_; }
  void unpack(const unsigned char* in, std::size_t count, unsigned char* out) const;

private:
  layout stored_;
  pb::format format_;
};
