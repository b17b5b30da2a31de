#pragma once

namespace phaseblit {

/// A channel of the source, or a constant.
enum class channel { r, g, b, a, zero, one };

/// Where each channel of the destination comes from. It applies once, after filtering. A colour
/// that the source lacks reads as 0, and a missing alpha as 1.
struct swizzle {
  channel r = channel::r;
  channel g = channel::g;
  channel b = channel::b;
  channel a = channel::a;

  friend constexpr bool operator==(const swizzle&, const swizzle&) = default;
};

namespace detail {

constexpr bool is_valid(const swizzle& s) {
  const auto known = [](channel c) { return c >= channel::r && c <= channel::one; };
  return known(s.r) && known(s.g) && known(s.b) && known(s.a);
}

/// The source's letter for the destination's `letter`, or '0' or '1'.
constexpr char pick(const swizzle& s, char letter) {
  const channel chosen = letter == 'r' ? s.r : (letter == 'g' ? s.g : (letter == 'b' ? s.b : s.a));
  return "rgba01"[static_cast<int>(chosen)];
}

} // namespace detail
} // namespace phaseblit
