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
    bool is_whole = true;
    if (facts_of(source.pixels.format().sample).is_float) {
      PHASEBLIT_TRY(assign(is_whole, is_finite_image(source.pixels, options)));
    }
    if (is_whole) {
      return {};
    }
    const format working{sample_type::f32, source.pixels.format().order, transfer_curve::linear,
                         alpha_of(source.pixels.format())};
    PHASEBLIT_TRY(assign(levels_, make_mipmaps(source.pixels, smooth_area(),
                                               {.rounding = mip_rounding::ceil,
                                                .slices = slice_kind::array,
                                                .output = working,
                                                .threads = options.threads,
                                                .simd = options.simd,
                                                .memory = options.memory})));
    for (std::size_t i = levels_.size(); i-- > 0;) {
      fill_holes(levels_.level(i), levels_.level(i + 1));
    }
    map_.pixels = levels_.level(0);
    return {};
  }

  [[nodiscard]] const environment_view& map() const { return map_; }

private:
  static result<bool> is_finite_image(const const_image_view& pixels,
                                      const environment_options& options) {
    constexpr std::size_t width = 256;
    const loop_table& loops = loops_for(options.simd);
    const pixel_decoder decoder{pixels.format(), edge_mode::clamp, {}, false, loops};
    const auto take_rows = [&](arena& space) {
      return take_tile(space, width * decoder.channels * sizeof(float), band_rows);
    };
    arena counter;
    const view_reader counted{decoder, counter};
    take_rows(counter);
    buffer<std::byte> scratch;
    PHASEBLIT_TRY(scratch.allocate(counter.bytes_needed(), options.memory));
    arena space{scratch.data()};
    view_reader reader{decoder, space};
    const tile rows = take_rows(space);
    reader.open(pixels);
    bool found = true;
    for (std::size_t z = 0; z < pixels.depth(); ++z) {
      reader.seek(to_position(z));
      for_each_part({0, 0, pixels.width(), pixels.height()}, {width, band_rows},
                    [&](const source_area& part, std::size_t, std::size_t) {
                      found = found && is_all_finite(loops, reader.whole_lines(part, rows),
                                                     part.width * decoder.channels, part.height);
                    });
    }
    return found;
  }

  /// A missing texel takes the one that covers it in the next level, which is a mean of those round
  /// it. If a whole slice is missing, it is black.
  static void fill_holes(const image_view& level, const const_image_view& next) {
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
