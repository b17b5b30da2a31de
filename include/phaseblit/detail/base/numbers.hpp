// Floating-point helpers that survive a user's -ffast-math.
#pragma once

#include "../../core/extent.hpp"
#include "bits.hpp"

#include <cstddef>
#include <cstdint>
#include <numbers>

namespace phaseblit::detail {

inline constexpr double pi = std::numbers::pi;

constexpr bool is_finite(double x) { return (bits_as<std::uint64_t>(x) >> 52 & 0x7ff) != 0x7ff; }

constexpr bool is_finite(float x) { return (bits_as<std::uint32_t>(x) >> 23 & 0xff) != 0xff; }

/// Rounded once, where -ffast-math would multiply by a rounded reciprocal.
inline double exact_quotient(double dividend, double divisor) {
  const volatile double unknown = divisor;
  return dividend / unknown;
}

/// False for NaN.
constexpr bool is_within(double x, double low, double high) {
  return is_finite(x) && x >= low && x <= high;
}

constexpr bool is_finite(point p) { return is_finite(p.x) && is_finite(p.y); }

/// By way of a signed integer, which x86 converts in one instruction.
constexpr double centre_of(std::size_t pixel) {
  return static_cast<double>(static_cast<std::ptrdiff_t>(pixel)) + 0.5;
}

} // namespace phaseblit::detail
