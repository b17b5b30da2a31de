// Encodes pictures and textures, with as much of their colour tags as each type can hold.
#include "codecs.hpp"

#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx2.hpp>

#include <stb_image_write.h>

#include <algorithm>
#include <climits>
#include <map>

namespace {

byte_string encode_with_stb(const pb::const_image_view& view, file_type type, int jpeg_quality) {
  const std::size_t longest = type == file_type::jpeg || type == file_type::tga ? 65535 : INT_MAX;
  if (std::max(view.width(), view.height()) > longest ||
      view.width() * view.height() > INT_MAX / 4) {
    throw std::runtime_error{"the image is too large for its type of file: use PNG"};
  }
  struct sink {
    byte_string bytes;
    bool is_whole = true;
  } out;
  const auto append = [](void* context, void* data, int size) {
    auto& to = *static_cast<sink*>(context);
    try {
      to.bytes.insert(to.bytes.end(), static_cast<unsigned char*>(data),
                      static_cast<unsigned char*>(data) + size);
    } catch (const std::bad_alloc&) {
      to.is_whole = false;
    }
  };
  const auto width = static_cast<int>(view.width());
  const auto height = static_cast<int>(view.height());
  const auto channels = static_cast<int>(view.format().channels());
  int encoded = 0;
  switch (type) {
  case file_type::jpeg:
    encoded =
        stbi_write_jpg_to_func(append, &out, width, height, channels, view.data(), jpeg_quality);
    break;
  case file_type::tga:
    encoded = stbi_write_tga_to_func(append, &out, width, height, channels, view.data());
    break;
  case file_type::bmp:
    encoded = stbi_write_bmp_to_func(append, &out, width, height, channels, view.data());
    break;
  default:
    encoded = stbi_write_hdr_to_func(append, &out, width, height, channels,
                                     static_cast<const float*>(view.data()));
  }
  return encoded != 0 && out.is_whole ? std::move(out.bytes) : throw std::bad_alloc{};
}

/// The tags that a file of `type` can carry.
colour_tags carried(const colour_tags& tags, file_type type, const pb::format& format,
                    warnings& lost) {
  colour_tags kept = tags;
  const bool is_gray = format.channels() < 3 && type == file_type::png;
  const bool takes_profile =
      type == file_type::png ||
      (type == file_type::jpeg && tags.profile.size() < 255 * std::size_t{65519});
  if (!tags.profile.empty() &&
      !(takes_profile && file_reader{tags.profile}.has(16, is_gray ? "GRAY" : "RGB "))) {
    kept.profile.clear();
    lost.emplace_back("its colour profile was not carried to the output");
  }
  if (tags.is_unusual && type != file_type::png) {
    lost.emplace_back("its gamma or primaries were not carried to the output");
  }
  return kept;
}

} // namespace

std::optional<file_type> type_named(std::string extension) {
  using enum file_type;
  static const std::map<std::string, file_type> types{{"png", png},   {"jpg", jpeg}, {"jpeg", jpeg},
                                                      {"tga", tga},   {"bmp", bmp},  {"hdr", hdr},
                                                      {"ktx2", ktx2}, {"dds", dds}};
  extension.erase(0, extension.starts_with('.') ? 1 : 0);
  for (char& c : extension) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  const auto found = types.find(extension);
  return found != types.end() ? std::optional{found->second} : std::nullopt;
}

bool can_store(file_type type, const pb::format& format) {
  const bool takes_alpha = type == file_type::png || type == file_type::tga ||
                           (type == file_type::bmp && format.channels() == 4);
  const pb::sample_type usual = type == file_type::hdr ? pb::sample_type::f32 : pb::sample_type::u8;
  return format.order == colour_format(format.sample, format.channels()).order &&
         (takes_alpha || !format.has_alpha()) &&
         (format.sample == usual ||
          (type == file_type::png && format.sample == pb::sample_type::u16));
}

byte_string encode_picture(const pb::const_image_view& view, file_type type,
                           const colour_tags& tags, int jpeg_quality, warnings& lost) {
  const colour_tags kept = carried(tags, type, view.format(), lost);
  if (type == file_type::png) {
    return write_png(view, kept);
  }
  byte_string file = encode_with_stb(view, type, jpeg_quality);
  if (!kept.profile.empty()) {
    add_profile_to_jpeg(file, kept.profile);
  }
  return file;
}

byte_string encode_texture(const pb::texture_view& texture, file_type type, const colour_tags& tags,
                           warnings& lost) {
  carried(tags, type, texture.level(0).format(), lost);
  const pb::file_bytes file =
      expect(type == file_type::dds ? pb::write_dds(texture) : pb::write_ktx2(texture));
  const auto* start = reinterpret_cast<const unsigned char*>(file.bytes().data());
  return {start, start + file.bytes().size()};
}

byte_string as_png(const pb::const_image_view& view) {
  const std::size_t channels =
      view.format().order == pb::channel_order::rg ? 3 : view.format().channels();
  return write_png(converted(view, colour_format(pb::sample_type::u8, channels)).view(), {});
}

void save_png(const pb::const_image_view& view, const std::filesystem::path& path) {
  file_batch batch;
  batch.add(path, as_png(view));
  batch.commit();
}
