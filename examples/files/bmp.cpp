#include "codecs.hpp"

#include <algorithm>
#include <cstdlib>

namespace {

struct bmp_layout {
  pb::extent size;
  std::size_t bits = 0;
  std::size_t compression = 0;
  std::size_t start = 0;

  explicit bmp_layout(const file_reader& file) : start(file.number(10, 4)) {
    if (file.number(14, 4) == 12) {
      size = {file.number(18, 2), file.number(20, 2)};
      bits = file.number(24, 2);
    } else {
      size = {file.number(18, 4),
              std::abs(std::int64_t{static_cast<std::int32_t>(file.number(22, 4))})};
      bits = file.number(28, 2);
      compression = file.number(30, 4);
    }
  }

  [[nodiscard]] std::size_t row_bytes() const { return (size.width * bits + 31) / 32 * 4; }
};

/// The same file without its run-length coding, which stb_image lacks.
byte_string expand_runs(const file_reader& file, const bmp_layout& layout) {
  const auto header = file.part(0, std::max<std::size_t>(layout.start, 34));
  byte_string plain{header.begin(), header.end()};
  plain[30] = 0;
  plain.resize(header.size() + layout.row_bytes() * layout.size.height);
  const std::size_t per_byte = 8 / layout.bits;
  std::size_t x = 0;
  std::size_t y = 0;
  const auto put = [&](std::size_t byte, std::size_t index) {
    const std::size_t value =
        per_byte == 1 ? byte : (byte >> (index % 2 == 0 ? 4 : 0) & 15) << (x % 2 == 0 ? 4 : 0);
    if (x < layout.size.width && y < layout.size.height) {
      plain[header.size() + y * layout.row_bytes() + x / per_byte] |=
          static_cast<unsigned char>(value);
    }
    ++x;
  };
  for (std::size_t at = layout.start; y < layout.size.height; at += 2) {
    const std::size_t count = file[at];
    const std::size_t code = file[at + 1];
    if (count != 0) {
      for (std::size_t i = 0; i < count; ++i) {
        put(code, i);
      }
    } else if (code <= 1) { // The end of a row, or of the image.
      x = 0;
      y = code == 0 ? y + 1 : layout.size.height;
    } else if (code == 2) {
      x += file[at + 2];
      y += file[at + 3];
      at += 2;
    } else {
      for (std::size_t i = 0; i < code; ++i) {
        put(file[at + 2 + i / per_byte], i);
      }
      at += (code + 2 * per_byte - 1) / (2 * per_byte) * 2;
    }
  }
  return plain;
}

} // namespace

picture read_bmp(const file_reader& file, std::size_t max_pixels) {
  const bmp_layout layout{file};
  check_pixel_limit(layout.size, max_pixels, "it");
  if (layout.size.width == 0 || layout.size.height == 0 || layout.bits == 0 || layout.bits > 32) {
    throw std::runtime_error{"the BMP file is damaged, or holds an unsupported JPEG or PNG"};
  }
  const bool has_runs = (layout.compression == 1 && layout.bits == 8) ||
                        (layout.compression == 2 && layout.bits == 4);
  if (!has_runs) {
    // Some writers leave out the last row's padding.
    file.need(layout.start, layout.row_bytes() * (layout.size.height - 1) +
                                (layout.size.width * layout.bits + 7) / 8);
  }
  picture image{has_runs ? decode_with_stb(expand_runs(file, layout), pb::sample_type::u8)
                         : decode_with_stb(file.all(), pb::sample_type::u8)};
  if (file.number(14, 4) >= 124 && (file.has(70, "DEBM") || file.has(70, "KNIL"))) {
    image.doubts.emplace_back("its colour profile was not carried over");
  }
  return image;
}
