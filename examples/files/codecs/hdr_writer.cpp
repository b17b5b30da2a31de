// Writes Radiance pictures. stb_image_write rounds down, which darkens a picture each time.
#include "codecs.hpp"

#include <algorithm>
#include <cmath>
#include <locale>

namespace {

/// Three bytes share the exponent of the greatest.
std::array<unsigned char, 4> as_rgbe(const pb::colour& c) {
  static constexpr float most = 0x1.fep126F;
  const auto held = [](float value) { return value > 0 ? std::min(value, most) : 0; };
  const float greatest = std::max({held(c.r), held(c.g), held(c.b)});
  if (greatest < 0x1p-120F) {
    return {};
  }
  int exponent = 0;
  if (std::frexp(greatest, &exponent) >= 255.5F / 256) {
    ++exponent;
  }
  const float scale = std::ldexp(1.0F, 8 - exponent);
  const auto code = [&](float value) {
    return static_cast<unsigned char>(std::lround(held(value) * scale));
  };
  return {code(c.r), code(c.g), code(c.b), static_cast<unsigned char>(exponent + 128)};
}

/// A count above 128 repeats the next byte. Any other is followed by so many bytes.
void append_runs(byte_string& out, const byte_string& plane) {
  for (auto at = plane.begin(); at != plane.end();) {
    const auto limit = at + std::min<std::ptrdiff_t>(plane.end() - at, 127);
    auto end = std::find_if(at, limit, [&](unsigned char each) { return each != *at; });
    if (end - at >= 3) {
      out.insert(out.end(), {static_cast<unsigned char>(128 + (end - at)), *at});
    } else {
      while (end != limit && (limit - end < 3 || end[0] != end[1] || end[0] != end[2])) {
        ++end;
      }
      out.push_back(static_cast<unsigned char>(end - at));
      out.insert(out.end(), at, end);
    }
    at = end;
  }
}

byte_string encoded_row(std::span<const pb::colour> row) {
  const bool has_runs = row.size() >= 8 && row.size() <= 32767;
  std::array<byte_string, 4> planes;
  for (const pb::colour& pixel : row) {
    const std::array bytes = as_rgbe(pixel);
    for (std::size_t c = 0; c < 4; ++c) {
      planes[has_runs ? c : 0].push_back(bytes[c]);
    }
  }
  if (!has_runs) {
    return planes[0];
  }
  byte_string out{2, 2, static_cast<unsigned char>(row.size() >> 8),
                  static_cast<unsigned char>(row.size())};
  for (const byte_string& plane : planes) {
    append_runs(out, plane);
  }
  return out;
}

} // namespace

void write_hdr(std::ostream& out, const output_picture& made, const write_options& /*options*/) {
  const pb::const_image_view view = made.view();
  out.imbue(std::locale::classic());
  out << "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n";
  if (const primaries& gamut = made.means.space.gamut; !gamut.is_srgb()) {
    out << "PRIMARIES=";
    for (std::size_t i = 0; i < gamut.points.size(); ++i) {
      out << ' ' << gamut.points[(i + 2) % gamut.points.size()]; // White comes last here.
    }
    out << '\n';
  }
  out << "\n-Y " << view.height() << " +X " << view.width() << '\n';
  std::vector<pb::colour> row(view.width());
  for (std::size_t y = 0; y < view.height(); ++y) {
    convert_pixels(view.sub({0, y, view.width(), 1}),
                   {row.data(), row.size(), pb::formats::rgba32f});
    const byte_string bytes = encoded_row(row);
    write_bytes(out, bytes.data(), bytes.size());
  }
}
