// Windows and OS/2 bitmaps.
#include "bit_fields.hpp"
#include "codecs.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace {

constexpr std::size_t file_header = 14;
constexpr std::size_t longest_header = 124;

[[noreturn]] void fail_as_damaged(const std::string& cause) {
  throw std::runtime_error{"the BMP file is damaged: " + cause};
}

/// Each longer header adds fields to the one before, except the first of 12 bytes.
struct bmp_header {
  enum : std::size_t { plain, runs8, runs4, masked, jpeg, png, masked_with_alpha };

  byte_string bytes;
  std::size_t length = 0;
  pb::extent size;
  bool is_top_down = false;
  std::size_t bits = 0;
  std::size_t compression = plain;

  explicit bmp_header(input_file& file) : bytes(file.padded_start(file_header + longest_header)) {
    const byte_view all{bytes};
    length = all.number(14, 4);
    if (length == 12) {
      size = {all.number(18, 2), all.number(20, 2)};
      bits = all.number(24, 2);
      return;
    }
    const auto height = static_cast<std::int32_t>(field(22));
    size = {field(18), std::abs(std::int64_t{height})};
    is_top_down = height < 0;
    bits = all.number(28, 2);
    compression = field(30);
  }

  /// The word at an offset in the file, or 0 if the header is too short to have it.
  [[nodiscard]] std::size_t field(std::size_t at) const {
    return at + 4 <= file_header + length ? byte_view{bytes}.number(at, 4) : 0;
  }

  [[nodiscard]] bool has_masks() const {
    return (compression == masked || compression == masked_with_alpha) && bits >= 16 && bits <= 32;
  }
  /// OS/2 gives runs of 24-bit pixels the number that Windows gives to JPEG.
  [[nodiscard]] bool has_runs() const {
    return (compression == runs8 && bits == 8) || (compression == runs4 && bits == 4) ||
           (compression == jpeg && bits == 24 && length == 64);
  }

  /// They lie in the header, or just after one that is too short for them.
  [[nodiscard]] std::size_t mask_count() const {
    return length >= 56 || compression == masked_with_alpha ? 4 : 3;
  }
  [[nodiscard]] std::size_t end() const {
    return file_header + std::max(length, has_masks() ? 40 + 4 * mask_count() : 0);
  }

  [[nodiscard]] bit_fields fields() const {
    std::array<std::uint32_t, 4> masks{0x7c00, 0x3e0, 0x1f};
    for (std::size_t c = 0; has_masks() && c < mask_count(); ++c) {
      masks[c] = static_cast<std::uint32_t>(byte_view{bytes}.number(54 + 4 * c, 4));
    }
    if (masks == std::array<std::uint32_t, 4>{}) {
      fail_as_damaged("its channel masks are empty");
    }
    return bit_fields{{.pixel_bytes = bits / 8, .masks = masks}};
  }

  [[nodiscard]] std::size_t row_bytes() const { return (size.width * bits + 7) / 8; }
  [[nodiscard]] std::size_t pitch() const { return (row_bytes() + 3) / 4 * 4; }

  void check() const {
    const auto depths = std::to_array<std::size_t>({1, 2, 4, 8, 16, 24, 32, 64});
    if (length != 12 && length < 16) {
      fail_as_damaged("its header has no known length");
    }
    if (compression != plain && !has_masks() && !has_runs()) {
      throw std::runtime_error{"the BMP file's compression, number " + std::to_string(compression) +
                               " at " + std::to_string(bits) +
                               " bits, is unsupported: it may hold JPEG, PNG or Huffman codes"};
    }
    if (size.width == 0 || size.height == 0 ||
        std::count(depths.begin(), depths.end(), bits) == 0) {
      fail_as_damaged("its size or depth is not valid");
    }
  }
};

/// Leaves the file at the first pixel.
class bmp_palette {
public:
  bmp_palette(input_file& file, const bmp_header& header) {
    const std::size_t entry = header.length == 12 ? 3 : 4;
    const std::size_t most = header.bits <= 8 ? std::size_t{1} << header.bits : 0;
    const std::size_t stated = header.field(46) != 0 ? header.field(46) : most;
    // Some writers leave the pixels' offset at 0, or count no palette in it.
    std::size_t start = byte_view{header.bytes}.number(10, 4);
    if (start < header.end() + (most != 0 ? entry : 0)) {
      start = header.end() + stated * entry;
    }
    count_ = std::min({stated, most, (start - header.end()) / entry});
    file.seek(header.end());
    for (std::size_t i = 0; i < count_; ++i) {
      file.read(colours_[i].data(), entry);
    }
    file.seek(start);
  }

  /// As blue, green and red.
  void look_up(std::size_t index, unsigned char* out) {
    was_passed = was_passed || index >= count_;
    std::memcpy(out, colours_[index].data(), 3);
  }

  bool was_passed = false;

private:
  std::array<std::array<unsigned char, 4>, 256> colours_{};
  std::size_t count_ = 0;
};

