// A libFuzzer target: the parsers in examples/files give a whole picture, or throw.
#include "files/codecs/exif.hpp"
#include "files/file_types.hpp"

#include <algorithm>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr std::size_t most_pixels = 1024;
  // The other types are parsed by libraries, which have fuzzers of their own.
  constexpr std::array ours{read_png, read_bmp,  read_tga,  read_hdr,
                            read_dds, read_ktx1, read_ktx2, read_pnm};
  picture image{1, pb::formats::rgb8};
  read_exif(image, {data, size});
  read_picture_index(image, {data, size});
  image.notes.set_xmp({reinterpret_cast<const char*>(data), size});
  try {
    input_file file{std::span{data, size}};
    picture_reader* read = type_of(file).codec.read;
    if (std::ranges::count(ours, read) == 0) {
      return 0;
    }
    file.seek(0);
    image = read(file, {most_pixels});
  } catch (const std::runtime_error&) {
    return 0;
  }
  // These throw, and so end the run, unless the picture is one that the library takes.
  check_pixel_limit(image.pixels().size(), most_pixels, "it");
  for (std::size_t i = 0; i < image.levels.size(); ++i) {
    converted(image.upright(i), pb::formats::rgba8_srgb);
  }
  return 0;
}
