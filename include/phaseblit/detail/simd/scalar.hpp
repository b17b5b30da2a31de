// The scalar level: a layer of one lane, for the colour arithmetic that every level shares, and
// plain loops for all that the others do by moving lanes about.
#pragma once

#include "loops/prelude.hpp"

// Beside the vector layers of x86 this one hardly ever runs, so it is worth less time to compile.
#if PHASEBLIT_HAS_SSE4 && defined(PHASEBLIT_IDLE_PASSES)
#pragma GCC push_options
PHASEBLIT_SKIP_IDLE_PASSES
#endif

namespace phaseblit::detail::scalar {

inline constexpr simd_level level = simd_level::scalar;
inline constexpr std::size_t lanes = 1;
inline constexpr bool has_fma = false;

struct floats {
  float v;
};
struct ints {
  std::uint32_t v;
};
using mask = bool;

template <std::semiregular Value>
Value read(const std::byte* from, std::size_t index = 0) {
  Value value;
  std::memcpy(&value, from + index * sizeof value, sizeof value);
  return value;
}

template <std::semiregular Value>
void write(std::byte* to, std::size_t index, Value value) {
  std::memcpy(to + index * sizeof value, &value, sizeof value);
}

inline ints load(const std::byte* from) { return read<ints>(from); }
inline ints load_cell(const std::byte* from) { return load(from); }
inline void store(std::byte* to, ints a) { write(to, 0, a); }
inline void store_cell(std::byte* to, ints a) { store(to, a); }

inline floats opaque(floats a) {
  PHASEBLIT_OPAQUE(a.v);
  return a;
}
inline floats splat(float x) { return {x}; }
inline floats operator+(floats a, floats b) { return {a.v + b.v}; }
inline floats operator-(floats a, floats b) { return {a.v - b.v}; }
inline floats operator*(floats a, floats b) { return opaque({a.v * b.v}); }
inline floats operator/(floats a, floats b) { return {a.v / b.v}; }
inline floats multiply_add(floats a, floats b, floats c) { return a * b + c; }
inline floats square_root(floats a) { return {std::sqrt(a.v)}; }
inline mask operator<(floats a, floats b) { return a.v < b.v; }
inline bool any_lane(mask m) { return m; }
inline floats select(mask m, floats a, floats b) { return m ? a : b; }
inline floats smaller(floats a, floats b) { return select(a < b, a, b); }
inline floats larger(floats a, floats b) { return select(b < a, a, b); }

inline floats as_floats(ints a) { return {bits_as<float>(a.v)}; }
inline ints as_ints(floats a) { return {bits_as<std::uint32_t>(a.v)}; }
inline floats to_floats(ints a) { return {static_cast<float>(static_cast<std::int32_t>(a.v))}; }
inline ints truncate(floats a) {
  return {static_cast<std::uint32_t>(static_cast<std::int32_t>(a.v))};
}

inline ints splat_bits(std::uint32_t x) { return {x}; }
inline ints operator+(ints a, ints b) { return {a.v + b.v}; }
inline ints operator-(ints a, ints b) { return {a.v - b.v}; }
inline ints operator&(ints a, ints b) { return {a.v & b.v}; }
inline ints operator^(ints a, ints b) { return {a.v ^ b.v}; }
inline ints operator|(ints a, ints b) { return {a.v | b.v}; }
inline ints operator<<(ints a, int by) { return {a.v << by}; }
inline ints operator>>(ints a, int by) {
  return {static_cast<std::uint32_t>(static_cast<std::int32_t>(a.v) >> by)};
}

#include "loops/colour.inl"

#include "loops/plain_planes.inl"

#include "loops/curve.inl"
#include "loops/fields.inl"
#include "loops/lobes.inl"
#include "loops/normals.inl"
#include "loops/recursive.inl"
#include "loops/ringing.inl"
#include "loops/splat.inl"

#include "loops/flows.inl"
#include "loops/plain_boxes.inl"
#include "loops/plain_footprints.inl"
#include "loops/plain_passes.inl"
#include "loops/plain_samples.inl"

inline constexpr byte_range_loops byte_ranges;
inline constexpr plane_mover move_planes = nullptr;

#include "loops/table.inl"
#include "loops/weighed_flows.inl"

inline constexpr alpha_loops alpha_table;
inline constexpr row_loops row_table;

} // namespace phaseblit::detail::scalar

#if PHASEBLIT_HAS_SSE4 && defined(PHASEBLIT_IDLE_PASSES)
#pragma GCC pop_options
#endif
