#include "simple.hpp"

#include "readers.hpp"

#include <png.h>
#include <stb_image.h>

#include <climits>
#include <memory>

namespace {

/// stb_image passes over EXIF data, and pads a short file with zeros.
std::span<const unsigned char> exif_of_whole_jpeg(const byte_view& file) {
  std::span<const unsigned char> exif;
  for (std::size_t at = 2;;) {
    at = std::min(file.text().find('\xff', at), file.all().size()) + 1;
    const std::size_t marker = file[at];
    if (marker == 0xd9) {
      return exif;
    }
    // Stuffing, padding and restarts have no segment.
    if (marker >= 0xc0 && marker != 0xff && (marker < 0xd0 || marker > 0xd8)) {
      const std::size_t length = std::max<std::size_t>(file.number(at + 1, 2, true), 2);
      if (marker == 0xe1 && exif.empty() && file.has(at + 3, "Exif")) {
        exif = file.part(at + 3, length - 2);
      }
      at += 1 + length;
    }
  }
}

picture read_jpeg_with_stb(input_file& file, std::size_t max_pixels) {
  const byte_string bytes = file.bytes_at(0, std::min<std::size_t>(file.size(), INT_MAX));
  const std::span<const unsigned char> exif = exif_of_whole_jpeg(byte_view{bytes});
  const auto size = static_cast<int>(bytes.size());
  int width = 0;
  int height = 0;
  int channels = 0;
  stbi_info_from_memory(bytes.data(), size, &width, &height, &channels);
  check_pixel_limit({width, height}, max_pixels, "it");
  const std::unique_ptr<void, void (*)(void*)> pixels{
      stbi_load_from_memory(bytes.data(), size, &width, &height, &channels, 0), stbi_image_free};
  if (!pixels) {
    const char* reason = stbi_failure_reason();
    throw std::runtime_error{std::string{"it cannot be decoded: "} +
                             (reason != nullptr ? reason : "it is damaged")};
  }
  picture image{{width, height},
                colour_format(pb::sample_type::u8, static_cast<std::size_t>(channels))};
  convert_pixels({pixels.get(), image.pixels.size(), image.format()}, image.pixels);
  read_exif(image, exif);
  return image;
}

picture_reader* simple_reader_for(file_type type) {
  picture_reader* read = type == file_type::jpeg ? read_jpeg_with_stb : shared_reader_for(type);
  return read != nullptr ? read
                         : throw std::runtime_error{"it is " + name_of(type) +
                                                    ", which only the phaseblit command reads"};
}

} // namespace

picture read_picture(const std::filesystem::path& path) {
  return read_with(simple_reader_for, path, default_max_pixels);
}

byte_string as_png(const pb::const_image_view& view) {
  constexpr std::array<png_uint_32, 4> layouts{PNG_FORMAT_GRAY, PNG_FORMAT_GA, PNG_FORMAT_RGB,
                                               PNG_FORMAT_RGBA};
  const std::size_t channels =
      view.format().order == pb::channel_order::rg ? 3 : view.format().channels();
  const pb::image pixels = converted(view, colour_format(pb::sample_type::u8, channels));
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  png.width = static_cast<png_uint_32>(view.width());
  png.height = static_cast<png_uint_32>(view.height());
  png.format = layouts.at(channels - 1);
  // Room for pixels that do not compress, with their rows' and chunks' headers.
  byte_string file(pixels.bytes().size() / 8 * 9 + 2 * view.height() + 1024);
  png_alloc_size_t size = file.size();
  if (png_image_write_to_memory(&png, file.data(), &size, 0, pixels.view().data(), 0, nullptr) ==
      0) {
    throw std::runtime_error{std::string{"it cannot be written as PNG: "} + png.message};
  }
  file.resize(size);
  return file;
}

void save_png(const pb::const_image_view& view, const std::filesystem::path& path) {
  file_batch batch;
  batch.add(path, as_png(view));
  batch.commit();
}
