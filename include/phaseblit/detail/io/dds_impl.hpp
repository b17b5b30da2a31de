// The headers of a DDS file, and the order of its levels.
#pragma once

#include "../../io/dds.hpp"
#include "dds_formats.hpp"
#include "texture_storage.hpp"
#include "words.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

namespace phaseblit {

namespace detail {

struct dds_header {
  static constexpr std::uint32_t has_pitch = 0x8;
  static constexpr std::uint32_t has_levels = 0x20000;
  static constexpr std::uint32_t has_linear_size = 0x80000;
  static constexpr std::uint32_t has_depth = 0x800000;
  static constexpr std::uint32_t is_complex = 0x8;
  static constexpr std::uint32_t is_mipmap = 0x400000;
  static constexpr std::uint32_t is_cube = 0x200;
  static constexpr std::uint32_t all_faces = 0xfc00;
  static constexpr std::uint32_t is_volume = 0x200000;

  std::uint32_t magic = four_cc("DDS ");
  std::uint32_t size = 124;
  std::uint32_t flags = 0x1007; // Caps, height, width and pixel format.
  std::uint32_t height = 0;
  std::uint32_t width = 0;
  std::uint32_t pitch_or_linear_size = 0;
  std::uint32_t depth = 0;
  std::uint32_t levels = 0;
  std::array<std::uint32_t, 11> reserved{};
  dds_pixel_format pixels{};
  std::uint32_t caps = 0x1000; // A texture.
  std::uint32_t caps2 = 0;
  std::array<std::uint32_t, 3> unused{};
};

struct dx10_header {
  static constexpr dds_pixel_format marker{.flags = dds_pixel_format::has_code,
                                           .code = four_cc("DX10")};
  static constexpr std::uint32_t is_cube = 0x4;
  enum : std::uint32_t { line = 2, plane, volume };
  enum : std::uint32_t { unknown, straight, premultiplied, opaque, custom };

  std::uint32_t dxgi_format = 0;
  std::uint32_t dimension = plane;
  std::uint32_t flags = 0;
  /// Of textures, or of whole cubes.
  std::uint32_t layers = 1;
  std::uint32_t alpha = unknown;
};

inline dds_header dds_header_for(const texture_view& texture) {
  const const_image_view base = texture.level(0);
  const bool blocks = base.format().block_side() != 1;
  const bool volume = texture.slices() == slice_kind::volume && base.depth() > 1;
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
  return header;
}

/// What a file's headers say.
struct dds_layout {
  image_shape base;
  slice_kind slices = slice_kind::volume;
  /// A pixel may have a byte that it does not use.
  std::size_t pixel_size = 0;
  std::size_t data_offset = sizeof(dds_header);

  status read_legacy(const dds_header& header) {
    const auto* row = std::find_if(
        legacy_dds_formats.begin(), legacy_dds_formats.end(),
        [&](const legacy_dds_format& each) { return header.pixels.means(each.stored); });
    if (row == legacy_dds_formats.end()) {
      return unsupported_unless(false,
                                "the DDS file's pixel format is not one that phaseblit reads");
    }
    const bool cube = (header.caps2 & dds_header::is_cube) != 0;
    const bool volume =
        (header.caps2 & dds_header::is_volume) != 0 || (header.flags & dds_header::has_depth) != 0;
    base = {{header.width, header.height, cube ? 6 : (volume ? (std::max)(header.depth, 1U) : 1)},
            row->own};
    slices = cube ? slice_kind::cube : slice_kind::volume;
    pixel_size = row->stored.bits != 0 ? row->stored.bits / 8 : row->own.pixel_size();
    return unsupported_unless(!cube ||
                                  (header.caps2 & dds_header::all_faces) == dds_header::all_faces,
                              "the DDS file's cube lacks some of its faces");
  }

  status read_dx10(const dds_header& header, std::span<const std::byte> file) {
    dx10_header more;
    const bool is_whole = read_record(file, sizeof header, more);
    const std::optional<format> found = from_dxgi_format(more.dxgi_format);
    const bool cube = (more.flags & dx10_header::is_cube) != 0;
    const bool volume = more.dimension == dx10_header::volume;
    const std::size_t layers = (std::max)(more.layers, 1U);
    base = {{header.width, header.height,
             volume ? header.depth : saturating_product(layers, cube ? 6 : 1)},
            found.value_or(format{})};
    const std::uint32_t alpha = base.format.has_alpha() ? more.alpha & 7 : dx10_header::unknown;
    if (alpha > dx10_header::straight) {
      base.format.alpha =
          alpha == dx10_header::premultiplied ? alpha_mode::premultiplied : alpha_mode::independent;
    }
    slices = cube ? slice_kind::cube : (layers > 1 ? slice_kind::array : slice_kind::volume);
    pixel_size = base.format.pixel_size();
    data_offset += sizeof more;
    PHASEBLIT_TRY(damaged_unless(is_whole, "the DDS file is truncated inside its DX10 header"));
    PHASEBLIT_TRY(unsupported_unless(
        found.has_value(),
        "the DDS file's DXGI format is not one that phaseblit reads, such as BC6H or BC7"));
    return damaged_unless(more.dimension >= dx10_header::line &&
                              more.dimension <= dx10_header::volume &&
                              !(volume && (cube || layers > 1)),
                          "the DDS file's dimension is not valid");
  }

