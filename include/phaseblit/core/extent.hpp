// Sizes and rectangles, in pixels.
#pragma once

#include <concepts>
#include <cstddef>

namespace phaseblit {

/// The most pixels along one axis. Below it, every sample position is exact in a double.
inline constexpr std::size_t max_extent = std::size_t{1} << 26;

/// The size of a 1D, 2D or 3D image. Any integer type will do; a negative one is refused on use.
struct extent {
  std::size_t width = 0;
  std::size_t height = 1;
  std::size_t depth = 1;

  constexpr extent() = default;
  template <std::integral Width, std::integral Height = int, std::integral Depth = int>
  constexpr extent(Width w, Height h = 1, Depth d = 1)
      : width(static_cast<std::size_t>(w)), height(static_cast<std::size_t>(h)),
        depth(static_cast<std::size_t>(d)) {}

  /// Axis 0 is x, 1 is y and 2 is z.
  constexpr std::size_t operator[](std::size_t axis) const {
    return axis == 0 ? width : (axis == 1 ? height : depth);
  }
  friend constexpr bool operator==(const extent&, const extent&) = default;
};

/// Whole pixels [x, x + width) by [y, y + height), in every slice.
struct rect {
  std::size_t x = 0;
  std::size_t y = 0;
  std::size_t width = 0;
  std::size_t height = 0;

  constexpr rect() = default;
  template <std::integral Left, std::integral Top, std::integral Width, std::integral Height>
  constexpr rect(Left left, Top top, Width w, Height h)
      : x(static_cast<std::size_t>(left)), y(static_cast<std::size_t>(top)),
        width(static_cast<std::size_t>(w)), height(static_cast<std::size_t>(h)) {}

  [[nodiscard]] constexpr bool fits_in(const extent& size) const {
    return x <= size.width && width <= size.width - x && y <= size.height &&
           height <= size.height - y;
  }
};

/// Whole rows [first, first + count).
struct row_range {
  std::size_t first = 0;
  std::size_t count = 0;
};

/// A rectangle with fractional edges. Pixel i covers [i, i + 1).
struct window {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;
};

/// In pixels: pixel (i, j) covers [i, i + 1) by [j, j + 1), and y grows downward.
struct point {
  double x = 0;
  double y = 0;
};

} // namespace phaseblit
