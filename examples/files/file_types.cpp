#include "file_types.hpp"

#include "readers.hpp"

#include <array>
#include <map>
#include <variant>

std::string name_of(file_type type) {
  constexpr std::array names{"PNG", "JPEG",    "TGA",  "BMP",  "Radiance HDR", "KTX2",
                             "DDS", "OpenEXR", "TIFF", "WebP", "KTX 1"};
  return names.at(static_cast<std::size_t>(type));
}

std::optional<file_type> type_named(std::string extension) {
  using enum file_type;
  static const std::map<std::string, file_type> types{
      {"png", png},   {"jpg", jpeg}, {"jpeg", jpeg}, {"tga", tga},  {"bmp", bmp},   {"hdr", hdr},
      {"ktx2", ktx2}, {"dds", dds},  {"exr", exr},   {"tif", tiff}, {"tiff", tiff}, {"webp", webp}};
  extension.erase(0, extension.starts_with('.') ? 1 : 0);
  for (char& c : extension) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  const auto found = types.find(extension);
  return found != types.end() ? std::optional{found->second} : std::nullopt;
}

file_type type_of(input_file& file) {
  using namespace std::string_view_literals;
  using enum file_type;
  struct signature {
    std::size_t at;
    std::string_view bytes;
    /// Or the name of a kind that is not read.
    std::variant<file_type, const char*> type;
  };
  constexpr auto known = std::to_array<signature>({{1, "PNG", png},
                                                   {0, "\xff\xd8", jpeg},
                                                   {0, "BM", bmp},
                                                   {0, "#?", hdr},
                                                   {1, "KTX 20", ktx2},
                                                   {0, "DDS ", dds},
                                                   {8, "WEBP", webp},
                                                   {0, "II*\0"sv, tiff},
                                                   {0, "MM\0*"sv, tiff},
                                                   {0, "II+\0"sv, tiff},
                                                   {0, "MM\0+"sv, tiff},
                                                   {0, "\x76\x2f\x31\x01", exr},
                                                   {0, "GIF8", "GIF"},
                                                   {0, "8BPS", "Photoshop"},
                                                   {4, "ftyp", "HEIF or AVIF"},
                                                   {0, "\xff\x0a", "JPEG XL"},
                                                   {4, "JXL ", "JPEG XL"},
                                                   {1, "KTX 11", ktx1},
                                                   {0, "version https", "a Git LFS pointer"}});
  if (file.size() == 0) {
    throw std::runtime_error{"the file is empty"};
  }
  const byte_string bytes = file.padded_start(32);
  const byte_view start{bytes};
  for (const signature& each : known) {
    if (!start.has(each.at, each.bytes)) {
      continue;
    }
    if (const auto* type = std::get_if<file_type>(&each.type)) {
      return *type;
    }
    throw std::runtime_error{std::string{"it is "} + std::get<const char*>(each.type) +
                             ", which is unsupported: use " + std::string{type_names}};
  }
  if (!looks_like_tga(start)) {
    throw std::runtime_error{"its contents are unsupported: they are not " +
                             std::string{type_names}};
  }
  return tga;
}
