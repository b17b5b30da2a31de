// Makes an image's mip chain on a Vulkan device, and writes its levels side by side.
#include "files/simple.hpp"
#include "support/sheet.hpp"
#include "texture.hpp"

#include <iostream>

namespace {

void run(const char* input, const char* output) {
  const pb::image source =
      converted(read_picture(input).upright().slice(0), pb::formats::rgba8_srgb);
  const vulkan_context context;
  const device_texture texture{
      context, source.view().shape(), {.levels = pb::mip_count(source.view().size())}};
  texture.upload(source.view());

  const pb::vulkan_blitter blitter = expect(pb::make_vulkan_blitter(context.device));
  const pb::vulkan_job job = expect(blitter.plan_mipmaps(texture.image, pb::kaiser{}));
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
