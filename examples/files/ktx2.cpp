#include "readers.hpp"

#include <phaseblit/io/ktx2.hpp>

picture read_ktx2(input_file& file, std::size_t max_pixels) {
  const byte_string start = file.padded_start(48);
  const byte_view header{start};
  const auto vk_format = static_cast<std::uint32_t>(header.number(12, 4));
  if (vk_format != 0 && file.size() >= start.size() && !pb::from_vk_format(vk_format)) {
    throw std::runtime_error{"the KTX2 file's VkFormat, number " + std::to_string(vk_format) +
                             ", is unsupported"};
  }
  check_pixel_limit({header.number(20, 4), header.number(24, 4)}, max_pixels, "it");
  owned_bytes bytes = zero_bytes(file.size());
  file.seek(0);
  file.read(bytes.get(), file.size());
  const pb::texture_view texture =
      expect(pb::read_ktx2(std::as_bytes(std::span{bytes.get(), file.size()})));
  const pb::const_image_view base = texture.level(0);
  check_pixel_limit(base.size(), max_pixels, "it");
  picture image;
  if (base.format().block_side() == 1) {
    // The pixels stay where they are, in bytes that are ours to change.
    image.pixels = {const_cast<void*>(base.data()), base.size(), base.format()};
    image.storage = std::move(bytes);
  } else {
    image = {base.size(), decompressed(base.format())};
    convert_pixels(base, image.pixels);
  }
  image.slices = texture.slices();
  image.facts.emplace_back("stored as", "VkFormat " + std::to_string(vk_format));
  apply_metadata(image, texture.metadata(), texture.size());
  return image;
}
