// The segments of a JPEG file, which stb_image passes over.
#include "codecs.hpp"

#include <algorithm>
#include <map>

namespace {

constexpr std::string_view exif_label{"Exif\0\0", 6};
constexpr std::string_view profile_label{"ICC_PROFILE\0", 12};

struct jpeg_facts {
  std::span<const unsigned char> exif;
  /// By their numbers.
  std::map<std::size_t, std::span<const unsigned char>> profile_parts;
  std::size_t components = 0;
  bool has_scan = false;
};

void read_segment(std::size_t marker, const file_reader& segment, std::size_t max_pixels,
                  jpeg_facts& facts) {
  if (marker >= 0xc0 && marker <= 0xcf && marker != 0xc4 && marker != 0xcc) {
    if (marker > 0xc2 || segment[0] != 8) {
      throw std::runtime_error{
          "it is a lossless, 12-bit or arithmetic-coded JPEG, which is unsupported"};
    }
    check_pixel_limit({segment.number(3, 2, true), segment.number(1, 2, true)}, max_pixels, "it");
    facts.components = segment[5];
  } else if (marker == 0xe1 && segment.has(0, exif_label) && facts.exif.empty()) {
    facts.exif = segment.all().subspan(exif_label.size());
  } else if (marker == 0xe2 && segment.has(0, profile_label) &&
             segment.all().size() > profile_label.size() + 2) {
    facts.profile_parts[segment[profile_label.size()]] =
        segment.all().subspan(profile_label.size() + 2);
  }
  facts.has_scan = facts.has_scan || marker == 0xda;
}

/// Walks to the end marker, so a truncated file throws.
jpeg_facts read_segments(const file_reader& file, std::size_t max_pixels) {
  jpeg_facts facts;
  for (std::size_t at = 2;;) {
    at = std::min(file.text().find('\xff', at), file.all().size()) + 1;
    const std::size_t marker = file[at];
    if (marker == 0xd9) {
      return facts.has_scan
                 ? facts
                 : throw std::runtime_error{"the JPEG file is damaged: it has no pixels"};
    }
    // Stuffing, padding and restarts have no segment.
    if (marker >= 0xc0 && marker != 0xff && (marker < 0xd0 || marker > 0xd8)) {
      const std::size_t length = std::max<std::size_t>(file.number(at + 1, 2, true), 2);
      read_segment(marker, file_reader{file.part(at + 3, length - 2)}, max_pixels, facts);
      at += 1 + length;
    }
  }
}

} // namespace

picture read_jpeg(const file_reader& file, std::size_t max_pixels) {
  const jpeg_facts facts = read_segments(file, max_pixels);
  picture image{decode_with_stb(file.all(), pb::sample_type::u8)};
  if (facts.components == 4 && !facts.profile_parts.empty()) {
    image.doubts.emplace_back("its CMYK colour profile was neither applied nor carried over");
  } else {
    for (const auto& [number, part] : facts.profile_parts) {
      image.tags.profile.insert(image.tags.profile.end(), part.begin(), part.end());
    }
  }
  apply_exif(image, facts.exif);
  return image;
}

void add_profile_to_jpeg(byte_string& jpeg, const byte_string& profile) {
  constexpr std::size_t most = 65535 - 2 - profile_label.size() - 2;
  const std::size_t parts = (profile.size() + most - 1) / most;
  byte_string segments;
  const auto add = [&](std::initializer_list<std::size_t> values) {
    for (const std::size_t value : values) {
      segments.push_back(static_cast<unsigned char>(value));
    }
  };
  for (std::size_t i = 0; i < parts; ++i) {
    const auto part =
        std::span{profile}.subspan(i * most, std::min(most, profile.size() - i * most));
    const std::size_t length = 2 + profile_label.size() + 2 + part.size();
    add({0xff, 0xe2, length >> 8, length});
    segments.insert(segments.end(), profile_label.begin(), profile_label.end());
    add({i + 1, parts});
    segments.insert(segments.end(), part.begin(), part.end());
  }
  // JFIF's own segment must stay first.
  const auto after_jfif = static_cast<std::ptrdiff_t>(4 + file_reader{jpeg}.number(4, 2, true));
  jpeg.insert(jpeg.begin() + after_jfif, segments.begin(), segments.end());
}
