#include "dds_rows.hpp"

#include "bit_fields.hpp"
#include "files/readers.hpp"

#include <phaseblit/detail/io/vulkan_texels.hpp>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <sstream>

namespace {

using pb::detail::dds_pixel_format;
using pb::detail::dds_pixels;
using pb::detail::four_cc;

unsigned char* first_byte(const pb::image_view& view) {
  return static_cast<unsigned char*>(view.data());
}

dds_rows viewed_rows(const dds_pixels& pixels) {
  const std::size_t side = pixels.own.block_side();
  return {{pixels.bytes, side, side},
          pb::detail::uncompressed(pixels.own),
          [pixels](const unsigned char* in, const pb::image_view& out) {
            const pb::strides steps{.pixel = static_cast<std::ptrdiff_t>(pixels.bytes)};
            convert_pixels({in, out.size(), pixels.own, steps}, out);
          }};
}

dds_rows masked_rows(const bit_fields::layout& layout) {
  const bit_fields fields{layout};
  return {{layout.pixel_bytes},
          fields.format(),
          [fields](const unsigned char* in, const pb::image_view& out) {
            fields.unpack(in, out.width(), first_byte(out));
          },
          fields.has_only_bytes()};
}

/// A second byte is alpha, in place of the palette's own.
dds_rows palette_rows(input_file& file, std::size_t pixel_bytes) {
  byte_string palette = file.bytes_at(file.position(), 1024);
  bool has_alpha = false;
  for (std::size_t i = 3; i < palette.size(); i += 4) {
    has_alpha = has_alpha || palette[i] != 0;
  }
  const std::size_t channels = has_alpha || pixel_bytes == 2 ? 4 : 3;
  return {{pixel_bytes},
          colour_format(pb::sample_type::u8, channels),
          [=](const unsigned char* in, const pb::image_view& out) {
            unsigned char* to = first_byte(out);
            for (std::size_t x = 0; x < out.width(); ++x, in += pixel_bytes, to += channels) {
              std::memcpy(to, &palette[4 * std::size_t{in[0]}], channels);
              std::memcpy(to + 3, in + 1, pixel_bytes - 1);
            }
          }};
}

/// BT.601, in the range of video.
std::array<unsigned char, 3> rgb_of_yuv(int y, int u, int v) {
  const double luma = (y - 16) * 255 / 219.0;
  const double blue = luma + 1.772 * (u - 128) * 255 / 224;
  const double red = luma + 1.402 * (v - 128) * 255 / 224;
  const auto code = [](double value) {
    return static_cast<unsigned char>(std::lround(std::clamp(value, 0.0, 255.0)));
  };
  return {code(red), code((luma - 0.299 * red - 0.114 * blue) / 0.587), code(blue)};
}

/// Two pixels have a green or a luma each, and share the other two of four bytes.
dds_rows paired_rows(std::size_t first_own, bool is_yuv) {
  return {{4, 2}, pb::formats::rgb8, [=](const unsigned char* in, const pb::image_view& out) {
            for (std::size_t x = 0; x < out.width(); ++x) {
              const unsigned char own = in[2 * x + first_own];
              const unsigned char* shared = in + x / 2 * 4 + 1 - first_own;
              const auto rgb = is_yuv ? rgb_of_yuv(own, shared[0], shared[2])
                                      : std::array{shared[0], own, shared[2]};
              std::memcpy(out.at(x), rgb.data(), rgb.size());
            }
          }};
}

dds_rows wide_integer_rows(const pb::format& floats, bool is_signed) {
  const pb::detail::stored_texel texel =
      pb::detail::texel_of_words(floats.sample, static_cast<unsigned>(floats.channels()), 32, 32,
                                 pb::detail::field_meaning::integer, is_signed);
  return {{texel.bytes}, texel.own, [texel](const unsigned char* in, const pb::image_view& out) {
            unpack_texels(texel, reinterpret_cast<const std::byte*>(in), out.width(), out.at(0));
          }};
}

/// DXGI numbers each UINT and SINT format just after the one that has the same bits. Narrow ones
/// keep their codes, and those of 32 bits become floats.
std::optional<dds_rows> integer_rows(std::uint32_t number) {
  const auto is_one_of = [&](std::initializer_list<std::uint32_t> known) {
    return std::count(known.begin(), known.end(), number) != 0;
  };
  std::optional<dds_rows> rows;
  if (is_one_of({12, 14, 25, 30, 32, 36, 38, 50, 52, 57, 59, 62, 64})) {
    rows = viewed_rows({*pb::from_dxgi_format(number - 1)});
  } else if (const bool is_signed = is_one_of({4, 8, 18, 43});
             is_signed || is_one_of({3, 7, 17, 42})) {
    rows = wide_integer_rows(*pb::from_dxgi_format(number - (is_signed ? 2 : 1)), is_signed);
  }
  if (rows) {
    rows->holds_integers = true;
  }
  return rows;
}

std::optional<dds_rows> dxgi_rows(std::uint32_t number) {
  switch (number) {
  case 44: // D24_UNORM_S8_UINT and its two views.
  case 45:
  case 46: return masked_rows({4, {0xffffff}, true});
  case 65: // A8_UNORM
    return masked_rows({1, {0, 0, 0, 0xff}, true});
  case 68: // R8G8_B8G8_UNORM
    return paired_rows(1, false);
  case 69: // G8R8_G8B8_UNORM
    return paired_rows(0, false);
  case 107: // YUY2
    return paired_rows(0, true);
  default: return integer_rows(number);
  }
}

std::optional<dds_rows> legacy_rows(input_file& file, const dds_pixel_format& stored) {
  const auto has = [&](std::uint32_t flags) { return (stored.flags & flags) != 0; };
  if (has(dds_pixel_format::has_code)) {
    const bool is_yuv = stored.code == four_cc("YUY2") || stored.code == four_cc("UYVY");
    if (!is_yuv && stored.code != four_cc("RGBG") && stored.code != four_cc("GRGB")) {
      return std::nullopt;
    }
    const bool starts_shared = stored.code == four_cc("RGBG") || stored.code == four_cc("UYVY");
    return paired_rows(starts_shared ? 1 : 0, is_yuv);
  }
  if (stored.bits == 0 || stored.bits % 8 != 0 || stored.bits > 32) {
    return std::nullopt;
  }
  bit_fields::layout layout{stored.bits / 8, stored.masks};
  if (has(dds_pixel_format::has_palette) && stored.bits <= 16) {
    return palette_rows(file, layout.pixel_bytes);
  }
  if (has(dds_pixel_format::is_signed | dds_pixel_format::is_bump_and_gray)) {
    layout.signed_channels = has(dds_pixel_format::is_signed) ? 3 : 2;
  } else if (has(dds_pixel_format::is_gray)) {
    layout.is_gray = true;
  } else if (has(dds_pixel_format::is_alpha) && !has(dds_pixel_format::is_rgb)) {
    layout = {1, {0, 0, 0, 0xff}, true};
    return stored.bits == 8 ? std::optional{masked_rows(layout)} : std::nullopt;
  } else if (!has(dds_pixel_format::is_rgb) || layout.masks == decltype(layout.masks){}) {
    return std::nullopt;
  }
  return masked_rows(layout);
}

} // namespace

