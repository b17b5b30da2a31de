// Our decoding of random BC6H and BC7 blocks, against a Vulkan device's.
#include "support/images.hpp"
#include "vulkan/texture.hpp"

TEST_CASE("the device decodes every mode of BC6H and BC7 as we do") {
  const pb::format format = GENERATE(as<pb::format>{}, pb::formats::bc6h, pb::formats::bc6h_signed,
                                     pb::formats::bc7.with(pb::alpha_mode::independent));
  constexpr int side = 256;
  test_image bytes = make_noise({side, side}, pb::formats::r8, 1);
  for (std::size_t at = 0; format.has_alpha() && at < bytes.bytes.size(); at += 16) {
    bytes.bytes[at] = (bytes.bytes[at] | std::byte{1})
                      << (at / 16 % 8); // The lowest bit that is set gives the mode.
  }
  const pb::const_image_view blocks{bytes.bytes.data(), {side, side}, format};
  test_image ours{blocks.size(), pb::formats::rgba32f.with(pb::alpha_mode::independent)};
  require_ok(pb::convert(blocks, ours.view()));

  const vulkan_context context;
  const device_texture from{context, blocks.shape(), {.is_written = false}};
  const device_texture to{context, ours.view().shape(), {.is_written = false}};
  from.upload(blocks);
  const VkImageBlit whole{
      from.layers_of(0), {{}, {side, side, 1}}, to.layers_of(0), {{}, {side, side, 1}}};
  context.run([&](VkCommandBuffer commands) {
    vkCmdBlitImage(commands, from.image.image, VK_IMAGE_LAYOUT_GENERAL, to.image.image,
                   VK_IMAGE_LAYOUT_GENERAL, 1, &whole, VK_FILTER_NEAREST);
  });
  check_near(samples_of(to.download().view()), ours.samples(), format.has_alpha() ? 1e-6 : 0);
}