  /// The bytes of a volume's level, or of one layer's or face's.
  [[nodiscard]] std::size_t level_bytes(std::size_t level) const {
    const extent size =
        image_shape{mip_extent(base.size, level, {.slices = slices}), base.format}.stored_size();
    return saturating_product(
        saturating_product(size.width, size.height),
        saturating_product(slices == slice_kind::volume ? size.depth : 1, pixel_size));
  }
};

} // namespace detail

inline result<file_bytes> write_dds(const texture_view& texture, const allocator& memory) {
  using namespace detail;
  const const_image_view base = texture.level(0);
  const bool cube = texture.slices() == slice_kind::cube;
  const std::size_t chains = texture.slices() == slice_kind::volume ? 1 : base.depth();
  const std::size_t layers = chains / (cube ? 6 : 1);
  const legacy_dds_format* legacy = layers == 1 ? legacy_dds_format_for(base.format()) : nullptr;
  const std::optional<std::uint32_t> dxgi_format = to_dxgi_format(base.format());
  PHASEBLIT_TRY(check_texture(texture));
  PHASEBLIT_REQUIRE(legacy != nullptr || dxgi_format, status_code::invalid_format,
                    "the texture's format has no DXGI format, which DDS needs");
  std::size_t size = sizeof(dds_header) + (legacy != nullptr ? 0 : sizeof(dx10_header));
  for (std::size_t i = 0; i < texture.size(); ++i) {
    size = saturating_sum(size, packed_size(texture.level(i).shape()));
  }
  buffer<std::byte> file;
  PHASEBLIT_TRY(file.allocate(size, memory));
  dds_header header = dds_header_for(texture);
  header.pixels = legacy != nullptr ? legacy->stored : dx10_header::marker;
  std::byte* out = write_record(file.data(), header);
  if (legacy == nullptr) {
    constexpr std::array modes{dx10_header::custom, dx10_header::straight,
                               dx10_header::premultiplied};
    out = write_record(
        out,
        dx10_header{*dxgi_format, header.depth != 0 ? dx10_header::volume : dx10_header::plane,
                    cube ? dx10_header::is_cube : 0, to_word(layers),
                    base.format().has_alpha() ? modes[static_cast<std::size_t>(base.format().alpha)]
                                              : dx10_header::unknown});
  }
  // Each layer or face has its whole chain in one place.
  for (std::size_t chain = 0; chain < chains; ++chain) {
    for (std::size_t i = 0; i < texture.size(); ++i) {
      out = pack_view(chains == 1 ? texture.level(i) : texture.level(i).slice(chain), out);
    }
  }
  return file_bytes{std::move(file)};
}

inline result<texture_view> read_dds(std::span<const std::byte> file) {
  using namespace detail;
  dds_header header;
  if (!read_record(file, 0, header) || header.magic != dds_header{}.magic ||
      header.size != dds_header{}.size) {
    return damaged_unless(false, "the file does not start with a whole DDS header");
  }
  const std::size_t levels = (std::max)(header.levels, 1U);
  dds_layout layout;
  PHASEBLIT_TRY(header.pixels.means(dx10_header::marker) ? layout.read_dx10(header, file)
                                                         : layout.read_legacy(header));
  PHASEBLIT_TRY(check_stored_texture(layout.base, layout.slices, levels));
  std::size_t chain_bytes = 0;
  for (std::size_t i = 0; i < levels; ++i) {
    chain_bytes = saturating_sum(chain_bytes, layout.level_bytes(i));
  }
  const bool volume = layout.slices == slice_kind::volume;
  PHASEBLIT_TRY(
      damaged_unless(holds(file, layout.data_offset,
                           saturating_product(chain_bytes, volume ? 1 : layout.base.size.depth)),
                     "the DDS file is truncated: its levels run past its end"));
  texture_view texture{layout.slices};
  for (std::size_t i = 0, at = layout.data_offset; i < levels; at += layout.level_bytes(i++)) {
    texture.add({file.data() + at, mip_extent(layout.base.size, i, {.slices = layout.slices}),
                 layout.base.format,
                 strides{.pixel = to_position(layout.pixel_size),
                         .slice = volume ? 0 : to_position(chain_bytes)}});
  }
  return texture;
}

} // namespace phaseblit
