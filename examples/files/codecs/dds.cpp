// DDS. Only level 0 is read, so this takes more files than the library's reader does.
#include "dds_rows.hpp"
#include "files/readers.hpp"

#include <algorithm>

namespace {

using pb::detail::dds_headers;
using pb::detail::dds_layout;

/// A header may count more than the file holds. A count that explains its length exactly is taken.
std::optional<dds_layout> miscounted_layout(const dds_headers& headers, dds_layout stated,
                                            std::size_t available) {
  std::vector<dds_layout> guesses{stated};
  if (stated.slices == pb::slice_kind::cube && stated.size.depth % 36 == 0) {
    guesses.emplace_back(stated).size.depth /= 6; // It counts faces where it should count cubes.
  }
  if (!headers.dx10 && (headers.first.caps2 & pb::detail::dds_header::is_volume) == 0 &&
      stated.slices == pb::slice_kind::volume) {
    guesses.emplace_back(stated).size.depth = 1;
  }
  for (dds_layout guess : guesses) {
    for (guess.stored_levels = guess.levels(); guess.stored_levels > 0; --guess.stored_levels) {
      if (const dds_layout padded = guess.padded_to_fit(headers.first, available);
          padded.total_bytes() == available) {
        return padded;
      }
    }
  }
  return std::nullopt;
}

dds_layout layout_of(const dds_headers& headers, const dds_rows& rows, std::size_t available,
                     warnings& doubts) {
  const dds_layout stated = dds_layout{headers, rows.texel}.padded_to_fit(headers.first, available);
  if (stated.total_bytes() <= available) {
    return stated;
  }
  const dds_layout found = miscounted_layout(headers, stated, available).value_or(stated);
  const std::size_t last_chain =
      pb::detail::saturating_product(found.chain_bytes(), found.chains() - 1);
  check_room(available, last_chain, found.level_bytes(0));
  doubts.emplace_back("it is shorter than its header says, but its first level is whole");
  return found;
}

} // namespace

picture read_dds(input_file& file, std::size_t max_pixels) {
  const byte_string start = file.bytes_at(0, std::min<std::size_t>(file.size(), 148));
  dds_headers headers;
  expect(headers.read(std::as_bytes(std::span{start})));
  check_pixel_limit(headers.size, max_pixels, "it");
  file.seek(headers.bytes());
  const dds_rows rows = rows_of_dds(file, headers);
  const std::size_t first = file.position();
  warnings doubts;
  const dds_layout layout = layout_of(headers, rows, file.size() - first, doubts);

  const pb::extent size = layout.size;
  picture image{size, rows.format};
  byte_string texels(layout.pitch(0));
  for (std::size_t z = 0; z < size.depth; ++z) {
    file.seek(first + z * layout.slice_stride(0));
    for (std::size_t y = 0; y < size.height; y += rows.texel.height) {
      file.read(texels.data(), texels.size());
      rows.decode(texels.data(),
                  image.pixels.slice(z).sub(
                      {0, y, size.width, std::min(rows.texel.height, size.height - y)}));
    }
  }
  image.slices = layout.slices;
  image.doubts = doubts;
  const std::optional<pb::detail::dds_pixels> known = headers.pixels();
  image.facts.emplace_back("stored as",
                           dds_format_in_words(headers) + (known ? block_name(known->own) : ""));
  apply_metadata(image, headers.metadata(known ? known->own : pb::format{}), layout.levels());
  image.is_data = rows.holds_integers;
  if (rows.has_only_bytes) {
    take_curve_as_usual(image);
  }
  if (rows.format.sample == pb::sample_type::u1010102 && !headers.dx10 && !headers.trusts_masks()) {
    image.doubts.emplace_back("writers disagree on the masks of 10:10:10:2, so red was taken from "
                              "the lowest bits: if red and blue are swapped, give --swizzle bgra");
  }
  return image;
}
