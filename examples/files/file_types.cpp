#include "file_types.hpp"

#include "bands.hpp"

#include <algorithm>
#include <array>
#include <climits>

namespace {

using namespace std::string_view_literals;

#ifdef WITH_EXR
constexpr file_type::functions exr_codec{read_exr, write_exr};
#else
constexpr file_type::functions exr_codec{.lacks = "OpenEXR 3 (Debian: libopenexr-dev)"};
#endif
#ifdef WITH_TIFF
constexpr file_type::functions tiff_codec{read_tiff, write_tiff};
#else
constexpr file_type::functions tiff_codec{.lacks = "libtiff (Debian: libtiff-dev)"};
#endif
#ifdef WITH_WEBP
constexpr file_type::functions webp_codec{read_webp, write_webp};
#else
constexpr file_type::functions webp_codec{.lacks = "libwebp (Debian: libwebp-dev)"};
#endif
#ifdef WITH_HEIF
constexpr file_type::functions heif_codec{read_heif};
#else
constexpr file_type::functions heif_codec{.lacks = "libheif (Debian: libheif-dev)"};
#endif

const std::vector<file_type>& all_types() {
  using enum pb::sample_type;
  constexpr std::size_t any_profile = INT_MAX;
  constexpr std::size_t most_for_stb = INT_MAX / 4;
  static const std::vector<file_type> all{
      {"PNG",
       {"png"},
       {{1, "PNG"}},
       {read_png, write_png},
       {.samples = {u8, u16},
        .curves = stated_curves::any,
        .profile_bytes = any_profile,
        .has_resolution = true,
        .takes_bands = true}},
      {"JPEG",
       {"jpg", "jpeg", "jpe", "jfif"},
       {{0, "\xff\xd8"}},
       {read_jpeg, write_jpeg},
       {.channels = {1, 3},
        .profile_bytes = 255 * std::size_t{65519},
        .longest_side = 65500,
        .has_resolution = true,
        .takes_bands = true}},
      {"WebP",
       {"webp"},
       {{8, "WEBP"}},
       webp_codec,
       {.channels = {3, 4},
        .profile_bytes = any_profile,
        .longest_side = 16383,
        .has_resolution = true}},
      {"TIFF",
       {"tif", "tiff"},
       {{0, "II*\0"sv}, {0, "MM\0*"sv}, {0, "II+\0"sv}, {0, "MM\0+"sv}},
       tiff_codec,
       {.samples = {u8, u16, snorm8, snorm16, f16, f32},
        .alpha = stored_alpha::either_in_floats,
        .profile_bytes = any_profile,
        .has_resolution = true,
        .has_missing_mark = true,
        .avoids_halves = true,
        .takes_bands = true}},
      {"TGA",
       {"tga"},
       {},
       {read_tga, write_tga},
       {.longest_side = 65535, .most_pixels = most_for_stb}},
      {"BMP",
       {"bmp"},
       {{0, "BM"}},
       {read_bmp, write_bmp},
       {.channels = {1, 3, 4}, .most_pixels = most_for_stb, .has_resolution = true}},
      {"OpenEXR",
       {"exr"},
       {{0, "\x76\x2f\x31\x01"}},
       exr_codec,
       {.samples = {f16, f32},
        .alpha = stored_alpha::premultiplied,
        .primaries = stated_primaries::any,
        .has_resolution = true,
        .has_tiles = true,
        .takes_bands = true}},
      {"Radiance HDR",
       {"hdr"},
       {{0, "#?"}},
       {read_hdr, write_hdr},
       {.samples = {f32},
        .channels = {1, 3},
        .primaries = stated_primaries::any,
        .has_negative_floats = false}},
      {"KTX2",
       {"ktx2"},
       {{1, "KTX 20"}},
       {read_ktx2, write_ktx2},
       {.alpha = stored_alpha::either,
        .curves = stated_curves::of_gpus,
        .primaries = stated_primaries::named,
        .accepts = is_for_ktx2,
        .has_zstd = true,
        .has_texture_notes = true}},
      {"DDS",
       {"dds"},
       {{0, "DDS "}},
       {read_dds, write_dds},
       {.alpha = stored_alpha::either,
        .curves = stated_curves::of_gpus,
        .accepts = is_for_dds,
        .puts_blue_first = true}},
      {"KTX 1", {}, {{1, "KTX 11"}}, {read_ktx1}},
      {"GIF", {}, {{0, "GIF8"}}, {read_gif}},
      {"PSD", {}, {{0, "8BPS"}}, {read_psd}},
      {"PNM", {}, {{0, "P5"}, {0, "P6"}}, {read_pnm}},
      {"AVIF", {}, {{4, "ftypavi"}}, heif_codec},
      {"HEIC", {}, {{4, "ftyphe"}, {4, "ftypmif"}, {4, "ftypmsf"}}, heif_codec}};
  return all;
}

/// "a, b or c"
std::string in_a_list(const std::vector<std::string>& words) {
  std::string list;
  for (std::size_t i = 0; i < words.size(); ++i) {
    list.append(i == 0 ? "" : (i + 1 < words.size() ? ", " : " or ")).append(words[i]);
  }
  return list;
}

[[noreturn]] void refuse_contents(const byte_view& start) {
  constexpr auto others = std::to_array<std::pair<file_type::signature, const char*>>(
      {{{0, "\xff\x0a"}, "JPEG XL"},
       {{4, "JXL "}, "JPEG XL"},
       {{4, "ftyp"}, "a video or a camera's raw file"},
       {{0, "P1"}, "PNM as text"},
       {{0, "P2"}, "PNM as text"},
       {{0, "P3"}, "PNM as text"},
       {{0, "P4"}, "PNM of one bit"},
       {{0, "version https"}, "a Git LFS pointer"}});
  for (const auto& [sign, name] : others) {
    if (start.has(sign.at, sign.bytes)) {
      throw std::runtime_error{std::string{"it is "} + name + ", which is unsupported: use " +
                               names_of_types()};
    }
  }
  throw std::runtime_error{"its contents are unsupported: they are not " + names_of_types()};
}

} // namespace

