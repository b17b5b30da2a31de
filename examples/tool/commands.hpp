// What each subcommand does to pixels.
#pragma once

#include "recipe.hpp"

/// The slices of `input` are resized alike.
pb::image resize(const picture& input, const recipe& plan, const settings& asked);
pb::mip_chain mipmap(const picture& input, const recipe& plan, const settings& asked);
pb::image make_normals(const picture& heights, const recipe& plan, const settings& asked);
pb::mip_chain make_normal_chain(const picture& heights, const recipe& plan, const settings& asked);

/// The filter that was asked for. Or else `sharp`, defringed, unless it would leave black rings in
/// HDR.
pb::filter filter_for(const picture& input, const pb::filter& sharp, const settings& asked);
pb::mip_options mip_options_for(const pb::format& source, pb::slice_kind slices, const recipe& plan,
                                const settings& asked);