std::string dds_format_in_words(const pb::detail::dds_headers& headers) {
  const dds_pixel_format& stored = headers.first.pixels;
  std::string letters(4, ' ');
  std::memcpy(letters.data(), &stored.code, 4);
  std::ostringstream words;
  if (headers.dx10) {
    words << "DXGI format " << headers.dx10->dxgi_format;
  } else if ((stored.flags & dds_pixel_format::has_code) == 0) {
    words << stored.bits << " bits with flags 0x" << std::hex << stored.flags << " and masks";
    for (const std::uint32_t mask : stored.masks) {
      words << " 0x" << mask;
    }
  } else if (std::all_of(letters.begin(), letters.end(),
                         [](char c) { return c >= ' ' && c <= '~'; })) {
    words << "FourCC " << letters << " (" << stored.code << ")";
  } else {
    words << "Direct3D 9 format " << stored.code;
  }
  return words.str();
}

dds_rows rows_of_dds(input_file& file, const pb::detail::dds_headers& headers) {
  if (const std::optional<dds_pixels> pixels = headers.pixels()) {
    return viewed_rows(*pixels);
  }
  const std::optional<dds_rows> rows =
      headers.dx10 ? dxgi_rows(headers.dx10->dxgi_format) : legacy_rows(file, headers.first.pixels);
  if (!rows) {
    throw std::runtime_error{"the DDS file's pixels are unsupported: " +
                             dds_format_in_words(headers)};
  }
  return *rows;
}
