// A libFuzzer target: the parsers in examples/files give a whole picture, or throw.
#include "files/readers.hpp"

#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr std::size_t most_pixels = 1024;
  picture image;
  read_exif(image, {data, size});
  read_picture_index(image, {data, size});
  try {
    input_file file{std::span{data, size}};
    picture_reader* read = shared_reader_for(type_of(file));
    if (read == nullptr) {
      return 0;
    }
    file.seek(0);
    image = read(file, most_pixels);
  } catch (const std::runtime_error&) {
    return 0;
  }
  // These throw, and so end the run, unless the picture is one that the library takes.
  check_pixel_limit(image.pixels.size(), most_pixels, "it");
  converted(image.upright(), pb::formats::rgba8_srgb);
  return 0;
}
