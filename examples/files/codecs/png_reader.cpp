// Reads PNG through libpng, which checks each chunk's contents and its place in the file.
#include "codecs.hpp"
#include "deflate_parts.hpp"
#include "exif.hpp"
#include "files/rewrite.hpp"
#include "png_chunk_order.hpp"
#include "png_keywords.hpp"

#include <png.h>

#include <algorithm>
#include <charconv>
#include <csetjmp>
#include <set>
#include <sstream>

namespace {

/// libpng hands these over unread. Many of its versions do not know the first two. It would refuse
/// EXIF data that starts with JPEG's label, and profiles that Little CMS can use, such as a short
/// one.
constexpr std::string_view raw_chunks{"cICP\0acTL\0eXIf\0iCCP\0", 20};

class png_session {
public:
  explicit png_session(input_file& file)
      : bytes_(file),
        png(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error, on_warning)),
        info(png_create_info_struct(png)) {
    if (info == nullptr) {
      png_destroy_read_struct(&png, &info, nullptr);
      throw std::bad_alloc{};
    }
    png_set_read_fn(png, &bytes_, read_bytes);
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

  /// Whether libpng has found a chunk to be invalid, and has no other of its kind.
  [[nodiscard]] bool has_rejected(const std::string& chunk, png_uint_32 flag) const {
    return complaints_.contains(chunk) && png_get_valid(png, info, flag) == 0;
  }

  /// The last so far of the `raw_chunks` with this name. Empty if there is none.
  [[nodiscard]] std::span<const unsigned char> raw_chunk(std::string_view name) const {
    png_unknown_chunkp all = nullptr;
    for (int i = png_get_unknown_chunks(png, info, &all); i-- > 0;) {
      if (name == reinterpret_cast<const char*>(all[i].name)) {
        return {all[i].data, all[i].size};
      }
    }
    return {};
  }

private:
  static void on_error(png_structp failed, png_const_charp message) {
    static_cast<png_session*>(png_get_error_ptr(failed))->cause_ = message;
    png_longjmp(failed, 1);
  }
  static void on_warning(png_structp reading, png_const_charp message) {
    static_cast<png_session*>(png_get_error_ptr(reading))
        ->complaints_.emplace(std::string_view{message}.substr(0, 4));
  }
  static void read_bytes(png_structp reading, png_bytep out, std::size_t count) {
    if (!static_cast<reordered_png*>(png_get_io_ptr(reading))->read(out, count)) {
      png_error(reading, "it is truncated");
    }
  }

  reordered_png bytes_;
  std::string cause_;
  /// A warning starts with the name of its chunk.
  std::set<std::string> complaints_;

public:
  /// They come last, since making them may already warn.
  png_structp png;
  png_infop info;
};

/// The chunk has a name, two zeros, and a zlib stream. Empty if that is damaged.
byte_string profile_in(std::span<const unsigned char> chunk) {
  constexpr std::size_t longest = 1 << 26;
  const auto name_size =
      static_cast<std::size_t>(std::find(chunk.begin(), chunk.end(), 0) - chunk.begin());
  const std::span stream = chunk.subspan(std::min(name_size + 2, chunk.size()));
  for (std::size_t room = 1 << 14; room <= longest; room *= 8) {
    byte_string profile(room);
    if (const std::size_t size =
            inflate_into(std::as_bytes(stream), std::as_writable_bytes(std::span{profile}))) {
      profile.resize(size);
      return profile;
    }
  }
  return {};
}

/// The first of cICP, a profile, sRGB and gAMA has the last word. Returns whether the codes have
/// the narrow range of video.
bool read_colour_chunks(const png_session& session, picture& image) {
  colour_space& space = image.means.space;
  if (const auto points = session.raw_chunk("cICP"); points.size() == 4) {
    take_code_points(image, points[0], points[1]);
    return points[3] == 0;
  }
  if (const auto chunk = session.raw_chunk("iCCP"); !chunk.empty()) {
    const byte_string profile = profile_in(chunk);
    image.take_profile(profile);
    if (profile.empty()) {
      image.doubts.emplace_back(unusable_profile);
    }
  }
  if (space.profile) {
    return false;
  }
  if (png_get_valid(session.png, session.info, PNG_INFO_sRGB) != 0) {
    image.means.curve = curve_source::stated;
    return false;
  }
  double gamma = 0;
  if (png_get_gAMA(session.png, session.info, &gamma) != 0 ||
      session.has_rejected("gAMA", PNG_INFO_gAMA)) {
    if (gamma >= 0.1 && gamma <= 10) {
      space.set_gamma(gamma);
      image.means.curve = curve_source::stated;
    } else {
      image.doubts.emplace_back(
          "its gamma is not between 0.1 and 10, so its curve was taken as sRGB");
    }
  }
  chromaticities p{};
  png_get_cHRM(session.png, session.info, p.data(), &p[1], &p[2], &p[3], &p[4], &p[5], &p[6],
               &p[7]);
  space.gamut = primaries::at(p);
  return false;
}

/// Video puts black at 16 and white at 235, in steps of an 8-bit code.
void widen_range(picture& image) {
  const pb::format layout = image.pixels().format();
  const auto widened = [scale = is_deep(layout.sample) ? 65535.0F / 256 : 255](float value) {
    return (value * scale - 16) / 219;
  };
  change_stored_values(image, layout.with(pb::sample_type::u16), [&](std::span<pb::colour> row) {
    for (pb::colour& c : row) {
      c = {widened(c.r), widened(c.g), widened(c.b), c.a};
    }
  });
}

/// Only iTXt chunks are in UTF-8 already. The others are in Latin-1.
std::string as_utf8(const png_text& chunk) {
  std::string text;
  for (const char c : std::string_view{chunk.text}) {
    const auto code = static_cast<unsigned char>(c);
    if (code < 128 || chunk.compression >= PNG_ITXT_COMPRESSION_NONE) {
      text += c;
    } else {
      text += {static_cast<char>(0xc0 | code >> 6), static_cast<char>(0x80 | (code & 63))};
    }
  }
  return text;
}

/// Before PNG had a chunk for EXIF data, programs kept it as text: a name, a length, and
/// hexadecimal.
void read_exif_in_text(const std::string& text, picture& image) {
  std::istringstream words{text};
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

void read_png_metadata(const png_session& session, picture& image) {
  metadata& notes = image.notes;
  png_uint_32 across = 0;
  png_uint_32 down = 0;
  if (int unit = 0; png_get_pHYs(session.png, session.info, &across, &down, &unit) != 0) {
    const double scale = unit == PNG_RESOLUTION_METER ? inches_per_metre : 1;
    notes.density = resolution::of(across / scale, down / scale, unit != PNG_RESOLUTION_METER);
  }
  png_textp texts = nullptr;
  const int count = png_get_text(session.png, session.info, &texts, nullptr);
  for (const png_text& chunk : std::span{texts, static_cast<std::size_t>(count)}) {
    const std::string_view key = chunk.key;
    if (const auto known = png_keywords.find(key); known != png_keywords.end()) {
      fill_in(notes.*known->second, as_utf8(chunk));
    } else if (key == png_xmp_keyword) {
      notes.set_xmp(chunk.text);
    } else if (key == "Raw profile type exif" || key == "Raw profile type APP1") {
      read_exif_in_text(chunk.text, image);
    } else if (!key.starts_with("Raw profile type")) {
      notes.other_texts.emplace_back(key, as_utf8(chunk));
    }
  }
  read_exif(image, session.raw_chunk("eXIf"));
  const byte_view animation{session.raw_chunk("acTL")};
  image.note_dropped(animation.all().size() >= 4 ? animation.number(0, 4, true) : 0, "frames");
}

class png_decoder final : public sequential_decoder {
public:
  explicit png_decoder(input_file& file) : session(file) {}

  pb::image_shape start(const read_options& how) {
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
    size_ = {png_get_image_width(png, info), png_get_image_height(png, info)};
    how.check(size_);
    session.run([&] {
      png_set_expand(png);
      png_set_swap(png);
      passes_ = static_cast<std::size_t>(png_set_interlace_handling(png));
      png_read_update_info(png, info);
    });
    const bool is_wide = png_get_bit_depth(png, info) == 16;
    const pb::image_shape shape{size_,
                                colour_format(is_wide ? pb::sample_type::u16 : pb::sample_type::u8,
                                              png_get_channels(png, info))};
    set_shape(shape);
    return shape;
  }

  /// Each pass then adds to the rows of the one before, so the picture is read whole.
  [[nodiscard]] bool is_interlaced() const { return passes_ > 1; }

  void read(std::size_t left, std::size_t top, const pb::image_view& out) override {
    for (std::size_t row = 0; row < (passes_ - 1) * size_.height; ++row) {
      decode_row(reinterpret_cast<unsigned char*>(out.at(0, row % size_.height)));
    }
    sequential_decoder::read(left, top, out);
  }

  warnings finish() override {
    skip_to(size_.height);
    // Without its info, libpng keeps nothing that comes too late to count.
    session.run([&] { png_read_end(session.png, nullptr); });
    return {};
  }

  png_session session;

private:
  void decode_row(unsigned char* row) override {
    session.run([&] { png_read_row(session.png, row, nullptr); });
  }

  pb::extent size_;
  std::size_t passes_ = 1;
};

} // namespace

picture read_png(input_file& file, const read_options& how) {
  const auto decoder = std::make_shared<png_decoder>(file);
  const pb::image_shape shape = decoder->start(how);
  picture image = decoded(decoder, shape, decoder->is_interlaced() ? read_options{} : how);
  if (read_colour_chunks(decoder->session, image)) {
    change_pixels(image, widen_range);
  }
  read_png_metadata(decoder->session, image);
  return image;
}
