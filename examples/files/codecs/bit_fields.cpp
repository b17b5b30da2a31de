#include "bit_fields.hpp"

#include "support/pixel_formats.hpp"

#include <algorithm>
#include <bit>

bit_fields::bit_fields(const layout& stored)
    : texel_{{}, stored.pixel_bytes, pb::detail::field_meaning::normalised} {
  using enum pb::sample_type;
  std::size_t count = 0;
  unsigned widest = 0;
  for (std::size_t c = 0; c < 4; ++c) {
    const std::uint32_t mask = stored.masks[c];
    if ((stored.is_gray && (c == 1 || c == 2)) || (c == 3 && mask == 0)) {
      continue;
    }
    const auto shift = static_cast<unsigned>(mask != 0 ? std::countr_zero(mask) : 0);
    const auto bits = static_cast<unsigned>(std::popcount(mask));
    if (std::countr_one(mask >> shift) != std::popcount(mask) ||
        shift + bits > 8 * stored.pixel_bytes) {
      throw std::runtime_error{"the file is damaged: its channel masks are not valid"};
    }
    texel_.fields[count++] = {shift, bits, c < stored.signed_channels};
    widest = std::max(widest, bits);
  }
  const pb::sample_type integer = stored.signed_channels != 0 ? snorm16 : (widest > 8 ? u16 : u8);
  texel_.own = colour_format(widest > 16 ? f32 : integer, count);
}

bool bit_fields::has_only_bytes() const {
  return std::all_of(
      texel_.fields.begin(), texel_.fields.end(),
      [](const pb::detail::stored_field& each) { return each.bits == 0 || each.bits == 8; });
}

void bit_fields::unpack(const unsigned char* in, std::size_t count, unsigned char* out) const {
  unpack_texels(texel_, reinterpret_cast<const std::byte*>(in), count,
                reinterpret_cast<std::byte*>(out));
}
