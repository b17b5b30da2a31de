// Changes to a picture's pixels, some rows at a time so that they take little memory. The caller
// says what they then mean.
#pragma once

#include "picture.hpp"

/// Hands `visit` the rows of each level, as stored values. Gray counts as red, green and blue.
void for_each_row(const picture& image, const colour_change& visit);

struct row_route {
  /// It is undone as a row is loaded.
  pb::transfer_curve curve = pb::transfer_curve::linear;
  /// That of the row once it has been changed.
  pb::alpha_mode alpha = pb::alpha_mode::independent;
  /// How the row is then stored.
  pb::format to;
  pb::dither_mode dither = pb::dither_mode::none;
};

/// Loads each row as floats, changes it, and stores it: in place, unless pixels grow.
void rewrite(picture& image, const row_route& route, const colour_change& change);

/// With no curve and no alpha applied, on either side.
inline void change_stored_values(picture& image, const pb::format& layout,
                                 const colour_change& change) {
  rewrite(image, {.to = as_data(layout)}, change);
}

/// Takes each of red, green, blue and alpha that is marked from 1, or if it is signed from 0. Gray
/// counts as any of the first three.
void invert_channels(picture& image, const std::array<bool, 4>& marked);

/// Moves the stored values, whatever their curve. The result has so many `colours`, and alpha
/// unless that would be 1 throughout. Alpha that comes from another channel is straight.
void apply_swizzle(picture& image, const pb::swizzle& picks, std::size_t colours);
