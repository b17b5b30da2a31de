// Rows of bytes, a fixed distance apart.
#pragma once

#include "../base/arithmetic.hpp"
#include "../base/assertions.hpp"

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace phaseblit::detail {

template <class Byte>
requires std::same_as<std::remove_const_t<Byte>, std::byte>
struct basic_tile {
  Byte* data = nullptr;
  position pitch = 0;

  [[nodiscard]] Byte* row(std::size_t y) const { return data + to_position(y) * pitch; }
  /// The tile that starts `bytes` along row `y`.
  [[nodiscard]] basic_tile from(std::size_t bytes, std::size_t y = 0) const {
    return {row(y) + bytes, pitch};
  }
  operator basic_tile<const std::byte>() const { return {data, pitch}; }
};

using tile = basic_tile<std::byte>;
using const_tile = basic_tile<const std::byte>;

/// A row of a tile of scratch, which is aligned for floats.
inline float* floats_in(tile pixels, std::size_t y) {
  PHASEBLIT_ASSERT(reinterpret_cast<std::uintptr_t>(pixels.row(y)) % alignof(float) == 0);
  return reinterpret_cast<float*>(pixels.row(y));
}
inline const float* floats_in(const_tile pixels, std::size_t y) {
  PHASEBLIT_ASSERT(reinterpret_cast<std::uintptr_t>(pixels.row(y)) % alignof(float) == 0);
  return reinterpret_cast<const float*>(pixels.row(y));
}

} // namespace phaseblit::detail
