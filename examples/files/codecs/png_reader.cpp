// Reads PNG through libpng: stb_image checks no checksum.
#include "files/readers.hpp"

#include <png.h>
#include <zlib.h>

#include <algorithm>
#include <charconv>
#include <csetjmp>
#include <sstream>

namespace {

/// libpng hands these over unread, so that they can be carried as they are.
constexpr std::string_view raw_chunks{"gAMA\0cHRM\0sRGB\0cICP\0iCCP\0eXIf\0acTL\0", 35};

class png_session {
public:
  explicit png_session(input_file& file)
      : png(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error, on_warning)),
        info(png_create_info_struct(png)) {
    if (info == nullptr) {
      png_destroy_read_struct(&png, &info, nullptr);
      throw std::bad_alloc{};
    }
    png_set_read_fn(png, &file, read_bytes);
  }
  png_session(const png_session&) = delete;
  png_session& operator=(const png_session&) = delete;
  ~png_session() { png_destroy_read_struct(&png, &info, nullptr); }

  /// libpng fails by longjmp, so `calls` may hold nothing that needs destroying.
  template <std::invocable Calls>
  void run(const Calls& calls) {
    if (setjmp(png_jmpbuf(png)) != 0) {
      throw std::runtime_error{"the PNG file is damaged: " + cause_};
    }
    calls();
  }

  png_structp png;
  png_infop info;

private:
  static void on_error(png_structp failed, png_const_charp message) {
    static_cast<png_session*>(png_get_error_ptr(failed))->cause_ = message;
    png_longjmp(failed, 1);
  }
  static void on_warning(png_structp /*png*/, png_const_charp /*message*/) {}
  static void read_bytes(png_structp reading, png_bytep out, std::size_t count) {
    if (static_cast<input_file*>(png_get_io_ptr(reading))->read_some(out, count) != count) {
      png_error(reading, "it is truncated");
    }
  }

  std::string cause_;
};

/// Empty if it is damaged, or absurdly large.
byte_string inflate_profile(const byte_string& chunk) {
  const auto start =
      static_cast<std::size_t>(std::find(chunk.begin(), chunk.end(), 0) - chunk.begin()) + 2;
  for (uLongf room = 1 << 16; start < chunk.size() && room <= 1 << 24; room *= 16) {
    byte_string profile(room);
    uLongf size = room;
    if (uncompress(profile.data(), &size, &chunk[start],
                   static_cast<uLong>(chunk.size() - start)) == Z_OK) {
      profile.resize(size);
      return profile;
    }
  }
  return {};
}

void read_chunks(const png_session& session, picture& image) {
  png_unknown_chunkp found = nullptr;
  const auto count =
      static_cast<std::size_t>(png_get_unknown_chunks(session.png, session.info, &found));
  for (const png_unknown_chunk& raw : std::span{found, count}) {
    const png_chunk chunk{reinterpret_cast<const char*>(raw.name), {raw.data, raw.data + raw.size}};
    if (chunk.name == "eXIf") {
      read_exif(image, chunk.data);
    } else if (chunk.name == "acTL") {
      image.note_dropped(raw.size >= 4 ? byte_view{chunk.data}.number(0, 4, true) : 0, "frames");
    } else if (chunk.name != "iCCP") {
      image.tags.chunks.push_back(chunk);
    } else if ((image.tags.profile = inflate_profile(chunk.data)).empty()) {
      image.doubts.emplace_back("its colour profile is damaged, and was not carried over");
    }
  }
}

/// Before PNG had a chunk for EXIF data, programs kept it as text: a name, a length, and
/// hexadecimal.
void read_exif_in_text(const png_session& session, picture& image) {
  png_textp found = nullptr;
  const auto count =
      static_cast<std::size_t>(png_get_text(session.png, session.info, &found, nullptr));
  for (const png_text& text : std::span{found, count}) {
    const std::string_view key = text.key;
    if (key != "Raw profile type exif" && key != "Raw profile type APP1") {
      continue;
    }
    std::istringstream words{text.text};
    std::string word;
    words >> word >> word;
    byte_string exif;
    for (std::array<char, 2> digits{}; words >> digits[0] >> digits[1];) {
      std::from_chars(digits.data(), digits.data() + 2, exif.emplace_back(), 16);
    }
    if (!byte_view{exif}.has(0, "http:")) { // XMP shares the name APP1.
      read_exif(image, exif);
    }
  }
}

} // namespace

picture read_png(input_file& file, std::size_t max_pixels) {
  png_session session{file};
  png_structp png = session.png;
  png_infop info = session.info;
  session.run([&] {
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_ALWAYS,
                                reinterpret_cast<png_const_bytep>(raw_chunks.data()),
                                raw_chunks.size() / 5);
    png_set_compression_buffer_size(png, 1 << 16);
    png_read_info(png, info);
  });
  const pb::extent size{png_get_image_width(png, info), png_get_image_height(png, info)};
  check_pixel_limit(size, max_pixels, "it");
  int passes = 0;
  session.run([&] {
    png_set_expand(png);
    png_set_swap(png);
    passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
  });
  const bool is_wide = png_get_bit_depth(png, info) == 16;
  picture image{size, colour_format(is_wide ? pb::sample_type::u16 : pb::sample_type::u8,
                                    png_get_channels(png, info))};
  session.run([&] {
    for (std::size_t row = 0; row < size.height * static_cast<std::size_t>(passes); ++row) {
      png_read_row(png, image.row(row % size.height), nullptr);
    }
    png_read_end(png, info);
  });
  // EXIF data may follow the pixels.
  read_chunks(session, image);
  interpret_colour_chunks(image);
  read_exif_in_text(session, image);
  return image;
}
