// Pixels whose channels are picked out of a word by masks, as in BMP, TGA and DDS.
#pragma once

#include "support/expect.hpp"

#include <phaseblit/detail/io/stored_texels.hpp>

#include <array>
#include <cstdint>

class bit_fields {
public:
  struct layout {
    /// From 1 to 4.
    std::size_t pixel_bytes = 0;
    /// Red, green, blue and alpha. A colour without a mask is 0.
    std::array<std::uint32_t, 4> masks = {};
    /// Red's mask is that of gray.
    bool is_gray = false;
    /// How many of the first channels are in two's complement.
    std::size_t signed_channels = 0;
  };

  /// Throws if a mask has a gap, or reaches past the pixel.
  explicit bit_fields(const layout& stored);

  /// Deep enough for the widest field.
  [[nodiscard]] pb::format format() const { return texel_.own; }
  [[nodiscard]] bool has_only_bytes() const;
  void unpack(const unsigned char* in, std::size_t count, unsigned char* out) const;

private:
  pb::detail::stored_texel texel_;
};
