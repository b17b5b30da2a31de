// What BC6H and BC7 share. The Khronos Data Format Specification calls them BPTC.
//
// A partition puts each of a block's pixels in one of up to three subsets. A subset has two
// endpoints, and each of its pixels has an index that picks a blend of them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

/// The 128 bits of a block, taken or given from the lowest up.
class block_bits {
public:
  block_bits() = default;
  explicit block_bits(const std::byte* block) { std::memcpy(words_.data(), block, sizeof words_); }

  /// Up to 32 bits.
  unsigned take(unsigned count) {
    const auto bits = static_cast<unsigned>(words_[0] & ((std::uint64_t{1} << count) - 1));
    words_ = {words_[0] >> count | words_[1] << 1 << (63 - count), words_[1] >> count};
    return bits;
  }

  /// It is whole once 128 bits have been put.
  void put(unsigned bits, unsigned count) {
    words_ = {words_[0] >> count | words_[1] << 1 << (63 - count),
              words_[1] >> count | std::uint64_t{bits} << 1 << (63 - count)};
  }

  void store(std::byte* block) const { std::memcpy(block, words_.data(), sizeof words_); }

private:
  std::array<std::uint64_t, 2> words_{};
};

/// One bit for each pixel, row by row: set for the second subset.
inline constexpr std::array<std::uint16_t, 64> two_subsets{
    0xcccc, 0x8888, 0xeeee, 0xecc8, 0xc880, 0xfeec, 0xfec8, 0xec80, 0xc800, 0xffec, 0xfe80,
    0xe800, 0xffe8, 0xff00, 0xfff0, 0xf000, 0xf710, 0x008e, 0x7100, 0x08ce, 0x008c, 0x7310,
    0x3100, 0x8cce, 0x088c, 0x3110, 0x6666, 0x366c, 0x17e8, 0x0ff0, 0x718e, 0x399c, 0xaaaa,
    0xf0f0, 0x5a5a, 0x33cc, 0x3c3c, 0x55aa, 0x9696, 0xa55a, 0x73ce, 0x13c8, 0x324c, 0x3bdc,
    0x6996, 0xc33c, 0x9966, 0x0660, 0x0272, 0x04e4, 0x4e40, 0x2720, 0xc936, 0x936c, 0x39c6,
    0x639c, 0x9336, 0x9cc6, 0x817e, 0xe718, 0xccf0, 0x0fcc, 0x7744, 0xee22};

/// Two bits for each pixel.
inline constexpr std::array<std::uint32_t, 64> three_subsets{
    0xaa685050, 0x6a5a5040, 0x5a5a4200, 0x5450a0a8, 0xa5a50000, 0xa0a05050, 0x5555a0a0, 0x5a5a5050,
    0xaa550000, 0xaa555500, 0xaaaa5500, 0x90909090, 0x94949494, 0xa4a4a4a4, 0xa9a59450, 0x2a0a4250,
    0xa5945040, 0x0a425054, 0xa5a5a500, 0x55a0a0a0, 0xa8a85454, 0x6a6a4040, 0xa4a45000, 0x1a1a0500,
    0x0050a4a4, 0xaaa59090, 0x14696914, 0x69691400, 0xa08585a0, 0xaa821414, 0x50a4a450, 0x6a5a0200,
    0xa9a58000, 0x5090a0a8, 0xa8a09050, 0x24242424, 0x00aa5500, 0x24924924, 0x24499224, 0x50a50a50,
    0x500aa550, 0xaaaa4444, 0x66660000, 0xa5a0a5a0, 0x50a050a0, 0x69286928, 0x44aaaa44, 0x66666600,
    0xaa444444, 0x54a854a8, 0x95809580, 0x96969600, 0xa85454a8, 0x80959580, 0xaa141414, 0x96960000,
    0xaaaa1414, 0xa05050a0, 0xa0a5a5a0, 0x96000000, 0x40804080, 0xa9a8a9a8, 0xaaaaaa44, 0x2a4a5254};

struct block_partition {
  unsigned subsets = 1;
  unsigned number = 0;

  [[nodiscard]] constexpr unsigned subset_of(unsigned pixel) const {
    if (subsets == 3) {
      return three_subsets[number] >> (2 * pixel) & 3;
    }
    return subsets == 2 ? unsigned{two_subsets[number]} >> pixel & 1 : 0;
  }

  /// The pixel of a subset whose index is stored without its top bit, which is 0.
  [[nodiscard]] constexpr unsigned anchor(unsigned subset) const {
    // A hexadecimal digit for each partition.
    constexpr std::array<const char*, 3> anchors{
        "fffffffffffffffff282288f28228822ff6828ff28222ff66268ff22fffff22f",
        "33ff83ff88666533338f336a588685ff8f356a8ff3f5ffff3f55585a5a8dfc33",
        "f883ff38fffffff8f8f3f8f83f6affa8f3faa89a6f8f3668f3ffffffffff3ff8"};
    const char digit = subset == 0 ? '0' : anchors[subsets + subset - 3][number];
    return static_cast<unsigned>(digit <= '9' ? digit - '0' : digit - 'a' + 10);
  }

  /// One bit for each pixel.
  [[nodiscard]] constexpr unsigned anchors() const {
    return 1U | 1U << anchor(subsets / 2) | 1U << anchor(subsets - 1);
  }
};

using block_indices = std::array<std::uint8_t, 16>;

inline block_indices take_indices(block_bits& bits, unsigned width, unsigned anchors) {
  block_indices indices{};
  for (unsigned i = 0; i < 16; ++i) {
    indices[i] = static_cast<std::uint8_t>(bits.take(width - (anchors >> i & 1)));
  }
  return indices;
}

/// The blend that an index of `width` bits picks. Its weight is the nearest sixty-fourth.
constexpr int blend_ends(int first, int second, unsigned index, unsigned width) {
  constexpr std::array<unsigned, 5> steps{0, 0, 5461, 2341, 1092}; // 64 * 256 over the top index.
  const auto weight = static_cast<int>((index * steps[width] + 128) >> 8);
  return (first * (64 - weight) + second * weight + 32) >> 6;
}

} // namespace phaseblit::detail
