// An environment with no missing texels. One NaN would otherwise spoil every sum that it enters.
#pragma once

#include "../../blit/convert.hpp"
#include "../../texture/environment.hpp"
#include "../texture/mipmaps_impl.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <span>

namespace phaseblit::detail {

class whole_source {
public:
  /// The source has been checked. Only if it has missing texels is it copied.
  status open(const environment_view& source, const environment_options& options) {
    map_ = source;
    if (!facts_of(source.pixels.format().sample).is_float ||
        is_finite_image(source.pixels, options)) {
      return {};
    }
    const format working{sample_type::f32, source.pixels.format().order, transfer_curve::linear,
                         alpha_of(source.pixels.format())};
    PHASEBLIT_TRY(assign(
        levels_, make_mipmaps(source.pixels, smooth_area(),
                              execution{options}.with<mip_options>({.rounding = mip_rounding::ceil,
                                                                    .slices = slice_kind::array,
                                                                    .output = working}))));
    for (std::size_t i = levels_.size(); i-- > 0;) {
      fill_holes(levels_.level(i), levels_.level(i + 1));
    }
    map_.pixels = levels_.level(0);
    return {};
  }

  [[nodiscard]] const environment_view& map() const { return map_; }

private:
  static bool is_finite_image(const const_image_view& image, const execution& how) {
    const pixel_decoder decoder{image.format(), how};
    bool is_whole = true;
    scan(image, {0, 0, image.width(), image.height()}, decoder,
         [&](const rect& part, const float* pixels) {
           is_whole = is_whole &&
                      is_all_finite(*decoder.loops, {reinterpret_cast<const std::byte*>(pixels), 0},
                                    part.width * decoder.channels, 1);
         });
    return is_whole;
  }

  /// A missing texel takes the one that covers it in the next level, which is a mean of those round
  /// it. If a whole slice is missing, it is black.
  static void fill_holes(const image_view& level, const const_image_view& next) {
    PHASEBLIT_ASSERT(level.format().sample == sample_type::f32);
    const std::size_t channels = level.format().channels();
    for (std::size_t row = 0; row < level.height() * level.depth(); ++row) {
      const std::size_t y = row % level.height();
      const std::size_t z = row / level.height();
      for (std::size_t x = 0; x < level.width(); ++x) {
        const std::span texel{reinterpret_cast<float*>(level.at(x, y, z)), channels};
        if (!is_missing(texel)) {
          continue;
        }
        if (next.data() == nullptr) {
          std::fill(texel.begin(), texel.end(), 0.0F);
        } else {
          std::memcpy(
              texel.data(),
              next.at(x * next.width() / level.width(), y * next.height() / level.height(), z),
              texel.size_bytes());
        }
      }
    }
  }

  environment_view map_;
  mip_chain levels_;
};

} // namespace phaseblit::detail
