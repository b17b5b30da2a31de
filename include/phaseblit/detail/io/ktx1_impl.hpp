// The header of a KTX 1 file, and the order of its levels.
#pragma once

#include "../../io/ktx1.hpp"
#include "gl_formats.hpp"
#include "ktx2_keys.hpp"
#include "texture_storage.hpp"
#include "words.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace phaseblit {
namespace detail {

class ktx1_file {
public:
  /// The words that follow the identifier.
  enum field {
    endianness,
    gl_type,
    type_size,
    gl_format,
    internal_format,
    base_format,
    width,
    height,
    depth,
    layers,
    faces,
    levels,
    keys_size
  };
  static constexpr std::size_t header_size = 64;

  explicit ktx1_file(std::span<const std::byte> file) : file_(file) {}

  [[nodiscard]] bool is_big_endian() const { return word_at(file_, 12, false) == 0x01020304; }
  std::uint32_t operator[](field which) const {
    return word_at(file_, 12 + 4 * index_of(which), is_big_endian());
  }
  [[nodiscard]] std::optional<stored_texel> texel() const {
    return gl_texel((*this)[gl_format], (*this)[gl_type], (*this)[internal_format]);
  }
  /// The bytes of each number in the pixels that must be reversed, or 1.
  [[nodiscard]] std::size_t swapped_bytes(const format& f) const {
    const bool has_words = (*this)[gl_type] == 0x8035 || (*this)[gl_type] == 0x8367;
    return !is_big_endian() || f.block_side() != 1
               ? 1
               : (has_words ? f.pixel_size() : facts_of(f.sample).bytes);
  }

  /// In the file's own order of bytes.
  [[nodiscard]] result<texture_view> views() const {
    constexpr std::array<std::uint8_t, 12> expected{0xab, 'K',  'T',  'X',  ' ',  '1',
                                                    '1',  0xbb, '\r', '\n', 0x1a, '\n'};
    const ktx1_file& says = *this;
    std::array<std::uint8_t, 12> identifier{};
    PHASEBLIT_TRY(damaged_unless(file_.size() >= header_size && read_record(file_, 0, identifier) &&
                                     identifier == expected && says[endianness] == 0x04030201,
                                 "the file does not start with a whole KTX 1 header"));
    const std::optional<stored_texel> found = texel();
    PHASEBLIT_TRY(unsupported_unless(found.has_value(),
                                     "the KTX 1 file's format is not one that phaseblit reads"));
    const bool is_cube = says[faces] == 6;
    PHASEBLIT_TRY(damaged_unless(says[faces] <= 1 || (is_cube && says[depth] <= 1),
                                 "the KTX 1 file's count of faces is not valid"));
    PHASEBLIT_TRY(unsupported_unless(says[depth] <= 1 || says[layers] <= 1,
                                     "the KTX 1 file is an array of volumes"));
    const bool is_array = says[layers] != 0 && says[depth] <= 1;
    const slice_kind slices =
        is_cube ? slice_kind::cube : (is_array ? slice_kind::array : slice_kind::volume);
    const extent size{
        says[width], (std::max)(says[height], 1U),
        saturating_product((std::max)({says[depth], says[layers], 1U}), is_cube ? 6 : 1)};
    PHASEBLIT_TRY(check_stored_texture({size, found->own}, slices, 1));
    PHASEBLIT_TRY(damaged_unless(holds(file_, header_size, says[keys_size]),
                                 "the KTX 1 file is truncated inside its metadata"));

    texture_view texture{slices};
    const bool is_srgb = found->own.transfer == transfer_curve::srgb;
    texture.metadata() = {.swizzle = found->swizzle,
                          .is_1d = says[height] == 0,
                          .curve = is_srgb ? curve_statement::stated : curve_statement::unstated,
                          .holds_integers = found->holds_integers};
    PHASEBLIT_TRY(read_keys(file_.subspan(header_size, says[keys_size]), texture.metadata(),
                            is_big_endian()));
    // Some writers pad the rows, but leave that out of the lengths. The file's own length tells.
    texture_view understated = texture;
    const result<std::size_t> end = add_levels({size, found->own}, true, understated);
    if (end && *end == file_.size()) {
      return understated;
    }
    PHASEBLIT_TRY(add_levels({size, found->own}, false, texture).status());
    return texture;
  }

private:
  /// Returns where they end.
  result<std::size_t> add_levels(const image_shape& base, bool is_always_padded,
                                 texture_view& texture) const {
    const mip_options rule{.slices = texture.slices()};
    const std::size_t count =
        std::clamp<std::size_t>((*this)[levels], 1, mip_count(base.size, rule));
    std::size_t at = header_size + (*this)[keys_size];
    for (std::size_t i = 0; i < count; ++i) {
      PHASEBLIT_TRY(
          add_level({mip_extent(base.size, i, rule), base.format}, is_always_padded, at, texture));
    }
    return at;
  }

