// Reads AVIF and HEIC, through libheif.
#include "codecs.hpp"
#include "exif.hpp"

#include <libheif/heif.h>

#include <mutex>

namespace {

using heif_handle = std::unique_ptr<heif_image_handle, decltype(&heif_image_handle_release)>;

void check_heif(const heif_error& outcome) {
  if (outcome.subcode == heif_suberror_End_of_data) {
    throw std::runtime_error{"the file is truncated"};
  }
  if (outcome.code != heif_error_Ok) {
    throw std::runtime_error{"the file is damaged or unsupported: " + printable(outcome.message)};
  }
}

/// libheif turns and crops them as the file says.
picture decode_heif(const heif_image_handle* handle) {
  const bool has_alpha = heif_image_handle_has_alpha_channel(handle) != 0;
  const bool is_wide = heif_image_handle_get_luma_bits_per_pixel(handle) > 8;
  const heif_chroma narrow = has_alpha ? heif_chroma_interleaved_RGBA : heif_chroma_interleaved_RGB;
  const heif_chroma wide =
      has_alpha ? heif_chroma_interleaved_RRGGBBAA_LE : heif_chroma_interleaved_RRGGBB_LE;
  heif_image* decoded = nullptr;
  check_heif(
      heif_decode_image(handle, &decoded, heif_colorspace_RGB, is_wide ? wide : narrow, nullptr));
  const std::shared_ptr<heif_image> owner{decoded, heif_image_release};
  int stride = 0;
  std::uint8_t* first = heif_image_get_plane(decoded, heif_channel_interleaved, &stride);
  const pb::extent size{heif_image_get_width(decoded, heif_channel_interleaved),
                        heif_image_get_height(decoded, heif_channel_interleaved)};
  picture image{
      {first, size,
       colour_format(is_wide ? pb::sample_type::u16 : pb::sample_type::u8, has_alpha ? 4 : 3),
       stride},
      owner};
  widen_codes(image, (std::size_t{1}
                      << heif_image_get_bits_per_pixel_range(decoded, heif_channel_interleaved)) -
                         1);
  if (heif_image_handle_is_premultiplied_alpha(handle) != 0) {
    image.means.alpha = pb::alpha_mode::premultiplied;
  }
  return image;
}

void read_heif_colour(const heif_image_handle* handle, picture& image) {
  byte_string profile(heif_image_handle_get_raw_color_profile_size(handle));
  heif_color_profile_nclx* points = nullptr;
  if (!profile.empty()) {
    check_heif(heif_image_handle_get_raw_color_profile(handle, profile.data()));
    image.take_profile(std::move(profile));
  } else if (heif_image_handle_get_nclx_color_profile(handle, &points).code == heif_error_Ok) {
    const std::unique_ptr<heif_color_profile_nclx, decltype(&heif_nclx_color_profile_free)> owner{
        points, heif_nclx_color_profile_free};
    const auto of_primaries = static_cast<unsigned char>(points->color_primaries);
    const auto of_curve = static_cast<unsigned char>(points->transfer_characteristics);
    // 2 is unspecified, and the others are sRGB's.
    if (of_primaries > 2 || (of_curve != 2 && of_curve != 13)) {
      take_code_points(image, of_primaries, of_curve);
    }
  }
}

void read_heif_metadata(const heif_image_handle* handle, picture& image) {
  std::array<heif_item_id, 16> blocks{};
  const int count = heif_image_handle_get_list_of_metadata_block_IDs(handle, nullptr, blocks.data(),
                                                                     blocks.size());
  for (const heif_item_id id : std::span{blocks}.first(static_cast<std::size_t>(count))) {
    byte_string bytes(heif_image_handle_get_metadata_size(handle, id));
    if (bytes.size() < 4 ||
        heif_image_handle_get_metadata(handle, id, bytes.data()).code != heif_error_Ok) {
      continue;
    }
    const byte_view data{bytes};
    if (std::string_view{heif_image_handle_get_metadata_type(handle, id)} == "Exif") {
      read_exif(image, data.all().subspan(std::min(4 + data.number(0, 4, true), bytes.size())));
    } else if (std::string_view{heif_image_handle_get_metadata_content_type(handle, id)} ==
               "application/rdf+xml") {
      image.notes.set_xmp(data.text());
    }
  }
  image.turn = {}; // EXIF only repeats the turn that libheif has made.
}

} // namespace

picture read_heif(input_file& file, const read_options& limits) {
  static std::once_flag once;
  std::call_once(once, [] { heif_init(nullptr); }); // It loads the decoders.
  const byte_string bytes = file.bytes_at(0, file.size());
  const std::unique_ptr<heif_context, decltype(&heif_context_free)> context{heif_context_alloc(),
                                                                            heif_context_free};
  check_heif(heif_context_read_from_memory_without_copy(context.get(), bytes.data(), bytes.size(),
                                                        nullptr));
  heif_image_handle* primary = nullptr;
  check_heif(heif_context_get_primary_image_handle(context.get(), &primary));
  const heif_handle handle{primary, heif_image_handle_release};
  limits.check({heif_image_handle_get_width(primary), heif_image_handle_get_height(primary)});
  picture image = decode_heif(primary);
  read_heif_colour(primary, image);
  read_heif_metadata(primary, image);
  image.note_dropped(
      static_cast<std::size_t>(heif_context_get_number_of_top_level_images(context.get())),
      "pictures");
  return image;
}