bool capacity::can_store(const pb::format& format) const {
  if (is_texture()) {
    return accepts(format);
  }
  return std::count(samples.begin(), samples.end(), format.sample) != 0 &&
         std::count(channels.begin(), channels.end(), format.channels()) != 0 &&
         format.order == colour_format(format.sample, format.channels()).order;
}

void file_type::check_available() const {
  if (codec.lacks != nullptr) {
    throw std::runtime_error{"this phaseblit was built without " + name + ": install " +
                             codec.lacks + ", and build it again"};
  }
}

void file_type::check_size(pb::extent size) const {
  const auto refuse = [&](const char* limit, std::size_t most) {
    throw std::runtime_error{"the output is " + size_in_words(size) + ", too large for " + name +
                             limit + std::to_string(most)};
  };
  if (std::max(size.width, size.height) > holds.longest_side) {
    refuse(", whose sides end at ", holds.longest_side);
  }
  if (size.width > holds.most_pixels / size.height) {
    refuse(", whose pixels end at ", holds.most_pixels);
  }
}

std::string names_of_types(const capacity_test& passes) {
  std::vector<std::string> names;
  for (const file_type& each : all_types()) {
    if (passes == nullptr || (!each.extensions.empty() && passes(each.holds))) {
      names.push_back(each.name);
    }
  }
  return in_a_list(names);
}

std::string extensions_of_types() {
  std::vector<std::string> extensions;
  for (const file_type& each : all_types()) {
    if (!each.extensions.empty()) {
      extensions.push_back(each.extensions[0]);
    }
  }
  return in_a_list(extensions);
}

const file_type* type_named(std::string extension) {
  extension = lower_case(extension.substr(extension.starts_with('.') ? 1 : 0));
  const auto found =
      std::find_if(all_types().begin(), all_types().end(), [&](const file_type& each) {
        return std::count(each.extensions.begin(), each.extensions.end(), extension) != 0;
      });
  return found != all_types().end() ? &*found : nullptr;
}

bool is_named_as_picture(const std::filesystem::path& path) {
  constexpr std::array only_read{".ktx", ".gif",  ".psd",  ".pnm", ".ppm",
                                 ".pgm", ".avif", ".heic", ".heif"};
  const std::string extension = lower_case(path.extension().string());
  return type_named(extension) != nullptr ||
         std::count(only_read.begin(), only_read.end(), extension) != 0;
}

const file_type& type_of(input_file& file) {
  if (file.size() == 0) {
    throw std::runtime_error{"the file is empty"};
  }
  const byte_string bytes = file.padded_start(32);
  const byte_view start{bytes};
  for (const file_type& each : all_types()) {
    for (const file_type::signature& sign : each.signatures) {
      if (start.has(sign.at, sign.bytes)) {
        return each;
      }
    }
  }
  if (!looks_like_tga(start)) {
    refuse_contents(start);
  }
  return *type_named("tga");
}

picture read_picture(const std::filesystem::path& path, const read_options& limits) {
  return naming_file(path, [&] {
    const auto file = limits.contents != nullptr ? std::make_shared<input_file>(*limits.contents)
                                                 : std::make_shared<input_file>(path);
    const file_type& type = type_of(*file);
    type.check_available();
    file->seek(0);
    picture image = type.codec.read(*file, limits);
    if (image.unread_pixels) {
      image.unread_pixels->path = path;
      image.unread_pixels->file = file;
    }
    image.facts.emplace(image.facts.begin(), "type", type.name);
    if (is_snorm(image.pixels().format().sample)) {
      image.means.kind = content::data;
      image.means.signs = pb::vector_encoding::plain;
    }
    return image;
  });
}
