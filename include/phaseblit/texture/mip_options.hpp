// What a mip chain is to be, and the sizes of its levels.
#pragma once

#include "../blit/options.hpp"
#include "../core/extent.hpp"
#include "../image/format.hpp"

#include <bit>
#include <cstddef>
#include <optional>

namespace phaseblit {

/// How each axis shrinks from one level to the next.
enum class mip_rounding {
  /// 600, 300, 150, 75, 37: what graphics APIs expect.
  floor,
  /// 600, 300, 150, 75, 38.
  ceil,
  /// 600, 512, 256, 128.
  power_of_two,
};

/// What the slices of a view are.
enum class slice_kind {
  /// Depth, which shrinks like the other axes.
  volume,
  /// Separate textures.
  array,
  /// Square faces in the order +X, -X, +Y, -Y, +Z, -Z, oriented as in Vulkan, Direct3D and OpenGL.
  /// Each further six are another cube.
  cube,
};

/// How a vector's components are stored.
enum class vector_encoding {
  /// As `plain` if the format holds negative values, and otherwise `biased`.
  automatic,
  plain,
  /// x / 2 + 1 / 2.
  biased,
};

struct normal_map_options {
  vector_encoding encoding = vector_encoding::automatic;
  /// Alpha is perceptual roughness, to be widened by the spread of the normals under each texel.
  bool roughness_in_alpha = false;
};

/// Those that blit_options has too mean the same here.
struct mip_options {
  mip_rounding rounding = mip_rounding::floor;
  /// The alpha test's reference, in [0, 1). Each level's alpha is scaled so that the same share of
  /// its texels is above it as in the source.
  std::optional<float> alpha_coverage = std::nullopt;
  /// The most levels, the first included. 0 means all, down to one pixel.
  std::size_t max_levels = 0;
  /// Filters each level from the source, rather than from the unrounded level above.
  bool from_base = false;
  slice_kind slices = slice_kind::volume;
  /// Treats red, green and blue as a unit vector. With two channels, z is inferred. Every level is
  /// renormalised, level 0 too.
  std::optional<normal_map_options> normal_map = std::nullopt;
  /// The format of the levels: by default the source's. A compressed one gives 8 bits a channel,
  /// or 16 from BC6H and EAC.
  std::optional<format> output = std::nullopt;
  /// Mirroring keeps each level's mean, where `clamp` weighs the rim more at each level. A cube has
  /// no edges, so it ignores this.
  edge_modes edge = edge_mode::mirror;
  colour border = {};
  bool anti_ringing = false;
  std::optional<value_range> clamp = std::nullopt;
  phaseblit::swizzle swizzle = {};
  dither_mode dither = dither_mode::none;
  int threads = 1;
  simd_level simd = simd_level::best;
  allocator memory = {};
  /// Treats a source texel with NaN or infinity in any channel as missing, and filters round it.
  /// Level 0 keeps it, and a texel of another level is NaN only if all of those under it are
  /// missing. It does not apply to `minimum` and `maximum`.
  bool skip_non_finite = true;
  phaseblit::executor executor = {};
  phaseblit::progress progress = {};
  std::optional<phaseblit::colour_map> colour_map = std::nullopt;
};

/// The size of level `level` of a texture whose level 0 is `base`.
constexpr extent mip_extent(extent base, std::size_t level, const mip_options& options = {}) {
  const auto next = [&](std::size_t n) -> std::size_t {
    if (n <= 1) {
      return n;
    }
    return options.rounding == mip_rounding::power_of_two
               ? std::bit_floor(n - 1)
               : n / 2 + (options.rounding == mip_rounding::ceil ? n % 2 : 0);
  };
  for (std::size_t i = 0; i < level && i < 64; ++i) {
    base = {next(base.width), next(base.height),
            options.slices == slice_kind::volume ? next(base.depth) : base.depth};
  }
  return base;
}

/// The number of levels, the first included.
constexpr std::size_t mip_count(extent base, const mip_options& options = {}) {
  std::size_t count = 1;
  while (count != options.max_levels &&
         mip_extent(base, count, options) != mip_extent(base, count - 1, options)) {
    ++count;
  }
  return count;
}

} // namespace phaseblit
