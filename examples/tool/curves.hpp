// What the command does about curves that an output, or the library, does not have.
#pragma once

#include "recipe.hpp"

constexpr bool is_hdr(pb::transfer_curve curve) {
  return curve == pb::transfer_curve::pq || curve == pb::transfer_curve::hlg;
}

/// Decodes a picture that has a gamma of its own, and stores its light as `to`.
void remove_gamma(picture& image, const pb::format& to);

/// Gives the pixels of `input` a curve that the library can filter, and that suits the output. It
/// may have the filter write floats instead, which `with_gamma` then encodes.
void match_curves(picture& input, file_type type, recipe& plan);

/// One slice of linear floats, as a file with a gamma of its own stores it.
picture with_gamma(const pb::const_image_view& light, const recipe::own_gamma& stored,
                   pb::dither_mode dither);
