// Each type of file. Failures are exceptions that give the cause alone.
#pragma once

#include "picture.hpp"

#include <cstdint>
#include <span>
#include <stdexcept>
#include <string_view>

/// A file's bytes. Reading past the end throws.
class file_reader {
public:
  explicit file_reader(std::span<const unsigned char> bytes) : bytes_(bytes) {}

  [[nodiscard]] std::span<const unsigned char> all() const { return bytes_; }
  void need(std::size_t at, std::size_t size) const {
    if (at > bytes_.size() || size > bytes_.size() - at) {
      throw std::runtime_error{"the file is truncated"};
    }
  }
  [[nodiscard]] std::span<const unsigned char> part(std::size_t at, std::size_t size) const {
    need(at, size);
    return bytes_.subspan(at, size);
  }
  [[nodiscard]] std::string_view text() const {
    return {reinterpret_cast<const char*>(bytes_.data()), bytes_.size()};
  }
  [[nodiscard]] bool has(std::size_t at, std::string_view wanted) const {
    return at <= bytes_.size() && text().substr(at).starts_with(wanted);
  }
  std::size_t operator[](std::size_t at) const { return part(at, 1)[0]; }
  [[nodiscard]] std::size_t number(std::size_t at, std::size_t size,
                                   bool big_endian = false) const {
    std::size_t value = 0;
    for (std::size_t i = 0; i < size; ++i) {
      value = value << 8 | (*this)[at + (big_endian ? i : size - 1 - i)];
    }
    return value;
  }

private:
  std::span<const unsigned char> bytes_;
};

picture read_png(const file_reader& file, std::size_t max_pixels);
picture read_jpeg(const file_reader& file, std::size_t max_pixels);
picture read_bmp(const file_reader& file, std::size_t max_pixels);
picture read_tga(const file_reader& file, std::size_t max_pixels);
picture read_hdr(const file_reader& file, std::size_t max_pixels);
/// TGA has no signature.
bool looks_like_tga(const file_reader& file);

byte_string write_png(const pb::const_image_view& view, const colour_tags& tags);
void add_profile_to_jpeg(byte_string& jpeg, const byte_string& profile);

/// stb_image pads a short file with zeros, so its callers first check that the file is whole.
pb::image decode_with_stb(std::span<const unsigned char> file, pb::sample_type sample);

/// Gray or colour, with alpha if the count is even.
pb::format colour_format(pb::sample_type sample, std::size_t channels);

/// Turns and flips as the orientation in `exif` says. Damaged metadata adds a doubt.
void apply_exif(picture& image, std::span<const unsigned char> exif);
