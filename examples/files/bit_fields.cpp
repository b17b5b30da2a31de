#include "bit_fields.hpp"

#include "pixel_formats.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace {

/// And the code that stands for 1 in it.
std::pair<pb::sample_type, double> sample_for(int bits, bool is_signed) {
  using enum pb::sample_type;
  if (bits > 16) {
    return {f32, 1};
  }
  if (is_signed) {
    return {snorm16, 32767};
  }
  return {bits > 8 ? u16 : u8, bits > 8 ? 65535 : 255};
}

} // namespace

bit_fields::bit_fields(const layout& stored) : pixel_bytes_(stored.pixel_bytes) {
  const auto& masks = stored.masks;
  std::size_t count = 0;
  int widest = 0;
  for (std::size_t c = 0; c < 4; ++c) {
    if ((stored.is_gray && (c == 1 || c == 2)) || (c == 3 && masks[c] == 0)) {
      continue;
    }
    field& each = fields_[count++];
    each = {masks[c] != 0 ? std::countr_zero(masks[c]) : 0, std::popcount(masks[c]),
            c < stored.signed_channels && masks[c] != 0};
    if (std::countr_one(masks[c] >> each.shift) != each.bits || pixel_bytes_ == 0 ||
        pixel_bytes_ > 4 || each.shift + each.bits > 8 * static_cast<int>(pixel_bytes_)) {
      throw std::runtime_error{"the file is damaged: its channel masks are not valid"};
    }
    widest = std::max(widest, each.bits);
  }
  const auto [sample, one] = sample_for(widest, stored.signed_channels != 0);
  format_ = colour_format(sample, count);
  for (field& each : fields_) {
    const std::uint64_t most = (std::uint64_t{1} << (each.bits - (each.is_signed ? 1 : 0))) - 1;
    each.scale = one / static_cast<double>(std::max<std::uint64_t>(most, 1));
  }
}

bool bit_fields::has_only_bytes() const {
  return std::all_of(fields_.begin(), fields_.end(),
                     [](const field& each) { return each.bits == 0 || each.bits == 8; });
}

template <class Sample>
requires std::is_arithmetic_v<Sample>
void bit_fields::unpack_as(const unsigned char* in, std::size_t count, unsigned char* out) const {
  const std::span used{fields_.data(), format_.channels()};
  for (std::size_t x = 0; x < count; ++x, in += pixel_bytes_) {
    std::int64_t word = 0;
    for (std::size_t i = 0; i < pixel_bytes_; ++i) {
      word |= std::int64_t{in[i]} << (8 * i);
    }
    for (const field& each : used) {
      const std::int64_t codes = std::int64_t{1} << each.bits;
      std::int64_t code = word >> each.shift & (codes - 1);
      if (each.is_signed && code >= codes / 2) {
        code = std::max(code - codes, 1 - codes / 2); // The lowest two codes both mean -1.
      }
      const double rounding = std::is_integral_v<Sample> ? (code < 0 ? -0.5 : 0.5) : 0;
      const auto sample = static_cast<Sample>(static_cast<double>(code) * each.scale + rounding);
      std::memcpy(out, &sample, sizeof sample);
      out += sizeof sample;
    }
  }
}

void bit_fields::unpack(const unsigned char* in, std::size_t count, unsigned char* out) const {
  switch (format_.sample) {
  case pb::sample_type::u8: return unpack_as<std::uint8_t>(in, count, out);
  case pb::sample_type::u16: return unpack_as<std::uint16_t>(in, count, out);
  case pb::sample_type::snorm16: return unpack_as<std::int16_t>(in, count, out);
  default: return unpack_as<float>(in, count, out);
  }
}
