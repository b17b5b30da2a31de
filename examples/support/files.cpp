#include "files.hpp"

#include <stb_image.h>
#include <stb_image_write.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <memory>
#include <string>

namespace {

[[noreturn]] void fail(const std::filesystem::path& path, const std::string& cause) {
  throw std::runtime_error{path.string() + ": " + cause};
}

} // namespace

pb::image load_image(const std::filesystem::path& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file{
      std::fopen(path.string().c_str(), "rb"), std::fclose};
  if (!file) {
    fail(path, std::strerror(errno));
  }
  int width = 0;
  int height = 0;
  int channels = 0;
  pb::format format = pb::formats::rgba8_srgb;
  std::unique_ptr<void, void (*)(void*)> pixels{nullptr, stbi_image_free};
  if (stbi_is_hdr_from_file(file.get()) != 0) {
    format = pb::formats::rgba32f;
    pixels.reset(stbi_loadf_from_file(file.get(), &width, &height, &channels, 4));
  } else if (stbi_is_16_bit_from_file(file.get()) != 0) {
    format.sample = pb::sample_type::u16;
    pixels.reset(stbi_load_from_file_16(file.get(), &width, &height, &channels, 4));
  } else {
    pixels.reset(stbi_load_from_file(file.get(), &width, &height, &channels, 4));
  }
  if (!pixels) {
    const char* reason = stbi_failure_reason();
    fail(path, std::string{"cannot be read as an image: "} +
                   (reason != nullptr ? reason : "it is damaged"));
  }
  pb::image image = expect(pb::make_image({width, height}, format));
  expect(pb::convert({pixels.get(), {width, height}, format}, image.view()));
  return image;
}

void save_png(const pb::const_image_view& view, const std::filesystem::path& path) {
  pb::image bytes = expect(pb::make_image(
      view.size(), view.format().has_alpha() ? pb::formats::rgba8_srgb : pb::formats::rgb8_srgb));
  expect(pb::convert(view, bytes.view()));

  const std::filesystem::path partial = path.string() + ".partial";
  std::ofstream out{partial, std::ios::binary};
  const auto write = [](void* stream, void* data, int size) {
    static_cast<std::ofstream*>(stream)->write(static_cast<const char*>(data), size);
  };
  const int encoded = stbi_write_png_to_func(
      write, &out, static_cast<int>(view.width()), static_cast<int>(view.height()),
      static_cast<int>(bytes.view().format().channels()), bytes.view().data(), 0);
  out.close();
  if (encoded == 0 || !out) {
    const std::string cause = std::strerror(errno);
    std::remove(partial.string().c_str());
    fail(path, "cannot be written: " + cause);
  }
  std::filesystem::rename(partial, path);
}
