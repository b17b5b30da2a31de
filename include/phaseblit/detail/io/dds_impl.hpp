// The entry points of dds.hpp.
#pragma once

#include "../../io/dds.hpp"
#include "dds_formats.hpp"
#include "dds_headers.hpp"
#include "dds_layout.hpp"
#include "texture_storage.hpp"
#include "words.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace phaseblit {

namespace detail {

inline dds_header dds_header_for(const texture_view& texture) {
  const const_image_view base = texture.level(0);
  const bool blocks = base.format().block_side() != 1;
  const bool volume = is_volume(texture);
  const bool chain = texture.size() > 1;
  dds_header header{
      .height = to_word(base.height()),
      .width = to_word(base.width()),
      .pitch_or_linear_size =
          to_word(packed_size({{base.width(), blocks ? base.height() : 1}, base.format()})),
      .depth = volume ? to_word(base.depth()) : 0,
      .levels = to_word(texture.size()),
      .caps2 = texture.slices() == slice_kind::cube ? dds_header::is_cube | dds_header::all_faces
                                                    : (volume ? dds_header::is_volume : 0)};
  header.flags |= (blocks ? dds_header::has_linear_size : dds_header::has_pitch) |
                  (chain ? dds_header::has_levels : 0) | (volume ? dds_header::has_depth : 0);
  header.caps |= (chain ? dds_header::is_mipmap : 0) |
                 (chain || header.caps2 != 0 ? dds_header::is_complex : 0);
  if (texture.metadata().curve == curve_statement::stated &&
      base.format().transfer == transfer_curve::linear &&
      !facts_of(base.format().sample).is_float) {
    header.mark_linear();
  }
  return header;
}

} // namespace detail

template <byte_sink Sink>
status stream_dds(const texture_view& texture, Sink&& sink) {
  using namespace detail;
  const const_image_view base = texture.level(0);
  const bool cube = texture.slices() == slice_kind::cube;
  const std::size_t chains = texture.slices() == slice_kind::volume ? 1 : base.depth();
  const std::size_t layers = chains / (cube ? 6 : 1);
  const std::optional<std::uint32_t> dxgi_format = to_dxgi_format(base.format());
  const bool needs_dx10 = layers != 1 || (is_1d(texture) && dxgi_format);
  const legacy_dds_format* legacy =
      needs_dx10 ? nullptr : legacy_dds_format_for(as_device_format(base.format()));
  PHASEBLIT_TRY(check_texture(texture));
  PHASEBLIT_REQUIRE(legacy != nullptr || dxgi_format, status_code::invalid_format,
                    "the texture's format has no DXGI format, which DDS needs");
  dds_header header = dds_header_for(texture);
  header.pixels = legacy != nullptr ? legacy->stored : dx10_header::marker;
  send_record(header, sink);
  if (legacy == nullptr) {
    constexpr std::array modes{dx10_header::custom, dx10_header::straight,
                               dx10_header::premultiplied};
    const auto dimension = is_1d(texture)
                               ? dx10_header::line
                               : (is_volume(texture) ? dx10_header::volume : dx10_header::plane);
    send_record(dx10_header{*dxgi_format, dimension, cube ? dx10_header::is_cube : 0,
                            to_word(layers),
                            base.format().has_alpha() ? modes[index_of(base.format().alpha)]
                                                      : dx10_header::unknown},
                sink);
  }
  for (std::size_t chain = 0; chain < chains; ++chain) {
    for (std::size_t i = 0; i < texture.size(); ++i) {
      send_pixels(chains == 1 ? texture.level(i) : texture.level(i).slice(chain), sink);
    }
  }
  return {};
}

inline result<file_bytes> write_dds(const texture_view& texture, const allocator& memory) {
  return detail::collect([&](const auto& sink) { return stream_dds(texture, sink); }, memory);
}

inline result<texture_view> read_dds(std::span<const std::byte> file) {
  using namespace detail;
  dds_headers headers;
  PHASEBLIT_TRY(headers.read(file));
  const std::optional<dds_pixels> pixels = headers.pixels();
  if (!pixels) {
    return unknown_dds_format;
  }
  const std::size_t side = pixels->own.block_side();
  const std::size_t available = file.size() - headers.bytes();
  const dds_layout layout =
      dds_layout{headers, {pixels->bytes, side, side}}.padded_to_fit(headers.first, available);
  PHASEBLIT_TRY(damaged_unless(layout.total_bytes() <= available,
                               "the DDS file is truncated: its levels run past its end"));
  texture_view texture{layout.slices};
  texture.metadata() = headers.metadata(pixels->own);
  for (std::size_t i = 0, at = headers.bytes(); i < layout.levels();
       at += layout.level_bytes(i++)) {
    texture.add({file.data() + at, layout.level_size(i), pixels->own,
                 strides{to_position(pixels->bytes), to_position(layout.pitch(i)),
                         to_position(layout.slice_stride(i))}});
  }
  return texture;
}

} // namespace phaseblit
