// Environment maps, and what a physically based renderer needs of them.
//
// In every layout +Y is up. Results do not depend on the threads. A texel with NaN or infinity
// counts as the mean of those round it.
#pragma once

#include "../detail/base/linkage.hpp"
#include "../image/image.hpp"
#include "owned_texture.hpp"

#include <array>
#include <cstddef>
#include <optional>

namespace phaseblit {

enum class environment_layout {
  /// Twice as wide as high. The top row is +Y. The middle is +X, and +Z is a quarter to its right.
  equirectangular,
  /// Six square slices, as for slice_kind::cube.
  cube,
  /// Square. The middle is +Y and the corners are -Y. +X is to the right, and +Z is down.
  octahedral,
};

/// A source, of up to four channels.
struct environment_view {
  const_image_view pixels;
  environment_layout layout = environment_layout::equirectangular;
};

/// Each is as in blit_options.
struct environment_options {
  phaseblit::swizzle swizzle = {};
  dither_mode dither = dither_mode::none;
  int threads = 1;
  simd_level simd = simd_level::best;
  allocator memory = {};
  phaseblit::executor executor = {};
  phaseblit::progress progress = {};
};

/// Each output is the mean of the light round it, by solid angle, under a tent that reaches the
/// next outputs. So the total light is kept. On failure the destination is untouched.
PHASEBLIT_API status resample_environment(const environment_view& source,
                                          const image_view& destination, environment_layout layout,
                                          const environment_options& options = {});

/// The cube that `prefilter_environment` makes.
struct prefiltered_shape {
  /// The side of level 0.
  std::size_t size = 256;
  /// The first included. 0 means down to a side of 8.
  std::size_t levels = 0;
  phaseblit::format format = {sample_type::f16, channel_order::rgba};
};

/// A cube whose level i of n is the source as GGX reflects it along the normal, at a perceptual
/// roughness of i / (n - 1). Level 0 is the source, resampled.
PHASEBLIT_API result<owned_texture> prefilter_environment(const environment_view& source,
                                                          const prefiltered_shape& shape = {},
                                                          const environment_options& options = {});

/// Fills a cube with the irradiance over pi, which is the radiance of a white matte surface.
PHASEBLIT_API status make_irradiance(const environment_view& source, const image_view& cube,
                                     const environment_options& options = {});

/// The irradiance over pi, in the real spherical harmonics of degrees 0 to 2. They are orthonormal,
/// and in order they are positive multiples of 1, y, z, x, xy, yz, 3z^2 - 1, xz and x^2 - y^2.
struct spherical_harmonics {
  /// Red, green and blue.
  std::array<std::array<float, 3>, 9> coefficients{};

  /// For a surface whose normal is the unit vector (x, y, z).
  [[nodiscard]] PHASEBLIT_API colour at(double x, double y, double z) const;
};

/// Of the options, only `swizzle`, `simd` and `memory` apply.
PHASEBLIT_API result<spherical_harmonics> make_harmonics(const environment_view& source,
                                                         const environment_options& options = {});

/// The six faces of a cross that is four faces wide and three high, or three wide and four high.
/// The middle row starts with -X, +Z and +X, and +Y and -Y lie above and below +Z. Then -Z ends
/// that row, or hangs upside down below -Y.
PHASEBLIT_API result<image> cube_from_cross(const const_image_view& cross,
                                            const allocator& memory = {});

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/environment/environment_impl.hpp"
#endif
