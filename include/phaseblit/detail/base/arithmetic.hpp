// Integer helpers for sizes and positions.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace phaseblit::detail {

/// A position along an axis. It may lie outside the image, where the edge mode applies.
using position = std::ptrdiff_t;

constexpr position to_position(std::size_t value) { return static_cast<position>(value); }
constexpr std::size_t to_size(position value) { return static_cast<std::size_t>(value); }
template <std::integral Whole>
constexpr double to_double(Whole value) {
  return static_cast<double>(value);
}

/// For a table that has an entry for each enumerator.
template <class Enum>
requires std::is_enum_v<Enum>
constexpr std::size_t index_of(Enum value) { return static_cast<std::size_t>(value); }

constexpr std::size_t divide_up(std::size_t value, std::size_t divisor) {
  return (value + divisor - 1) / divisor;
}

constexpr std::size_t round_up(std::size_t value, std::size_t multiple) {
  return divide_up(value, multiple) * multiple;
}

/// The remainder in [0, period), for negative values too.
constexpr position wrap(position value, position period) {
  const position remainder = value % period;
  return remainder < 0 ? remainder + period : remainder;
}

/// The product, or SIZE_MAX where it overflows, which no allocation or limit accepts.
constexpr std::size_t saturating_product(std::size_t a, std::size_t b) {
  return b != 0 && a > SIZE_MAX / b ? SIZE_MAX : a * b;
}

constexpr std::size_t saturating_sum(std::size_t a, std::size_t b) {
  return a > SIZE_MAX - b ? SIZE_MAX : a + b;
}

} // namespace phaseblit::detail