/// Pixels that the runs skip take the palette's first colour.
void read_runs(input_file& file, std::size_t bits, bmp_palette& palette, const picture& image) {
  const pb::extent size = image.pixels().size();
  for (std::size_t i = 0; bits <= 8 && i < size.width * size.height; ++i) {
    palette.look_up(0, image.row(0) + 3 * i);
  }
  std::size_t x = 0;
  std::size_t y = 0;
  std::array<unsigned char, 768> values{};
  const auto put = [&](std::size_t index) {
    if (x < size.width && bits == 24) {
      std::memcpy(image.row(y) + 3 * x, &values[3 * index], 3);
    } else if (x < size.width) {
      palette.look_up(packed_sample(values.data(), index, bits), image.row(y) + 3 * x);
    }
    ++x;
  };
  while (y < size.height && (y + 1 < size.height || x < size.width)) {
    const std::size_t count = file.next_byte();
    const std::size_t code = values[0] = file.next_byte();
    if (count != 0) {
      file.read(&values[1], bits == 24 ? 2 : 0);
      for (std::size_t i = 0; i < count; ++i) {
        put(bits == 4 ? i % 2 : 0);
      }
    } else if (code <= 1) { // The end of a row, or of the image.
      x = 0;
      y = code == 0 ? y + 1 : size.height;
    } else if (code == 2) {
      x += file.next_byte();
      y += file.next_byte();
    } else {
      file.read(values.data(), (code * bits + 15) / 16 * 2);
      for (std::size_t i = 0; i < code; ++i) {
        put(i);
      }
    }
  }
}

/// Each channel is signed linear light, with 13 bits of fraction.
void unpack_fixed_point(const byte_string& row, unsigned char* out) {
  for (std::size_t i = 0; i < row.size() / 2; ++i) {
    const auto code = static_cast<std::int16_t>(byte_view{row}.number(2 * i, 2));
    const float value = static_cast<float>(code) / 8192;
    std::memcpy(out + 4 * i, &value, 4);
  }
}

picture read_rows(input_file& file, const bmp_header& header, bmp_palette& palette) {
  const std::size_t start = file.position();
  // Some writers leave out the last row's padding.
  file.need(start, header.pitch() * (header.size.height - 1) + header.row_bytes());
  const std::optional<bit_fields> fields =
      header.has_masks() || header.bits == 16 ? std::optional{header.fields()} : std::nullopt;
  pb::format format = header.bits == 32 ? pb::formats::bgra8_srgb : pb::formats::bgr8_srgb;
  if (header.bits == 64) {
    format = pb::formats::rgba32f.with(pb::channel_order::bgra);
  }
  picture image{header.size, fields ? fields->format() : format};
  byte_string row(header.pitch());
  for (std::size_t y = 0; y < header.size.height; ++y) {
    file.read(row.data(), y + 1 < header.size.height ? row.size() : header.row_bytes());
    if (fields) {
      fields->unpack(row.data(), header.size.width, image.row(y));
    } else if (header.bits == 64) {
      unpack_fixed_point(row, image.row(y));
    } else if (header.bits >= 24) {
      std::memcpy(image.row(y), row.data(), header.row_bytes());
    } else {
      for (std::size_t x = 0; x < header.size.width; ++x) {
        palette.look_up(packed_sample(row.data(), x, header.bits), image.row(y) + 3 * x);
      }
    }
  }
  // Without masks the fourth byte should be 0, but many programs keep alpha in it.
  if (!fields && header.bits == 32 && has_alpha_of_only(image, 0)) {
    ignore_alpha(image);
  }
  return image;
}

void read_colour_space(input_file& file, const bmp_header& header, picture& image) {
  const byte_view all{header.bytes};
  const std::size_t profile_at = file_header + header.field(126);
  const std::size_t profile_size = header.field(130);
  if (all.has(70, "DEBM") && profile_at <= file.size() &&
      profile_size <= file.size() - profile_at) {
    image.take_profile(file.bytes_at(profile_at, profile_size));
  } else if (all.has(70, "DEBM") || all.has(70, "KNIL")) {
    image.doubts.emplace_back("its colour profile is not in the file, and was not carried over");
  } else if (header.field(70) == 0) {
    // Writers put chromaticities here, with 30 bits of fraction, and no white.
    const auto point = [&](std::size_t at) {
      return static_cast<double>(header.field(at)) / 0x1p30;
    };
    if (point(74) != 0) {
      image.means.space.gamut = primaries::at(
          {0.3127, 0.329, point(74), point(78), point(86), point(90), point(98), point(102)});
    }
    take_gamma(image, static_cast<double>(header.field(110)) / 0x1p16);
  }
}

} // namespace

picture read_bmp(input_file& file, const read_options& limits) {
  const bmp_header header{file};
  limits.check(header.size);
  file.need(0, header.end());
  header.check();
  bmp_palette palette{file, header};
  picture image = header.has_runs() ? picture{header.size, pb::formats::bgr8_srgb}
                                    : read_rows(file, header, palette);
  if (header.has_runs()) {
    read_runs(file, header.bits, palette, image);
  }
  if (palette.was_passed) {
    image.doubts.emplace_back("some of its pixels lie past its palette, and were read as black");
  }
  if (header.length >= 108) {
    read_colour_space(file, header, image);
  }
  image.notes.density = resolution::of(static_cast<double>(header.field(38)) / inches_per_metre,
                                       static_cast<double>(header.field(42)) / inches_per_metre);
  image.turn.from_bottom = !header.is_top_down;
  return image;
}