  /// A level starts with its length. That counts only one face of a cube that is not in an array.
  status add_level(const image_shape& shape, bool is_always_padded, std::size_t& at,
                   texture_view& texture) const {
    const extent stored = shape.stored_size();
    const std::size_t length = word_at(file_, at, is_big_endian());
    const bool has_lone_faces = texture.slices() == slice_kind::cube && (*this)[layers] == 0;
    PHASEBLIT_TRY(damaged_unless(holds(file_, at, 4),
                                 "the KTX 1 file is truncated: a level lies past its end"));
    // Rows should be padded to four bytes, but not every writer does so.
    for (const std::size_t alignment : {4U, 1U}) {
      const std::size_t counted_row = round_up(stored.width * shape.format.pixel_size(), alignment);
      const std::size_t counted_slice = counted_row * stored.height;
      const bool counts_one = has_lone_faces && length == counted_slice;
      if (counts_one || length == saturating_product(counted_slice, stored.depth)) {
        const std::size_t row = is_always_padded ? round_up(counted_row, 4) : counted_row;
        const std::size_t slice = row * stored.height;
        const std::size_t stride = counts_one ? round_up(slice, 4) : slice;
        PHASEBLIT_TRY(damaged_unless(holds(file_, at + 4, stride * (stored.depth - 1) + slice),
                                     "the KTX 1 file is truncated: a level lies past its end"));
        texture.add({file_.data() + at + 4, shape.size, shape.format,
                     strides{0, to_position(row), to_position(stride)}});
        at += 4 + round_up(stride * stored.depth, 4);
        return {};
      }
    }
    return damaged_unless(false,
                          "a level of the KTX 1 file is not as long as its size and format need");
  }

  std::span<const std::byte> file_;
};

} // namespace detail

inline result<texture_view> read_ktx1(std::span<const std::byte> file) {
  const detail::ktx1_file opened{file};
  const result<texture_view> texture = opened.views();
  PHASEBLIT_TRY(detail::unsupported_unless(
      !texture || opened.swapped_bytes(texture->level(0).format()) == 1,
      "the KTX 1 file's samples are big-endian, so no view can show them"));
  return texture;
}

inline result<owned_texture> load_ktx1(std::span<const std::byte> file,
                                       const load_options& options) {
  using namespace detail;
  const ktx1_file opened{file};
  const result<texture_view> stored = opened.views();
  PHASEBLIT_TRY(stored.status());
  PHASEBLIT_TRY(check_load_limit(stored->level(0).size(), options));
  const format own = stored->level(0).format();
  const std::size_t swapped = opened.swapped_bytes(own);
  result<owned_texture> made = make_texture(*stored, own, options.memory);
  for (std::size_t i = 0; made && i < stored->size(); ++i) {
    copying_sink sink{made->level(i).at(0)};
    send_pixels(stored->level(i), sink);
    for (std::byte* at = made->level(i).at(0); swapped > 1 && at != sink.out; at += swapped) {
      std::reverse(at, at + swapped);
    }
  }
  return made;
}

} // namespace phaseblit
