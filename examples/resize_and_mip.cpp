#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <phaseblit/phaseblit.hpp>
#include <stb_image.h>
#include <stb_image_write.h>

#include <iostream>
#include <string>

namespace pb = phaseblit;

static bool save(const std::string& path, const pb::const_image_view& view) {
  return stbi_write_png(path.c_str(), static_cast<int>(view.width()),
                        static_cast<int>(view.height()), 4, view.data(),
                        static_cast<int>(view.row_stride())) != 0;
}

static int fail(const char* message) {
  std::cerr << message << '\n';
  return 1;
}

int main(int argc, char** argv) {
  int width = 0;
  int height = 0;
  stbi_uc* pixels = argc == 2 ? stbi_load(argv[1], &width, &height, nullptr, 4) : nullptr;
  if (pixels == nullptr) {
    return fail(argc == 2 ? stbi_failure_reason() : "usage: resize_and_mip IMAGE");
  }
  const pb::const_image_view source{pixels, {width, height}, pb::formats::rgba8_srgb};

  auto resized = pb::make_image({(3 * width + 2) / 5, (3 * height + 2) / 5}, source.format());
  const pb::status made = resized ? pb::blit(source, resized->view()) : resized.status();
  const auto chain = pb::make_mipmaps(source);
  stbi_image_free(pixels);
  if (!made || !chain) {
    return fail(made ? chain.message() : made.message());
  }

  bool saved = save("resized.png", resized->view());
  for (std::size_t i = 0; i < chain->size(); ++i) {
    saved = saved && save("mip_" + std::to_string(i) + ".png", chain->level(i));
  }
  return saved ? 0 : fail("cannot write to this folder");
}
