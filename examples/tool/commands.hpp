// What each subcommand does to pixels.
#pragma once

#include "settings.hpp"

/// How the pixels of `source` are stored in a file of `type`.
pb::format output_format(const pb::format& source, const colour_tags& tags, file_type type,
                         const settings& asked);

/// The slices of `source` are resized alike.
pb::image resize(const pb::const_image_view& source, const pb::format& to, const settings& asked);
pb::mip_chain mipmap(const pb::const_image_view& source, pb::slice_kind slices,
                     const pb::format& to, const settings& asked);
pb::image make_normals(const pb::const_image_view& heights, const pb::format& to,
                       const settings& asked);
/// The chain of a normal map, from normals in floats.
pb::mip_chain mipmap_normals(const pb::const_image_view& normals, pb::slice_kind slices,
                             const pb::format& to, const settings& asked);

/// Whether `resize` leaves corners for the border to fill.
bool has_bare_corners(const settings& asked);
