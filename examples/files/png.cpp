// PNG, through libpng: stb_image checks no checksum, and stb_image_write has no 16 bits.
#include "codecs.hpp"

#include <png.h>
#include <zlib.h>

#include <algorithm>
#include <csetjmp>
#include <cstring>

namespace {

/// libpng hands these over unread, so that they can be carried as they are.
constexpr std::string_view raw_chunks{"gAMA\0cHRM\0sRGB\0cICP\0iCCP\0eXIf\0", 30};

class png_session {
public:
  explicit png_session(bool writes)
      : png((writes ? png_create_write_struct : png_create_read_struct)(PNG_LIBPNG_VER_STRING, this,
                                                                        on_error, on_warning)),
        info(png_create_info_struct(png)), writes_(writes) {
    if (info == nullptr) {
      destroy();
      throw std::bad_alloc{};
    }
  }
  png_session(const png_session&) = delete;
  png_session& operator=(const png_session&) = delete;
  ~png_session() { destroy(); }

  /// libpng fails by longjmp, so `calls` may hold nothing that needs destroying.
  template <std::invocable Calls>
  void run(const Calls& calls) {
    if (setjmp(png_jmpbuf(png)) != 0) {
      throw std::runtime_error{cause_};
    }
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_ALWAYS,
                                reinterpret_cast<png_const_bytep>(raw_chunks.data()),
                                raw_chunks.size() / 5);
    calls();
  }

  png_structp png;
  png_infop info;

private:
  static void on_error(png_structp failed, png_const_charp message) {
    auto& self = *static_cast<png_session*>(png_get_error_ptr(failed));
    self.cause_ = self.writes_ ? "it cannot be written as PNG: " : "the PNG file is damaged: ";
    self.cause_ += message;
    png_longjmp(failed, 1);
  }
  static void on_warning(png_structp /*png*/, png_const_charp /*message*/) {}
  void destroy() {
    writes_ ? png_destroy_write_struct(&png, &info) : png_destroy_read_struct(&png, &info, nullptr);
  }

  bool writes_;
  std::string cause_;
};

void read_bytes(png_structp png, png_bytep out, std::size_t count) {
  auto& rest = *static_cast<std::span<const unsigned char>*>(png_get_io_ptr(png));
  if (count > rest.size()) {
    png_error(png, "it is truncated");
  }
  std::memcpy(out, rest.data(), count);
  rest = rest.subspan(count);
}

void write_bytes(png_structp png, png_bytep from, std::size_t count) {
  bool fits = true;
  try {
    auto& file = *static_cast<byte_string*>(png_get_io_ptr(png));
    file.insert(file.end(), from, from + count);
  } catch (const std::bad_alloc&) {
    fits = false;
  }
  if (!fits) {
    png_error(png, "there is not enough memory");
  }
}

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

png_chunk deflate_profile(const byte_string& profile) {
  png_chunk chunk{"iCCP", {'I', 'C', 'C', 0, 0}};
  const std::size_t start = chunk.data.size();
  uLongf size = compressBound(static_cast<uLong>(profile.size()));
  chunk.data.resize(start + size);
  if (compress(&chunk.data[start], &size, profile.data(), static_cast<uLong>(profile.size())) !=
      Z_OK) {
    throw std::bad_alloc{};
  }
  chunk.data.resize(start + size);
  return chunk;
}

/// Whether the chunk's numbers, in hundred-thousandths, are within a hundredth of `expected`.
bool is_near(const png_chunk& chunk, std::initializer_list<double> expected) {
  std::size_t at = 0;
  return chunk.data.size() == 4 * expected.size() &&
         std::all_of(expected.begin(), expected.end(), [&](double value) {
           return std::abs(static_cast<double>(file_reader{chunk.data}.number(4 * at++, 4, true)) /
                               1e5 -
                           value) < 0.01;
         });
}

