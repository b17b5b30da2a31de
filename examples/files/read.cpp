// Tells a file's type from its first bytes.
#include "codecs.hpp"

#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx2.hpp>

#include <stb_image.h>

#include <climits>
#include <memory>

namespace {

picture from_texture(const pb::texture_view& texture, std::size_t max_pixels, bool guess_srgb) {
  const pb::const_image_view base = texture.level(0);
  check_pixel_limit(base.size(), max_pixels, "it");
  pb::format format = base.format();
  if (format.block_side() != 1) {
    const bool is_signed =
        format.sample == pb::sample_type::bc4_snorm || format.sample == pb::sample_type::bc5_snorm;
    format.sample = is_signed ? pb::sample_type::snorm8 : pb::sample_type::u8;
  }
  pb::image pixels = converted(base, format);
  if (guess_srgb && format.sample == pb::sample_type::u8 && format.order != pb::channel_order::rg) {
    format.transfer = pb::transfer_curve::srgb;
    pixels = converted({pixels.view().data(), base.size(), format}, format);
  }
  return {std::move(pixels), texture.slices()};
}

picture read_ktx2(const file_reader& file, std::size_t max_pixels) {
  return from_texture(expect(pb::read_ktx2(std::as_bytes(file.all()))), max_pixels, false);
}

/// Most DDS files hold sRGB colour without saying so.
picture read_dds(const file_reader& file, std::size_t max_pixels) {
  return from_texture(expect(pb::read_dds(std::as_bytes(file.all()))), max_pixels, true);
}

using decoder = picture (*)(const file_reader&, std::size_t);

decoder decoder_for(const file_reader& file) {
  using namespace std::string_view_literals;
  struct signature {
    std::size_t at;
    std::string_view bytes;
    decoder read;
    const char* name = "";
  };
  constexpr auto known =
      std::to_array<signature>({{1, "PNG", read_png},
                                {0, "\xff\xd8", read_jpeg},
                                {0, "BM", read_bmp},
                                {0, "#?", read_hdr},
                                {1, "KTX 20", read_ktx2},
                                {0, "DDS ", read_dds},
                                {0, "GIF8", nullptr, "GIF"},
                                {8, "WEBP", nullptr, "WebP"},
                                {0, "II*\0"sv, nullptr, "TIFF"},
                                {0, "MM\0*"sv, nullptr, "TIFF"},
                                {0, "\x76\x2f\x31\x01", nullptr, "OpenEXR"},
                                {0, "8BPS", nullptr, "Photoshop"},
                                {4, "ftyp", nullptr, "HEIF or AVIF"},
                                {1, "KTX 11", nullptr, "KTX 1"},
                                {0, "version https", nullptr, "a Git LFS pointer"}});
  const std::string supported = "PNG, JPEG, TGA, BMP, Radiance HDR, KTX2 or DDS";
  if (file.all().empty()) {
    throw std::runtime_error{"the file is empty"};
  }
  for (const signature& each : known) {
    if (file.has(each.at, each.bytes)) {
      return each.read != nullptr
                 ? each.read
                 : throw std::runtime_error{std::string{"it is "} + each.name +
                                            ", which is unsupported: use " + supported};
    }
  }
  return looks_like_tga(file)
             ? read_tga
             : throw std::runtime_error{"its contents are unsupported: they are not " + supported};
}

} // namespace

void check_pixel_limit(pb::extent size, std::size_t max_pixels, const std::string& what) {
  if (static_cast<double>(size.width) * static_cast<double>(size.height) *
          static_cast<double>(size.depth) >
      static_cast<double>(max_pixels)) {
    throw std::runtime_error{
        what + " is " + std::to_string(size.width) + "x" + std::to_string(size.height) +
        (size.depth > 1 ? "x" + std::to_string(size.depth) : "") + ", past the limit of " +
        std::to_string(max_pixels) + " pixels, which --max-pixels raises"};
  }
}

pb::format colour_format(pb::sample_type sample, std::size_t channels) {
  using enum pb::channel_order;
  constexpr std::array orders{r, ra, rgb, rgba};
  return {sample, orders.at(channels - 1),
          sample == pb::sample_type::f32 ? pb::transfer_curve::linear : pb::transfer_curve::srgb,
          channels % 2 == 0 ? pb::alpha_mode::straight : pb::alpha_mode::independent};
}

pb::swizzle swizzle_between(const pb::format& from, const pb::format& to) {
  using enum pb::channel;
  return from.order == pb::channel_order::r && to.channels() >= 3 ? pb::swizzle{r, r, r, a}
                                                                  : pb::swizzle{};
}

pb::image converted(const pb::const_image_view& view, const pb::format& to) {
  pb::image made = expect(pb::make_image(view.size(), to));
  expect(pb::convert(view, made.view(), {.swizzle = swizzle_between(view.format(), to)}));
  return made;
}

pb::image decode_with_stb(std::span<const unsigned char> file, pb::sample_type sample) {
  if (file.size() > INT_MAX) {
    throw std::runtime_error{"a file of its type cannot be read past 2 GB"};
  }
  const auto size = static_cast<int>(file.size());
  int width = 0;
  int height = 0;
  int channels = 0;
  const std::unique_ptr<void, void (*)(void*)> pixels{
      sample == pb::sample_type::f32
          ? static_cast<void*>(
                stbi_loadf_from_memory(file.data(), size, &width, &height, &channels, 0))
          : stbi_load_from_memory(file.data(), size, &width, &height, &channels, 0),
      stbi_image_free};
  if (!pixels) {
    const char* reason = stbi_failure_reason();
    throw std::runtime_error{std::string{"it cannot be decoded: "} +
                             (reason != nullptr ? reason : "it is damaged")};
  }
  const pb::format format = colour_format(sample, static_cast<std::size_t>(channels));
  return converted({pixels.get(), {width, height}, format}, format);
}

picture read_picture(const std::filesystem::path& path, std::size_t max_pixels) {
  try {
    // A large file of another kind is refused before it is all read. A pipe can be read only once.
    if (std::filesystem::is_regular_file(path)) {
      decoder_for(file_reader{read_file(path, 32)});
    }
    const byte_string bytes = read_file(path);
    const file_reader file{bytes};
    return decoder_for(file)(file, max_pixels);
  } catch (const std::bad_alloc&) {
    throw std::runtime_error{path.string() + ": there is not enough memory to read it"};
  } catch (const std::exception& error) {
    throw std::runtime_error{path.string() + ": " + error.what()};
  }
}
