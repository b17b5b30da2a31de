// The vector layer in plain C++. It says what each operation means, except the few that only the
// vector passes use, which sse4.hpp explains. A vector is made of 16-byte cells, and this one is a
// single cell.
#pragma once

#include "loops/prelude.hpp"

namespace phaseblit::detail::scalar {

inline constexpr simd_level level = simd_level::scalar;
inline constexpr std::size_t lanes = 4;
inline constexpr bool has_fma = false;

struct floats {
  std::array<float, lanes> v;
};
struct ints {
  std::array<std::uint32_t, lanes> v;
};
using mask = std::array<bool, lanes>;

template <class Element>
using elements = std::array<Element, 16 / sizeof(Element)>;

template <class Element>
elements<Element> split(ints a) {
  return std::bit_cast<elements<Element>>(a.v);
}

/// The vector whose element i, of type Element, is f(i).
template <class Element, class Vector = ints, std::invocable<std::size_t> F>
Vector generate(const F& f) {
  elements<Element> made;
  for (std::size_t i = 0; i < made.size(); ++i) {
    made[i] = static_cast<Element>(+f(i));
  }
  return std::bit_cast<Vector>(made);
}

/// Each result is rounded on its own: never fused with the next operation.
template <std::invocable<std::size_t> F>
floats each_float(const F& f) {
  return generate<float, floats>([&](std::size_t i) {
    float rounded = f(i);
    PHASEBLIT_OPAQUE(rounded);
    return rounded;
  });
}

// Memory. Nothing needs alignment.

inline ints load(const std::byte* from) {
  ints a;
  std::memcpy(&a, from, sizeof a);
  return a;
}
inline void store(std::byte* to, ints a) { std::memcpy(to, &a, sizeof a); }
/// The same 16 bytes in every cell.
inline ints load_cell(const void* from) { return load(static_cast<const std::byte*>(from)); }
inline void store_cell(std::byte* to, ints a) { store(to, a); }
/// As many values of type From as fit a vector when widened to To.
template <std::integral From, std::integral To = std::int32_t>
ints load_widened(const std::byte* from) {
  std::array<From, 16 / sizeof(To)> narrow;
  std::memcpy(narrow.data(), from, sizeof narrow);
  return generate<To>([&](std::size_t i) { return narrow[i]; });
}

PHASEBLIT_NOINLINE inline floats load_halves(const std::byte* from) {
  const ints bits = load_widened<std::uint16_t>(from);
  return each_float(
      [&](std::size_t i) { return from_half(static_cast<std::uint16_t>(bits.v[i])); });
}
PHASEBLIT_NOINLINE inline void store_halves(std::byte* to, floats a) {
  const std::array halves{to_half(a.v[0]), to_half(a.v[1]), to_half(a.v[2]), to_half(a.v[3])};
  std::memcpy(to, halves.data(), sizeof halves);
}

// Floats.

inline floats splat(float x) { return {{x, x, x, x}}; }
inline floats operator+(floats a, floats b) {
  return generate<float, floats>([&](std::size_t i) { return a.v[i] + b.v[i]; });
}
inline floats operator-(floats a, floats b) {
  return generate<float, floats>([&](std::size_t i) { return a.v[i] - b.v[i]; });
}
inline floats operator*(floats a, floats b) {
  return each_float([&](std::size_t i) { return a.v[i] * b.v[i]; });
}
inline floats operator/(floats a, floats b) {
  return each_float([&](std::size_t i) { return a.v[i] / b.v[i]; });
}
/// a * b + c, fused where `has_fma`.
inline floats multiply_add(floats a, floats b, floats c) { return a * b + c; }
/// Keeps the optimiser from simplifying across this value.
inline floats opaque(floats a) {
  return each_float([&](std::size_t i) { return a.v[i]; });
}
inline floats square_root(floats a) {
  return each_float([&](std::size_t i) { return std::sqrt(a.v[i]); });
}
inline mask operator<(floats a, floats b) {
  return {a.v[0] < b.v[0], a.v[1] < b.v[1], a.v[2] < b.v[2], a.v[3] < b.v[3]};
}
inline floats select(mask m, floats a, floats b) {
  return generate<float, floats>([&](std::size_t i) { return m[i] ? a.v[i] : b.v[i]; });
}
/// Both give `b` if either is NaN.
inline floats smaller(floats a, floats b) { return select(a < b, a, b); }
inline floats larger(floats a, floats b) { return select(b < a, a, b); }

// Between floats and integers.

inline floats as_floats(ints a) { return std::bit_cast<floats>(a); }
inline ints as_ints(floats a) { return std::bit_cast<ints>(a); }
inline floats to_floats(ints a) {
  return generate<float, floats>([&](std::size_t i) { return static_cast<std::int32_t>(a.v[i]); });
}
/// Toward zero. The value must fit.
inline ints truncate(floats a) {
  return generate<std::int32_t>([&](std::size_t i) { return a.v[i]; });
}

// Integers. Sums wrap.

inline ints splat_bits(std::uint32_t x) { return {{x, x, x, x}}; }
inline ints operator+(ints a, ints b) {
  return generate<std::uint32_t>([&](std::size_t i) { return a.v[i] + b.v[i]; });
}
inline ints operator-(ints a, ints b) {
  return generate<std::uint32_t>([&](std::size_t i) { return a.v[i] - b.v[i]; });
}
inline ints operator&(ints a, ints b) {
  return generate<std::uint32_t>([&](std::size_t i) { return a.v[i] & b.v[i]; });
}
inline ints operator|(ints a, ints b) {
  return generate<std::uint32_t>([&](std::size_t i) { return a.v[i] | b.v[i]; });
}
inline ints operator^(ints a, ints b) {
  return generate<std::uint32_t>([&](std::size_t i) { return a.v[i] ^ b.v[i]; });
}
inline ints operator<<(ints a, int by) {
  return generate<std::uint32_t>([&](std::size_t i) { return a.v[i] << by; });
}
/// Keeps the sign.
inline ints operator>>(ints a, int by) {
  return generate<std::int32_t>(
      [&](std::size_t i) { return static_cast<std::int32_t>(a.v[i]) >> by; });
}

// Moves within each cell.

/// Alternates the elements of the low (Half = 0) or high halves of `a` and `b`.
template <std::unsigned_integral Element, std::size_t Half>
PHASEBLIT_NOINLINE ints interleave(ints a, ints b) {
  const std::array both{split<Element>(a), split<Element>(b)};
  return generate<Element>(
      [&](std::size_t i) { return both[i % 2][(Half * both[0].size() + i) / 2]; });
}

/// Byte i is byte pattern[i] of the cell, or 0 where that is 0x80.
PHASEBLIT_NOINLINE inline ints shuffle(ints a, ints pattern) {
  const auto from = split<std::uint8_t>(a);
  const auto index = split<std::uint8_t>(pattern);
  return generate<std::uint8_t>([&](std::size_t i) { return index[i] < 16 ? from[index[i]] : 0; });
}

/// The signed elements of `a` and then of `b`, saturated to half their width.
template <std::signed_integral Narrow>
PHASEBLIT_NOINLINE ints pack(ints a, ints b) {
  using wide = std::conditional_t<sizeof(Narrow) == 1, std::int16_t, std::int32_t>;
  constexpr wide most = (1 << (8 * sizeof(Narrow) - 1)) - 1;
  const auto both = std::bit_cast<std::array<wide, 32 / sizeof(wide)>>(std::array{a, b});
  return generate<Narrow>(
      [&](std::size_t i) { return both[i] > most ? most : (both[i] < ~most ? ~most : both[i]); });
}

// Moves between cells.

/// Reorders the result of `pack` so that all of `a` comes before all of `b`.
inline ints unzip_cells(ints packed) { return packed; }
/// Deals the words out to the cells in turn, and collects them again.
inline ints deal_words(ints a) { return a; }
inline ints collect_words(ints a) { return a; }
/// The table's entries for one block of bytes.
PHASEBLIT_NOINLINE inline std::array<floats, 4> look_up(const byte_table& table,
                                                        const std::byte* from) {
  std::array<floats, 4> found;
  for (std::size_t i = 0; i < 4 * lanes; ++i) {
    found[i / lanes].v[i % lanes] = table.values[std::to_integer<std::size_t>(from[i])];
  }
  return found;
}

// Unrolled and inlined throughout, this fallback would take longer to compile than all the other
// layers.
#pragma push_macro("PHASEBLIT_UNROLL")
#pragma push_macro("PHASEBLIT_INLINE")
#undef PHASEBLIT_UNROLL
#undef PHASEBLIT_INLINE
#define PHASEBLIT_UNROLL
#define PHASEBLIT_INLINE inline
#include "loops/common.inl"

#include "loops/plain_passes.inl"

#include "loops/table.inl"
#pragma pop_macro("PHASEBLIT_INLINE")
#pragma pop_macro("PHASEBLIT_UNROLL")

} // namespace phaseblit::detail::scalar
