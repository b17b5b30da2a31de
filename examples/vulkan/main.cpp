// Makes an image's mip chain on a Vulkan device, and writes its levels side by side.
#include "support/save_png.hpp"
#include "support/sheet.hpp"
#include "texture.hpp"

#ifndef __clang_analyzer__
#define STB_IMAGE_IMPLEMENTATION
#endif
#include <stb_image.h>

#include <iostream>
#include <memory>

namespace {

pb::image load(const char* path) {
  int width = 0;
  int height = 0;
  const std::unique_ptr<stbi_uc, void (*)(void*)> pixels{
      stbi_load(path, &width, &height, nullptr, 4), stbi_image_free};
  if (!pixels) {
    throw std::runtime_error{std::string{path} + ": " + stbi_failure_reason()};
  }
  return converted({pixels.get(), {width, height}, pb::formats::rgba8_srgb},
                   pb::formats::rgba8_srgb);
}

void run(const char* input, const char* output) {
  const pb::image source = load(input);
  const vulkan_context context;
  const device_texture texture{
      context, source.view().shape(), {.levels = pb::mip_count(source.view().size())}};
  texture.upload(source.view());

  const pb::vulkan_blitter blitter = expect(pb::make_vulkan_blitter(context.device));
  const pb::vulkan_job job = expect(blitter.plan_mipmaps(texture.image));
  context.run([&](VkCommandBuffer commands) { job.record(commands); });

  std::vector<pb::image> levels;
  pb::texture_view chain;
  for (std::size_t i = 0; i < texture.image.info.mipLevels; ++i) {
    chain.add(levels.emplace_back(texture.download(i)).view());
  }
  save_png(mip_sheet(chain).view(), output);
  std::cout << chain.size() << " levels on " << context.properties.deviceName << ": " << output
            << '\n';
}

} // namespace

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: vulkan_mipmaps IMAGE OUTPUT.png\n";
    return 2;
  }
  try {
    run(argv[1], argv[2]);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "vulkan_mipmaps: " << error.what() << '\n';
    return 1;
  }
}
