#include "noise.hpp"

#include <algorithm>
#include <cstring>
#include <random>

pb::image make_noise(pb::extent size, pb::format format) {
  pb::image made = expect(pb::make_image(size, format));
  const std::span<std::byte> bytes = made.bytes();
  std::mt19937_64 random{1}; // NOLINT(cert-msc32-c, cert-msc51-cpp): the same input on every run.
  for (std::size_t at = 0; at < bytes.size(); at += 8) {
    // Floats get random mantissas in [1/2, 1).
    std::uint64_t bits = random();
    if (format.sample == pb::sample_type::f32) {
      bits = (bits & 0x007fffff007fffff) | 0x3f0000003f000000;
    } else if (format.sample == pb::sample_type::f16) {
      bits = (bits & 0x03ff03ff03ff03ff) | 0x3800380038003800;
    }
    std::memcpy(&bytes[at], &bits, std::min<std::size_t>(8, bytes.size() - at));
  }
  return made;
}
