// Dual numbers: a formula evaluated on one yields its analytic derivative beside its value.
#pragma once

#include <cmath>
#include <concepts>
#include <type_traits>

namespace phaseblit::detail {

struct dual {
  double value = 0;
  double slope = 0;

  constexpr dual(double at, double rate = 0) : value(at), slope(rate) {}

  friend constexpr dual operator-(dual a) { return {-a.value, -a.slope}; }
  friend constexpr dual operator+(dual a, dual b) { return {a.value + b.value, a.slope + b.slope}; }
  friend constexpr dual operator-(dual a, dual b) { return {a.value - b.value, a.slope - b.slope}; }
  friend constexpr dual operator*(dual a, dual b) {
    return {a.value * b.value, a.slope * b.value + a.value * b.slope};
  }
  friend constexpr dual operator/(dual a, dual b) {
    return {a.value / b.value, (a.slope - a.value / b.value * b.slope) / b.value};
  }
  friend constexpr bool operator<(dual a, dual b) { return a.value < b.value; }
};

/// What a built-in kernel's formula is written over.
template <class T>
concept real = std::same_as<T, double> || std::same_as<T, dual>;

/// The type that a kernel computes in for an argument of type T: double for any plain number.
template <class T>
using real_for = std::conditional_t<std::same_as<T, dual>, dual, double>;

template <class T>
concept number = std::convertible_to<T, real_for<T>>;

constexpr double value_part(double x) { return x; }
constexpr double value_part(dual x) { return x.value; }

inline double sin(double x) { return std::sin(x); }
inline double cos(double x) { return std::cos(x); }
inline double exp(double x) { return std::exp(x); }
constexpr double abs(double x) { return x < 0 ? -x : x; }

inline dual sin(dual x) { return {std::sin(x.value), x.slope * std::cos(x.value)}; }
inline dual cos(dual x) { return {std::cos(x.value), -x.slope * std::sin(x.value)}; }
inline dual exp(dual x) { return {std::exp(x.value), x.slope * std::exp(x.value)}; }
/// The slope at the corner is the mean of its two sides.
constexpr dual abs(dual x) { return x.value < 0 ? -x : (x.value > 0 ? x : dual{0}); }

} // namespace phaseblit::detail
