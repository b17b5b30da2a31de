// Changes to a picture's pixels, a row at a time so that they take little memory.
#pragma once

#include "picture.hpp"
#include "support/pixel_formats.hpp"

#include <functional>
#include <span>

/// Gets a row as a packed image of its own.
using row_change = std::function<void(const pb::image_view& row)>;

/// Converts each row to `working`, and hands it to `visit`.
void for_each_row(const pb::const_image_view& view, const pb::format& working,
                  const row_change& visit);

/// Converts each row to `working`, changes it, and stores it as `to`. Rows come from the top,
/// unless pixels grow.
void rewrite(picture& image, const pb::format& working, const pb::format& to,
             const row_change& change);

void convert_in_place(picture& image, const pb::format& to);

/// The pixels of a row of four floats.
inline std::span<pb::colour> colours_of(const pb::image_view& row) {
  return {static_cast<pb::colour*>(row.data()), row.width()};
}

/// `rewrite`, with the stored values as four floats: no curve and no alpha is applied, on either
/// side.
void change_stored_values(picture& image, const pb::format& to, const row_change& change);

/// Moves the stored values, whatever their curve. Gray counts as red, green and blue. The result is
/// `gray` or colour, and has alpha unless that would be 1 throughout.
void apply_swizzle(picture& image, const pb::swizzle& picks, bool gray);
