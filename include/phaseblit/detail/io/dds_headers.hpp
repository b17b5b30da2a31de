// The headers of a DDS file, and what they mean once writers' usual mistakes are allowed for.
#pragma once

#include "dds_formats.hpp"
#include "texture_storage.hpp"
#include "words.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace phaseblit::detail {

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

  /// DDS cannot say that integers hold linear light, so we say it in two of the reserved words.
  void mark_linear() {
    reserved[4] = four_cc("PHBL");
    reserved[5] = four_cc("LINR");
  }
  [[nodiscard]] bool is_marked_linear() const {
    dds_header marked = *this;
    marked.mark_linear();
    return marked.reserved == reserved;
  }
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

inline constexpr status unknown_dds_format{
    status_code::unsupported_file, "the DDS file's pixel format is not one that phaseblit reads"};

struct dds_headers {
  dds_header first;
  std::optional<dx10_header> dx10;
  /// Its depth counts a volume's slices, or all the layers and faces.
  extent size;
  slice_kind slices = slice_kind::volume;
  /// The flags that NVIDIA's tools add to the pixel format. They are taken out of `first`.
  std::uint32_t added_flags = 0;

  /// `start` need hold no more of the file than its headers.
  status read(std::span<const std::byte> start) {
    PHASEBLIT_TRY(damaged_unless(read_record(start, 0, first) && first.magic == dds_header{}.magic,
                                 "the file does not start with a whole DDS header"));
    added_flags =
        first.pixels.flags & (dds_pixel_format::is_premultiplied | dds_pixel_format::is_srgb |
                              dds_pixel_format::is_normal_map);
    first.pixels.flags ^= added_flags;
    first.pixels.mend();
    if (first.pixels.means(dx10_header::marker)) {
      PHASEBLIT_TRY(damaged_unless(read_record(start, sizeof first, dx10.emplace()),
                                   "the DDS file is truncated inside its DX10 header"));
    }
    PHASEBLIT_TRY(dx10 ? read_dx10_size() : read_legacy_size());
    return check_stored_texture({size, formats::r8}, slices, 1);
  }

  [[nodiscard]] std::size_t bytes() const { return sizeof first + (dx10 ? sizeof *dx10 : 0); }

  /// Empty if no view can show the pixels.
  [[nodiscard]] std::optional<dds_pixels> pixels() const {
    std::optional<dds_pixels> found =
        dx10 ? dxgi_pixels(dx10->dxgi_format) : legacy_pixels(first.pixels, trusts_masks());
    if (found) {
      found->own = as_flagged(found->own);
    }
    return found;
  }

  /// With the alpha and the curve that the headers state apart from the format.
  [[nodiscard]] format as_flagged(format own) const {
    const std::uint32_t mode = dx10 ? dx10->alpha & 7 : 0;
    if (own.has_alpha() && mode > dx10_header::straight) {
      own.alpha =
          mode == dx10_header::premultiplied ? alpha_mode::premultiplied : alpha_mode::independent;
    } else if (own.has_alpha() && (added_flags & dds_pixel_format::is_premultiplied) != 0) {
      own.alpha = alpha_mode::premultiplied;
    }
    const sample_facts facts = facts_of(own.sample);
    const bool may_have_curve = !facts.is_float && !facts.is_signed;
    return may_have_curve && (added_flags & dds_pixel_format::is_srgb) != 0
               ? own.with(transfer_curve::srgb)
               : own;
  }

  /// NVIDIA's tools sign their files, and give the true masks of 10:10:10:2.
  [[nodiscard]] bool trusts_masks() const { return first.reserved[9] == four_cc("NVTT"); }

  [[nodiscard]] texture_metadata metadata(const format& f) const {
    const bool is_stated = f.transfer == transfer_curve::srgb || first.is_marked_linear();
    // These blocks keep red where alpha would be, since that is stored more finely.
    const bool has_red_in_alpha = !dx10 && first.pixels.code == four_cc("RXGB");
    return {.swizzle = has_red_in_alpha ? swizzle{channel::a, channel::g, channel::b, channel::one}
                                        : swizzle{},
            .is_1d = dx10 && dx10->dimension == dx10_header::line && size.height == 1,
            .curve = is_stated ? curve_statement::stated : curve_statement::unstated,
            .holds_normals = (added_flags & dds_pixel_format::is_normal_map) != 0};
  }

private:
  status read_legacy_size() {
    const bool cube = (first.caps2 & dds_header::is_cube) != 0;
    const bool volume =
        (first.caps2 & dds_header::is_volume) != 0 || (first.flags & dds_header::has_depth) != 0;
    size = {first.width, first.height, cube ? 6 : (volume ? (std::max)(first.depth, 1U) : 1)};
    slices = cube ? slice_kind::cube : slice_kind::volume;
    const std::uint32_t faces = first.caps2 & dds_header::all_faces;
    return unsupported_unless(!cube || faces == 0 || faces == dds_header::all_faces,
                              "the DDS file's cube lacks some of its faces");
  }

  status read_dx10_size() {
    const bool cube = (dx10->flags & dx10_header::is_cube) != 0;
    const bool volume = dx10->dimension == dx10_header::volume;
    const std::size_t layers = (std::max)(dx10->layers, 1U);
    size = {first.width,
            dx10->dimension == dx10_header::line ? (std::max)(first.height, 1U) : first.height,
            volume ? (std::max)(first.depth, 1U) : saturating_product(layers, cube ? 6 : 1)};
    slices = cube ? slice_kind::cube : (layers > 1 ? slice_kind::array : slice_kind::volume);
    return damaged_unless(dx10->dimension <= dx10_header::volume &&
                              !(volume && (cube || layers > 1)),
                          "the DDS file's dimension is not valid");
  }
};

} // namespace phaseblit::detail
