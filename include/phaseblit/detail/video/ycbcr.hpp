// What the numbers of a frame mean, as ITU-T H.273 defines them, and where its chroma lies.
#pragma once

#include "../../core/extent.hpp"
#include "frame_sides.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

struct line_map {
  double gain = 1;
  double offset = 0;

  [[nodiscard]] constexpr double operator()(double x) const { return gain * x + offset; }
  [[nodiscard]] constexpr line_map after(const line_map& first) const {
    return {gain * first.gain, (*this)(first.offset)};
  }
  [[nodiscard]] constexpr line_map inverse() const { return {1 / gain, -offset / gain}; }
};

constexpr int largest_code(const frame_format& f) { return (1 << f.bits) - 1; }

/// How far up its word a code lies.
constexpr int code_shift(const frame_format& f) {
  return f.bits > 8 && f.layout < frame_layout::planar420 ? 16 - f.bits : 0;
}

/// From luma in [0, 1], or chroma in [-1/2, 1/2], to its code.
constexpr line_map to_code(const frame_format& f, bool is_chroma) {
  const double step = 1 << (f.bits - 8);
  if (f.range == ycbcr_range::full) {
    return {static_cast<double>(largest_code(f)), is_chroma ? 128 * step : 0};
  }
  return is_chroma ? line_map{224 * step, 128 * step} : line_map{219 * step, 16 * step};
}

/// To that luma or chroma from a sample as it is decoded, for which a full byte or word is 1.
constexpr line_map from_sample(const frame_format& f, bool is_chroma) {
  return to_code(f, is_chroma)
      .inverse()
      .after({(f.bits > 8 ? 65535.0 : 255.0) / (1 << code_shift(f))});
}

using colour_rows = std::array<std::array<double, 3>, 3>;

/// The shares of red, green and blue in luma.
constexpr std::array<double, 3> luma_shares(ycbcr_matrix matrix) {
  constexpr colour_rows shares{
      {{0.299, 0.587, 0.114}, {0.2126, 0.7152, 0.0722}, {0.2627, 0.678, 0.0593}}};
  return shares[index_of(matrix)];
}

constexpr colour_rows rgb_to_ycbcr(ycbcr_matrix matrix) {
  const auto [r, g, b] = luma_shares(matrix);
  return {{{r, g, b},
           {-r / (2 - 2 * b), -g / (2 - 2 * b), 0.5},
           {0.5, -g / (2 - 2 * r), -b / (2 - 2 * r)}}};
}

constexpr colour_rows ycbcr_to_rgb(ycbcr_matrix matrix) {
  const auto [r, g, b] = luma_shares(matrix);
  return {{{1, 0, 2 - 2 * r}, {1, -b * (2 - 2 * b) / g, -r * (2 - 2 * r) / g}, {1, 2 - 2 * b, 0}}};
}

/// The pixels that share one sample of chroma, along an axis.
constexpr std::size_t pixels_sharing(const frame_format& f, std::size_t axis) {
  return 2 / frame_shape{{2, 2}, f}.chroma_size()[axis];
}

/// The samples of one plane.
struct sample_grid {
  extent size;
  /// For each axis, from a place among them to one among the pixels. A sample's centre is at a
  /// half.
  std::array<line_map, 2> to_pixels = {};
};

constexpr sample_grid chroma_grid(const frame_shape& frame) {
  sample_grid grid{frame.chroma_size()};
  const chroma_siting siting = frame.format.siting;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const bool is_on_first =
        axis == 0 ? siting != chroma_siting::centre : siting == chroma_siting::top_left;
    if (pixels_sharing(frame.format, axis) == 2) {
      grid.to_pixels[axis] = {2, is_on_first ? -0.5 : 0};
    }
  }
  return grid;
}

/// The part of `from` that `to` covers, if an image of `size` pixels shows `shown` of the source's.
constexpr window window_between(const sample_grid& from, const sample_grid& to, const extent& size,
                                const window& shown) {
  const auto along = [&](std::size_t axis, double start, double length) {
    const line_map back = from.to_pixels[axis].inverse();
    const double pixels = to_double(size[axis]);
    // The division is last, so that a whole length is exact.
    return std::array{back(start + to.to_pixels[axis].offset * length / pixels),
                      back.gain * to.to_pixels[axis].gain * to_double(to.size[axis]) * length /
                          pixels};
  };
  const auto [x, width] = along(0, shown.x, shown.width);
  const auto [y, height] = along(1, shown.y, shown.height);
  return {x, y, width, height};
}

} // namespace phaseblit::detail
