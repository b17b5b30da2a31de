#include "bit_fields.hpp"

#include "support/pixel_formats.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

bit_fields::bit_fields(const layout& stored) : stored_(stored) {
  int widest = 0;
  for (const std::uint64_t mask : stored.masks) {
    const std::uint64_t lowest_bit = mask & (0 - mask);
    if (((mask + lowest_bit) & mask) != 0 || mask >> 8 * stored.pixel_bytes != 0) {
      throw std::runtime_error{"the file is damaged: its channel masks are not valid"};
    }
    widest = std::max(widest, std::popcount(mask));
  }
  format_ = colour_format(widest > 8 ? pb::sample_type::u16 : pb::sample_type::u8,
                          stored.masks[3] != 0 ? 4 : 3);
}

void bit_fields::unpack(const unsigned char* in, std::size_t count, unsigned char* out) const {
  const std::size_t channels = format_.channels();
  const std::size_t bytes = format_.pixel_size() / channels;
  const std::uint64_t most = bytes == 1 ? 255 : 65535;
  for (std::size_t x = 0; x < count; ++x, in += stored_.pixel_bytes) {
    std::uint32_t word = 0;
    std::memcpy(&word, in, stored_.pixel_bytes);
    for (std::size_t c = 0; c < channels; ++c, out += bytes) {
      const std::uint32_t mask = stored_.masks[c];
      const std::uint64_t code = mask != 0 ? ((word & mask) * most + mask / 2) / mask : 0;
      std::memcpy(out, &code, bytes);
    }
  }
}
