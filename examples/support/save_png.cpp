#include "save_png.hpp"

#include <png.h>

#include <array>

std::vector<unsigned char> as_png(const pb::const_image_view& view) {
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
  std::vector<unsigned char> file(pixels.bytes().size() / 8 * 9 + 2 * view.height() + 1024);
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
