// The steps that turn an artist's images into the textures of a material.
#pragma once

#include "../detail/base/linkage.hpp"
#include "../kernel/kaiser.hpp"
#include "mipmaps.hpp"
#include "owned_texture.hpp"

#include <array>
#include <span>

namespace phaseblit {

/// Gives each texel whose alpha is 0 the colour of the nearest visible ones, so that bilinear
/// sampling and block compression show no rim. No other texel changes, and no alpha. The image has
/// alpha that is not premultiplied, and each slice is filled on its own. Colour crosses an edge
/// that repeats. On failure the image is untouched.
PHASEBLIT_API status bleed_colour(const image_view& pixels, edge_modes edge = edge_mode::clamp,
                                  const allocator& memory = {});

/// One channel of an image, or else a constant.
struct packed_channel {
  /// Empty for a constant.
  const_image_view image = {};
  channel which = channel::r;
  float constant = 0;
};

/// Fills red, green, blue and alpha from four sources, which are data: no curve is applied, and
/// alpha weighs nothing. A source of another size than the destination is resampled. Of the
/// options, `source` and `swizzle` do not apply. On failure the destination is untouched.
PHASEBLIT_API status pack_channels(const std::array<packed_channel, 4>& sources,
                                   const image_view& destination, const filter& with,
                                   const blit_options& options = {});

/// With the filter that `blit` chooses for each source.
PHASEBLIT_API status pack_channels(const std::array<packed_channel, 4>& sources,
                                   const image_view& destination, const blit_options& options = {});

/// Widens one channel of a linear chain, which is perceptual roughness, by the spread of the
/// `normals` under each texel. They may have any size. `with` and the edges in `options` should be
/// those that the normal map's own chain is made with, and `options.normal_map` may give its
/// encoding. On failure the chain is untouched.
PHASEBLIT_API status widen_roughness(mip_chain& chain, channel roughness,
                                     const const_image_view& normals, const filter& with = kaiser{},
                                     const mip_options& options = {});

/// A chain that starts with levels of the caller's. Each must have the size that `mip_extent`
/// gives, and is converted to the format of the result. The rest are made from the last of them.
PHASEBLIT_API result<owned_texture> assemble_mipmaps(std::span<const const_image_view> levels,
                                                     const filter& with,
                                                     const mip_options& options = {});

/// With the filter that `make_mip_plan` chooses for the last level.
inline result<owned_texture> assemble_mipmaps(std::span<const const_image_view> levels,
                                              const mip_options& options = {}) {
  const format last = levels.empty() ? format{} : levels.back().format();
  return assemble_mipmaps(
      levels, detail::default_chain_filter(last, options.normal_map.has_value()), options);
}

/// A chain in which each of `parts` is filtered on its own, with edges of its own, into every texel
/// that it touches. The parts of a 2D, uncompressed source may not overlap. A texel that touches
/// none of them, or several, is the area average. So two parts mix only once they are less than a
/// texel apart.
PHASEBLIT_API result<mip_chain> make_atlas_mipmaps(const const_image_view& source,
                                                   std::span<const rect> parts, const filter& with,
                                                   const mip_options& options = {});

/// With the filter that `make_mip_plan` chooses.
inline result<mip_chain> make_atlas_mipmaps(const const_image_view& source,
                                            std::span<const rect> parts,
                                            const mip_options& options = {}) {
  return make_atlas_mipmaps(
      source, parts, detail::default_chain_filter(source.format(), options.normal_map.has_value()),
      options);
}

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/texture/atlas_impl.hpp"
#include "../detail/texture/bleed_impl.hpp"
#include "../detail/texture/materials_impl.hpp"
#endif