/// Returns the EXIF data, if there is any.
byte_string read_tags(const png_session& session, picture& image) {
  colour_tags& tags = image.tags;
  byte_string exif;
  png_unknown_chunkp found = nullptr;
  const auto count =
      static_cast<std::size_t>(png_get_unknown_chunks(session.png, session.info, &found));
  for (const png_unknown_chunk& raw : std::span{found, count}) {
    png_chunk chunk{reinterpret_cast<const char*>(raw.name), {raw.data, raw.data + raw.size}};
    if (chunk.name == "eXIf") {
      exif = chunk.data;
    } else if (chunk.name != "iCCP") {
      tags.chunks.push_back(chunk);
    } else if ((tags.profile = inflate_profile(chunk.data)).empty()) {
      image.doubts.emplace_back("its colour profile is damaged, and was not carried over");
    }
  }
  // The sRGB chunk and a profile both override gamma and primaries.
  const bool is_overridden =
      !tags.profile.empty() ||
      std::any_of(tags.chunks.begin(), tags.chunks.end(),
                  [](const png_chunk& chunk) { return chunk.name == "sRGB"; });
  for (const png_chunk& chunk : tags.chunks) {
    const bool is_gamma = chunk.name == "gAMA" && !is_overridden;
    tags.is_linear = tags.is_linear || (is_gamma && is_near(chunk, {1}));
    tags.is_unusual = tags.is_unusual || chunk.name == "cICP" ||
                      (is_gamma && !is_near(chunk, {1}) && !is_near(chunk, {0.45455})) ||
                      (chunk.name == "cHRM" && !is_overridden &&
                       !is_near(chunk, {0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06}));
  }
  return exif;
}

} // namespace

picture read_png(const file_reader& file, std::size_t max_pixels) {
  png_session session{false};
  png_structp png = session.png;
  png_infop info = session.info;
  std::span<const unsigned char> rest = file.all();
  session.run([&] {
    png_set_read_fn(png, &rest, read_bytes);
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
  picture image;
  read_tags(session, image);
  const pb::format format =
      colour_format(png_get_bit_depth(png, info) == 16 ? pb::sample_type::u16 : pb::sample_type::u8,
                    png_get_channels(png, info));
  image = {expect(pb::make_image(
      size, image.tags.is_linear ? format.with(pb::transfer_curve::linear) : format))};
  const pb::image_view view = image.pixels.view();
  session.run([&] {
    for (std::size_t row = 0; row < size.height * static_cast<std::size_t>(passes); ++row) {
      png_read_row(png, reinterpret_cast<png_bytep>(view.at(0, row % size.height)), nullptr);
    }
    png_read_end(png, info);
  });
  // EXIF data may follow the pixels.
  apply_exif(image, read_tags(session, image));
  return image;
}

byte_string write_png(const pb::const_image_view& view, const colour_tags& tags) {
  constexpr std::array types{PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA, PNG_COLOR_TYPE_RGB,
                             PNG_COLOR_TYPE_RGB_ALPHA};
  std::vector<png_chunk> chunks = tags.chunks;
  if (!tags.profile.empty()) {
    chunks.push_back(deflate_profile(tags.profile));
  }
  byte_string file;
  png_session session{true};
  png_structp png = session.png;
  session.run([&] {
    png_set_write_fn(png, &file, write_bytes, [](png_structp) {});
    png_set_IHDR(png, session.info, static_cast<png_uint_32>(view.width()),
                 static_cast<png_uint_32>(view.height()),
                 view.format().sample == pb::sample_type::u16 ? 16 : 8,
                 types[view.format().channels() - 1], PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, session.info);
    for (const png_chunk& chunk : chunks) {
      png_write_chunk(png, reinterpret_cast<png_const_bytep>(chunk.name.data()), chunk.data.data(),
                      chunk.data.size());
    }
    png_set_swap(png);
    for (std::size_t y = 0; y < view.height(); ++y) {
      png_write_row(png, reinterpret_cast<png_const_bytep>(view.at(0, y)));
    }
    png_write_end(png, nullptr);
  });
  return file;
}
