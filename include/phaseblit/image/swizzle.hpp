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

} // namespace phaseblit
