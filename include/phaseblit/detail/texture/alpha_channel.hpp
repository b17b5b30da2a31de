// Reads and rewrites the alpha of whole views, for coverage.
#pragma once

#include "../base/partition.hpp"
#include "../pixels/view_source.hpp"
#include "../simd/alpha_table.hpp"
#include "coverage.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// The pixels of each row that the vector loops can take as 4-byte words.
inline std::size_t word_pixels(const const_image_view& view, const alpha_loops& loops) {
  const bool words = view.format().sample == sample_type::u8 && view.format().channels() == 4 &&
                     view.pixel_stride() == 4 && plane_stride(view) == 0;
  return words ? loops.whole(view.width()) : 0;
}

/// How many pixels of `area` have an alpha that passes `test`. The view is one slice.
inline std::size_t count_passing(const const_image_view& view, const rect& area,
                                 const alpha_scaling& test, const pixel_decoder& decoder,
                                 const alpha_loops& loops) {
  const std::size_t channels = view.format().channels();
  const std::size_t alpha = alpha_index(view.format());
  const std::size_t words =
      area.x == 0 && area.width == view.width() ? word_pixels(view, loops) : 0;
  std::size_t passing = 0;
  for (std::size_t y = area.y; words != 0 && y < area.y + area.height; ++y) {
    passing += loops.count_bytes_above(view.at(0, y), words, static_cast<int>(8 * alpha),
                                       static_cast<std::uint32_t>(test.threshold * 255));
  }
  scan(view, {area.x + words, area.y, area.width - words, area.height}, decoder,
       [&](const rect& part, const float* pixels) {
         for (std::size_t i = 0; i < part.width; ++i) {
           passing += pixels[i * channels + alpha] >= test.threshold ? 1U : 0U;
         }
       });
  return passing;
}

/// The share of `area`, in every slice, whose alpha is above `reference`.
inline result<double> share_passing(team& crew, const const_image_view& view, const rect& area,
                                    float reference, const pixel_decoder& decoder,
                                    const alpha_loops& loops) {
  const alpha_scaling test = alpha_test(view.format(), reference);
  counter passing;
  PHASEBLIT_TRY(run_bands(
      crew, {area.width, area.height, view.depth()}, [&](const rect& rows, std::size_t z) {
        passing.increment(count_passing(view.slice(z),
                                        {area.x, area.y + rows.y, area.width, rows.height}, test,
                                        decoder, loops));
      }));
  return to_double(passing.value()) / to_double(area.width * area.height * view.depth());
}

/// Whether alpha can be changed after the colour has been stored.
constexpr bool alpha_stands_alone(const format& f) {
  return f.sample == sample_type::u8 && f.alpha != alpha_mode::premultiplied;
}

/// Rounds the product before adding, as the vector loop does: both must give the same byte.
inline std::uint32_t to_byte(float alpha) {
  float code = alpha * 255;
  PHASEBLIT_OPAQUE(code);
  return static_cast<std::uint32_t>(code + 0.5F); // NOLINT(bugprone-incorrect-roundings)
}

/// Replaces the alpha of a view for which `alpha_stands_alone`.
inline status store_alpha(team& crew, const float* alphas, const alpha_scaling& scaling,
                          const image_view& view, const alpha_loops& loops) {
  const std::size_t alpha = alpha_index(view.format());
  const position offset = channel_offset(view, alpha);
  const std::size_t words = word_pixels(view, loops);
  return run_bands(crew, view.size(), [&](const rect& rows, std::size_t z) {
    for (std::size_t y = rows.y; y < rows.y + rows.height; ++y) {
      const float* row = alphas + (z * view.height() + y) * view.width();
      if (words != 0) {
        loops.store_bytes(row, view.at(0, y, z), words, static_cast<int>(8 * alpha), scaling);
      }
      for (std::size_t x = words; x < view.width(); ++x) {
        view.at(x, y, z)[offset] = static_cast<std::byte>(to_byte(scaling.apply(row[x])));
      }
    }
  });
}

/// Copies the alpha of a tile of working pixels into rows `pitch` floats apart.
inline void collect_alpha(const_tile pixels, const format& working, std::size_t width,
                          std::size_t rows, float* out, std::size_t pitch,
                          const alpha_loops& loops) {
  const std::size_t channels = working.channels();
  const std::size_t alpha = alpha_index(working);
  const std::size_t whole = loops.whole(width);
  for (std::size_t y = 0; y < rows; ++y, out += pitch) {
    if (whole != 0) {
      loops.extract(pixels.row(y), channels, alpha, out, whole);
    }
    for (std::size_t x = whole; x < width; ++x) {
      out[x] = saturate(floats_in(pixels, y)[x * channels + alpha], 1);
    }
  }
}

/// Scales the alpha of a tile of working pixels, and with it any colour that it weighs.
inline void scale_alpha(tile pixels, const format& working, bool weighed, std::size_t width,
                        std::size_t rows, const alpha_scaling& scaling) {
  const std::size_t channels = working.channels();
  const std::size_t alpha = alpha_index(working);
  for (std::size_t y = 0; y < rows; ++y) {
    for (float *p = floats_in(pixels, y), *end = p + width * channels; p != end; p += channels) {
      // What only carries the colour of a transparent region stays as it is.
      if (p[alpha] > least_alpha) {
        const float scaled = (std::max)(scaling.apply(saturate(p[alpha], 1)), transparent_weight);
        const float factor = weighed ? scaled / p[alpha] : 1;
        std::for_each(p, p + channels, [factor](float& value) { value *= factor; });
        p[alpha] = scaled;
      }
    }
  }
}

} // namespace phaseblit::detail
