// The header of a KTX2 file, and the order of its levels.
#pragma once

#include "../../io/ktx2.hpp"
#include "format_descriptor.hpp"
#include "ktx2_keys.hpp"
#include "texture_storage.hpp"
#include "words.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>

namespace phaseblit {

namespace detail {

struct ktx2_header {
  std::array<std::uint8_t, 12> identifier{0xab, 'K',  'T',  'X',  ' ',  '2',
                                          '0',  0xbb, '\r', '\n', 0x1a, '\n'};
  std::uint32_t vk_format = 0;
  std::uint32_t type_size = 0;
  /// A height, depth or count of layers is 0 if the texture has no such axis.
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint32_t depth = 0;
  std::uint32_t layers = 0;
  std::uint32_t faces = 0;
  std::uint32_t levels = 0;
  std::uint32_t supercompression = 0;
  std::uint32_t descriptor_offset = 0;
  std::uint32_t descriptor_size = 0;
  std::uint32_t keys_offset = 0;
  std::uint32_t keys_size = 0;
  std::uint64_t global_data_offset = 0;
  std::uint64_t global_data_size = 0;

  [[nodiscard]] slice_kind slices() const {
    return faces == 6 ? slice_kind::cube : (layers != 0 ? slice_kind::array : slice_kind::volume);
  }
  [[nodiscard]] extent size() const {
    return {width, (std::max)(height, 1U),
            saturating_product((std::max)({depth, layers, 1U}), faces)};
  }
};

struct ktx2_level {
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  std::uint64_t uncompressed_size = 0;
};

inline ktx2_header ktx2_header_for(const texture_view& texture, std::uint32_t vk_format) {
  const const_image_view base = texture.level(0);
  const bool cube = texture.slices() == slice_kind::cube;
  const bool layered = cube ? base.depth() > 6 : texture.slices() == slice_kind::array;
  return {.vk_format = vk_format,
          .type_size = base.format().block_side() == 1 ? facts_of(base.format().sample).bytes : 1U,
          .width = to_word(base.width()),
          .height = is_1d(texture) ? 0 : to_word(base.height()),
          .depth = is_volume(texture) ? to_word(base.depth()) : 0,
          .layers = layered ? to_word(base.depth() / (cube ? 6 : 1)) : 0,
          .faces = cube ? 6U : 1U,
          .levels = to_word(texture.size())};
}

/// Reads the descriptor and the keys.
inline result<format> ktx2_format(std::span<const std::byte> file, const ktx2_header& header,
                                  texture_metadata& metadata) {
  descriptor_header descriptor;
  const std::optional<format> found = from_vk_format(header.vk_format);
  PHASEBLIT_TRY(
      unsupported_unless(header.supercompression == 0 && header.vk_format != 0,
                         "the KTX2 file is supercompressed, or in a Basis Universal format"));
  PHASEBLIT_TRY(unsupported_unless(found.has_value(),
                                   "the KTX2 file's VkFormat is not one that phaseblit reads"));
  PHASEBLIT_TRY(
      damaged_unless(holds(file, header.descriptor_offset, header.descriptor_size) &&
                         holds(file, header.keys_offset, header.keys_size) &&
                         holds(file, header.global_data_offset, header.global_data_size),
                     "the KTX2 file is truncated: its descriptor or metadata lies past its end"));
  PHASEBLIT_TRY(damaged_unless(header.descriptor_size >= sizeof descriptor &&
                                   read_record(file, header.descriptor_offset, descriptor),
                               "the KTX2 file has no data format descriptor"));
  PHASEBLIT_TRY(read_keys(file.subspan(header.keys_offset, header.keys_size), metadata));
  metadata.is_1d = header.height == 0;
  metadata.primaries = descriptor.primaries;
  if (descriptor.transfer > descriptor_header::srgb) {
    metadata.curve = curve_statement::unsupported;
  } else if (descriptor.transfer != descriptor_header::unspecified ||
             found->transfer == transfer_curve::srgb) {
    metadata.curve = curve_statement::stated;
  }
  const bool premultiplied =
      (descriptor.flags & descriptor_header::premultiplied) != 0 && found->has_alpha();
  return found->with(premultiplied ? alpha_mode::premultiplied : found->alpha)
      .with(descriptor.transfer == descriptor_header::srgb ? transfer_curve::srgb
                                                           : found->transfer);
}

} // namespace detail

template <byte_sink Sink>
status stream_ktx2(const texture_view& texture, Sink&& sink) {
  using namespace detail;
  const format f = texture.level(0).format();
  const std::optional<std::uint32_t> vk_format = to_vk_format(f);
  PHASEBLIT_TRY(check_texture(texture));
  PHASEBLIT_REQUIRE(vk_format.has_value(), status_code::invalid_format,
                    "the texture's format has no VkFormat, which KTX2 needs");
  const format_descriptor descriptor{f, texture.metadata().primaries};
  const ktx2_keys keys{texture.metadata(), is_1d(texture) ? 1U : (is_volume(texture) ? 3U : 2U)};
  ktx2_header header = ktx2_header_for(texture, *vk_format);
  header.descriptor_offset = to_word(sizeof header + texture.size() * sizeof(ktx2_level));
  header.descriptor_size = descriptor.size();
  header.keys_offset = header.descriptor_offset + header.descriptor_size;
  header.keys_size = to_word(keys.bytes().size());

  // The smallest level comes first.
  std::array<ktx2_level, texture_view::max_levels> index;
  std::size_t end = header.keys_offset + header.keys_size;
  for (std::size_t i = texture.size(); i-- > 0;) {
    const std::size_t size = packed_size(texture.level(i).shape());
    end = round_up(end, std::lcm(f.pixel_size(), std::size_t{4}));
    index[i] = {end, size, size};
    end = saturating_sum(end, size);
  }
  send_record(header, sink);
  sink(std::as_bytes(std::span{index.data(), texture.size()}));
  descriptor.send(sink);
  sink(keys.bytes());
  std::uint64_t sent = header.keys_offset + header.keys_size;
  for (std::size_t i = texture.size(); i-- > 0;) {
    for (; sent < index[i].offset; ++sent) {
      send_record(std::byte{}, sink);
    }
    send_pixels(texture.level(i), sink);
    sent += index[i].size;
  }
  return {};
}

inline result<file_bytes> write_ktx2(const texture_view& texture, const allocator& memory) {
  return detail::collect([&](const auto& sink) { return stream_ktx2(texture, sink); }, memory);
}

inline result<texture_view> read_ktx2(std::span<const std::byte> file) {
  using namespace detail;
  ktx2_header header;
  if (!read_record(file, 0, header) || header.identifier != ktx2_header{}.identifier) {
    return damaged_unless(false, "the file does not start with a whole KTX2 header");
  }
  texture_view texture{header.slices()};
  const result<format> f = ktx2_format(file, header, texture.metadata());
  const std::size_t levels = (std::max)(header.levels, 1U);
  PHASEBLIT_TRY(f.status());
  PHASEBLIT_TRY(damaged_unless(header.faces == 1 || (header.faces == 6 && header.depth == 0),
                               "the KTX2 file's count of faces is not valid"));
  PHASEBLIT_TRY(unsupported_unless(header.depth == 0 || header.layers == 0,
                                   "the KTX2 file is an array of volumes"));
  PHASEBLIT_TRY(check_stored_texture({header.size(), *f}, header.slices(), levels));
  for (std::size_t i = 0; i < levels; ++i) {
    const image_shape shape{mip_extent(header.size(), i, {.slices = header.slices()}), *f};
    ktx2_level level;
    PHASEBLIT_TRY(damaged_unless(read_record(file, sizeof header + i * sizeof level, level) &&
                                     holds(file, level.offset, level.size),
                                 "the KTX2 file is truncated: a level lies past its end"));
    PHASEBLIT_TRY(
        damaged_unless(level.size == packed_size(shape),
                       "a level of the KTX2 file is not as long as its size and format need"));
    texture.add({file.data() + level.offset, shape.size, shape.format});
  }
  return texture;
}

} // namespace phaseblit
