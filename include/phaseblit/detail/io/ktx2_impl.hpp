// The entry points of ktx2.hpp.
#pragma once

#include "../../io/ktx2.hpp"
#include "format_descriptor.hpp"
#include "ktx2_file.hpp"
#include "ktx2_keys.hpp"
#include "texture_storage.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>

namespace phaseblit {

namespace detail {

inline status check_for_ktx2(const texture_view& texture) {
  PHASEBLIT_TRY(check_texture(texture));
  return fail_unless(to_vk_format(texture.level(0).format()).has_value(),
                     status_code::invalid_format,
                     "the texture's format has no VkFormat, which KTX2 needs");
}

inline ktx2_header ktx2_header_for(const texture_view& texture) {
  const const_image_view base = texture.level(0);
  const bool cube = texture.slices() == slice_kind::cube;
  const bool layered = cube ? base.depth() > 6 : texture.slices() == slice_kind::array;
  return {.vk_format = to_vk_format(base.format()).value_or(0),
          .type_size = base.format().block_side() == 1 ? facts_of(base.format().sample).bytes : 1U,
          .width = to_word(base.width()),
          .height = is_1d(texture) ? 0 : to_word(base.height()),
          .depth = is_volume(texture) ? to_word(base.depth()) : 0,
          .layers = layered ? to_word(base.depth() / (cube ? 6 : 1)) : 0,
          .faces = cube ? 6U : 1U,
          .levels = to_word(texture.size())};
}

/// All that comes before the levels, which the caller places in `index`. The smallest comes first.
struct ktx2_preamble {
  ktx2_header header;
  std::array<ktx2_level, texture_view::max_levels> index{};
  format_descriptor descriptor;
  ktx2_keys keys;

  explicit ktx2_preamble(const texture_view& texture)
      : header(ktx2_header_for(texture)),
        descriptor(texture.level(0).format(), texture.metadata().primaries),
        keys(texture.metadata(), is_1d(texture) ? 1U : (is_volume(texture) ? 3U : 2U)) {
    header.descriptor_offset = to_word(sizeof header + texture.size() * sizeof(ktx2_level));
    header.descriptor_size = descriptor.size();
    header.keys_offset = header.descriptor_offset + header.descriptor_size;
    header.keys_size = to_word(keys.bytes().size());
  }

  [[nodiscard]] std::size_t size() const { return header.keys_offset + header.keys_size; }

  template <byte_sink Sink>
  void send(Sink& sink) const {
    send_record(header, sink);
    sink(std::as_bytes(std::span{index.data(), header.levels}));
    descriptor.send(sink);
    sink(keys.bytes());
  }
};

} // namespace detail

template <byte_sink Sink>
status stream_ktx2(const texture_view& texture, Sink&& sink) {
  using namespace detail;
  PHASEBLIT_TRY(check_for_ktx2(texture));
  ktx2_preamble preamble{texture};
  auto& index = preamble.index;
  std::size_t end = preamble.size();
  for (std::size_t i = texture.size(); i-- > 0;) {
    const std::size_t size = packed_size(texture.level(i).shape());
    end = round_up(end, std::lcm(texture.level(i).format().pixel_size(), std::size_t{4}));
    index[i] = {end, size, size};
    end = saturating_sum(end, size);
  }
  preamble.send(sink);
  std::uint64_t sent = preamble.size();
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

template <compressor Compress>
result<file_bytes> write_ktx2_zstd(const texture_view& texture, Compress&& compress,
                                   const allocator& memory) {
  using namespace detail;
  PHASEBLIT_TRY(check_for_ktx2(texture));
  ktx2_preamble preamble{texture};
  preamble.header.supercompression = static_cast<std::uint32_t>(supercompression::zstd);
  std::size_t room = preamble.size();
  for (std::size_t i = 0; i < texture.size(); ++i) {
    const std::size_t size = packed_size(texture.level(i).shape());
    room = saturating_sum(room, size + size / 128 + 128); // More than ZSTD_compressBound.
  }
  buffer<std::byte> file;
  buffer<std::byte> gathered;
  PHASEBLIT_TRY(file.allocate(room, memory));
  std::size_t end = preamble.size();
  for (std::size_t i = texture.size(); i-- > 0;) {
    const const_image_view level = texture.level(i);
    const std::size_t size = packed_size(level.shape());
    const const_image_view packed{level.data(), level.size(), level.format()};
    const std::byte* plain = level.at(0);
    if (plane_stride(level) != 0 || level.pixel_stride() != packed.pixel_stride() ||
        level.row_stride() != packed.row_stride() ||
        level.slice_stride() != packed.slice_stride()) {
      PHASEBLIT_TRY(gathered.allocate(size, memory));
      copying_sink sink{gathered.data()};
      send_pixels(level, sink);
      plain = gathered.data();
    }
    const std::size_t made =
        compress(std::span{plain, size}, std::span{file.data() + end, room - end});
    PHASEBLIT_REQUIRE(made != 0 && made <= room - end, "the compress function failed");
    preamble.index[i] = {end, made, size};
    end += made;
  }
  copying_sink sink{file.data()};
  preamble.send(sink);
  return file_bytes{std::move(file), end};
}

inline result<texture_view> read_ktx2(std::span<const std::byte> file) {
  using namespace detail;
  ktx2_file opened;
  PHASEBLIT_TRY(opened.open(file));
  PHASEBLIT_TRY(unsupported_unless(
      opened.can_be_viewed(),
      "the KTX2 file is supercompressed, or no view can show its format: use load_ktx2"));
  texture_view texture{opened.shapes.slices()};
  texture.metadata() = opened.shapes.metadata();
  for (std::size_t i = 0; i < opened.shapes.size(); ++i) {
    texture.add(opened.view_of(i));
  }
  return texture;
}

template <decompressor Decompress>
result<owned_texture> load_ktx2(std::span<const std::byte> file, Decompress&& decompress,
                                const load_options& options) {
  using namespace detail;
  ktx2_file opened;
  PHASEBLIT_TRY(opened.open(file));
  PHASEBLIT_TRY(check_load_limit(opened.header.size(), options));
  PHASEBLIT_TRY(check_frame_decoder(opened.texel, options));
  result<owned_texture> made = make_texture(opened.shapes, opened.texel.own, options.memory);
  for (std::size_t i = 0; made && i < opened.shapes.size(); ++i) {
    PHASEBLIT_TRY(opened.read_level(i, made->level(i), decompress, options));
  }
  return made;
}

} // namespace phaseblit
