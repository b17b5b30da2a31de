// Stored pixels as doubles.
#pragma once

#include <phaseblit/image/edge.hpp>
#include <phaseblit/image/view.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace reference {

namespace pb = phaseblit;

/// Red, green, blue and alpha.
using rgba = std::array<double, 4>;

/// What the filter sums: colour weighed by alpha where the format says so, alpha, and plain colour.
using texel = std::array<double, 7>;

struct picture {
  pb::extent size;
  pb::format format;
  std::vector<texel> texels;

  [[nodiscard]] const texel& at(std::size_t x, std::size_t y, std::size_t z = 0) const {
    return texels[(z * size.height + y) * size.width + x];
  }
};

double half_to_double(std::uint16_t bits);
double srgb_to_linear(double code);
double linear_to_srgb(double light);
double to_light(pb::transfer_curve curve, double code);
double to_curve(pb::transfer_curve curve, double light);

/// One stored pixel, normalised. Missing colour is 0, and missing alpha 1.
rgba stored_pixel(const pb::const_image_view& view, std::size_t x, std::size_t y,
                  std::size_t z = 0);
/// Whether the format stores channel `c` of rgba.
bool has_channel(const pb::format& format, std::size_t c);

picture decode(const pb::const_image_view& view);
texel border_texel(const pb::colour& border, const pb::format& format);
/// What light is multiplied by, so that reference white stays white.
double white_scale(const pb::format& from, const pb::format& to);
/// A texel of an image of format `from` as `to` would store it, saturated but not rounded.
rgba encode(const texel& value, const pb::format& from, const pb::format& to);

} // namespace reference
