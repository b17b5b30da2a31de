// Pictures that are generated, and laid out side by side.
#pragma once

#include "expect.hpp"

#include <functional>
#include <string>
#include <vector>

/// Pixel (x, y, z) is `shade` at its centre, with x and y scaled to [0, 1].
pb::image paint(pb::extent size, pb::format format,
                const std::function<pb::colour(double x, double y, std::size_t z)>& shade);

/// Level 0 on the left, and the others in a column beside it.
pb::image mip_sheet(const pb::texture_view& chain);

struct labelled_image {
  std::string label;
  pb::image pixels;
};

/// A grid on white, with each label under its picture. The pictures have one size.
pb::image labelled_sheet(const std::vector<labelled_image>& cells, std::size_t columns);
