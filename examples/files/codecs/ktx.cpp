// KTX, in both versions. Only level 0 is decompressed.
#include "files/readers.hpp"

#include <phaseblit/io/ktx1.hpp>
#include <phaseblit/io/ktx2.hpp>

#include <algorithm>
#include <sstream>

namespace {

owned_bytes whole_contents(input_file& file) {
  owned_bytes bytes = zero_bytes(file.size());
  file.read(bytes.get(), file.size());
  return bytes;
}

[[noreturn]] void refuse_here(const std::string& what) {
  throw std::runtime_error{"it holds " + what + ", which only the phaseblit command reads"};
}

/// `base` lies in `bytes`. Pixels that are not compressed stay where they are.
picture picture_of(const pb::const_image_view& base, owned_bytes bytes,
                   const texture_decoders& decoders) {
  if (pb::detail::is_astc(base.format().sample)) {
    if (decoders.decode_astc == nullptr) {
      refuse_here("ASTC");
    }
    return decoders.decode_astc(base);
  }
  picture image;
  if (base.format().block_side() == 1) {
    image.pixels = {const_cast<void*>(base.data()), base.size(), base.format(), base.steps()};
    image.storage = std::move(bytes);
  } else {
    image = {base.size(), pb::detail::uncompressed(base.format())};
    convert_pixels(base, image.pixels);
  }
  return image;
}

} // namespace

picture read_ktx2_with(input_file& file, std::size_t max_pixels, const texture_decoders& decoders) {
  owned_bytes bytes = whole_contents(file);
  pb::detail::ktx2_file opened;
  const pb::status outcome = opened.open(std::as_bytes(std::span{bytes.get(), file.size()}));
  const std::uint32_t number = opened.header.vk_format;
  if (outcome.code() == pb::status_code::unsupported_file && number != 0 &&
      !pb::detail::vulkan_texel(number)) {
    throw std::runtime_error{"the KTX2 file's VkFormat, number " + std::to_string(number) +
                             ", is unsupported"};
  }
  check_pixel_limit(opened.header.size(), max_pixels, "it");
  expect(outcome);
  if (opened.is_supercompressed() && decoders.decompress == nullptr) {
    refuse_here("supercompressed levels");
  }
  pb::const_image_view base = opened.can_be_viewed() ? opened.view_of(0) : opened.shapes.level(0);
  if (!opened.can_be_viewed()) {
    owned_bytes plain = zero_bytes(pb::detail::packed_size(base.shape()));
    expect(
        opened.read_level(0, reinterpret_cast<std::byte*>(plain.get()), decoders.decompress, {}));
    base = {plain.get(), base.size(), base.format()};
    bytes = std::move(plain);
  }
  picture image = picture_of(base, std::move(bytes), decoders);
  constexpr std::array schemes{"", "", ", with Zstandard", ", with zlib"};
  image.facts.emplace_back("stored as", "VkFormat " + std::to_string(number) +
                                            block_name(base.format()) +
                                            schemes.at(opened.header.supercompression));
  image.slices = opened.shapes.slices();
  apply_metadata(image, opened.shapes.metadata(), opened.shapes.size());
  return image;
}

picture read_ktx1_with(input_file& file, std::size_t max_pixels, const texture_decoders& decoders) {
  using pb::detail::ktx1_file;
  owned_bytes bytes = whole_contents(file);
  const ktx1_file opened{std::as_bytes(std::span{bytes.get(), file.size()})};
  std::ostringstream format_name;
  format_name << "GL format 0x" << std::hex << std::uppercase << opened[ktx1_file::internal_format];
  const pb::result<pb::texture_view> found = opened.views();
  if (found.code() == pb::status_code::unsupported_file && !opened.texel()) {
    throw std::runtime_error{"the KTX 1 file's pixels are unsupported: " + format_name.str()};
  }
  check_pixel_limit({opened[ktx1_file::width], opened[ktx1_file::height]}, max_pixels, "it");
  const pb::texture_view texture = expect(found);
  const pb::const_image_view base = texture.level(0);
  check_pixel_limit(base.size(), max_pixels, "it");
  const std::size_t swapped = opened.swapped_bytes(base.format());
  picture image = picture_of(base, std::move(bytes), decoders);
  for (std::size_t i = 0; swapped > 1 && i < base.height() * base.depth(); ++i) {
    unsigned char* row = image.row(i % base.height(), i / base.height());
    for (std::size_t at = 0; at < base.width() * base.format().pixel_size(); at += swapped) {
      std::reverse(row + at, row + at + swapped);
    }
  }
  image.facts.emplace_back("stored as", format_name.str() + block_name(base.format()));
  image.slices = texture.slices();
  apply_metadata(image, texture.metadata(), texture.size());
  if (base.format().sample == pb::sample_type::u8 || base.format().block_side() != 1) {
    take_curve_as_usual(image);
  }
  return image;
}
