// Derivative maps and normal maps from heights, and from each other.
#pragma once

#include "../core/status.hpp"
#include "../detail/base/linkage.hpp"
#include "../image/view.hpp"
#include "../kernel/filter.hpp"
#include "../kernel/tent.hpp"
#include "mip_options.hpp"

namespace phaseblit {

/// Which way green points. Row 0 is the top.
enum class y_axis {
  /// As in OpenGL and glTF.
  up,
  /// As in Direct3D.
  down,
};

struct slope_options {
  /// The height that a value of 1 stands for, in source pixels.
  float height_scale = 1;
  y_axis y = y_axis::up;
  /// Under `renormalise`, a slope carries on past the edge. A texture that tiles needs `repeat`.
  edge_modes edge = edge_mode::renormalise;
  /// Red is the height beyond an edge whose mode is `border`.
  colour border = {};
  vector_encoding encoding = vector_encoding::automatic;
  dither_mode dither = dither_mode::none;
  int threads = 1;
  simd_level simd = simd_level::best;
  allocator memory = {};
  phaseblit::executor executor = {};
  phaseblit::progress progress = {};
};

/// Writes the slopes of the red channel along x and y to red and green, at any size. A slope is in
/// height for each source pixel, so a ramp has the same one at every size. Slices are separate.
/// The derivative of `with` weighs the heights along the slope's axis, and `with` itself along the
/// other.
PHASEBLIT_API status height_to_derivative_map(const const_image_view& heights,
                                              const image_view& slopes, const filter& with,
                                              const slope_options& options = {});

/// As above, but writes the unit vector along (-slope x, -slope y, 1).
PHASEBLIT_API status height_to_normal_map(const const_image_view& heights,
                                          const image_view& normals, const filter& with,
                                          const slope_options& options = {});

/// With `composite(catmull_rom, tent)`.
inline status height_to_derivative_map(const const_image_view& heights, const image_view& slopes,
                                       const slope_options& options = {}) {
  return height_to_derivative_map(heights, slopes, composite(catmull_rom{}, tent{}), options);
}

/// With `composite(catmull_rom, tent)`.
inline status height_to_normal_map(const const_image_view& heights, const image_view& normals,
                                   const slope_options& options = {}) {
  return height_to_normal_map(heights, normals, composite(catmull_rom{}, tent{}), options);
}

/// Writes (-x / z, -y / z) of each normal, times `height_scale`, into an image of the same size.
/// Green keeps its direction, and z counts as at least 1/1024. The options about filtering do not
/// apply.
PHASEBLIT_API status normal_to_derivative_map(const const_image_view& normals,
                                              const image_view& slopes,
                                              const slope_options& options = {});

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/texture/slopes_impl.hpp"
#endif
