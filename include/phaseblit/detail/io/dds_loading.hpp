// Copies a texture out of a DDS file, whose header may count more than the file holds.
#pragma once

#include "../../io/dds.hpp"
#include "dds_rows.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>

namespace phaseblit {
namespace detail {

/// The layout with fewer levels or slices that explains the file's length exactly, if there is one.
inline std::optional<dds_layout>
miscounted_layout(const dds_headers& headers, const dds_layout& stated, std::size_t available) {
  dds_layout fewer = stated;
  if (stated.slices == slice_kind::cube && stated.size.depth % 36 == 0) {
    fewer.size.depth /= 6; // It counts faces where it should count cubes.
  } else if (!headers.dx10 && (headers.first.caps2 & dds_header::is_volume) == 0 &&
             stated.slices == slice_kind::volume) {
    fewer.size.depth = 1;
  }
  for (dds_layout guess : {stated, fewer}) {
    for (guess.stored_levels = guess.levels(); guess.stored_levels > 0; --guess.stored_levels) {
      if (const dds_layout padded = guess.padded_to_fit(headers.first, available);
          padded.total_bytes() == available) {
        return padded;
      }
    }
  }
  return std::nullopt;
}

/// The last chain is the first to lose a level.
inline std::size_t count_whole_levels(const dds_layout& layout, std::size_t available) {
  std::size_t end = saturating_product(layout.chain_bytes(), layout.chains() - 1);
  std::size_t count = 0;
  while (count < layout.levels() &&
         (end = saturating_sum(end, layout.level_bytes(count))) <= available) {
    ++count;
  }
  return count;
}

} // namespace detail

inline result<owned_texture> load_dds(std::span<const std::byte> file,
                                      const load_options& options) {
  using namespace detail;
  dds_headers headers;
  PHASEBLIT_TRY(headers.read(file));
  PHASEBLIT_TRY(check_load_limit(headers.size, options));
  const std::optional<dds_rows> rows = rows_of_dds(headers, file.subspan(headers.bytes()));
  if (!rows) {
    return unknown_dds_format;
  }
  PHASEBLIT_TRY(check_frame_decoder(rows->texel, options));
  const std::size_t start =
      headers.bytes() + (rows->kind == dds_rows::coding::palette ? dds_rows::palette_size : 0);
  const std::span<const std::byte> pixels = file.subspan((std::min)(start, file.size()));
  dds_layout layout = dds_layout{headers, rows->unit()}.padded_to_fit(headers.first, pixels.size());
  const bool is_cut_short = layout.total_bytes() > pixels.size();
  if (is_cut_short) {
    layout = miscounted_layout(headers, layout, pixels.size()).value_or(layout);
  }

  const format own = rows->texel.own;
  texture_view shapes{layout.slices};
  shapes.metadata() = headers.metadata(own);
  shapes.metadata().holds_integers = rows->texel.holds_integers;
  shapes.metadata().is_cut_short = is_cut_short;
  for (std::size_t i = 0, count = count_whole_levels(layout, pixels.size()); i < count; ++i) {
    shapes.add({nullptr, layout.level_size(i), own});
  }
  PHASEBLIT_TRY(damaged_unless(shapes.size() != 0,
                               "the DDS file is truncated: its first level runs past its end"));
  result<owned_texture> made = make_texture(shapes, own, options.memory);
  for (std::size_t i = 0, at = 0; made && i < shapes.size(); at += layout.level_bytes(i++)) {
    const image_view level = made->level(i);
    const extent stored = level.shape().stored_size();
    for (std::size_t z = 0; z < stored.depth; ++z) {
      const std::byte* slice = &pixels[at + z * layout.slice_stride(i)];
      if (rows->texel.meaning == field_meaning::ycbcr) {
        PHASEBLIT_TRY(options.frame_decoder(
            {slice, {stored.width, stored.height}, rows->texel.frame, layout.pitch(i)},
            level.slice(z), options.memory));
        continue;
      }
      for (std::size_t y = 0; y < stored.height; ++y) {
        rows->decode(slice + y * layout.pitch(i), stored.width, level.at(0, y, z));
      }
    }
  }
  return made;
}

} // namespace phaseblit
