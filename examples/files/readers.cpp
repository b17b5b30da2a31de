#include "readers.hpp"

picture_reader* shared_reader_for(file_type type) {
  switch (type) {
  case file_type::png: return read_png;
  case file_type::tga: return read_tga;
  case file_type::bmp: return read_bmp;
  case file_type::hdr: return read_hdr;
  case file_type::ktx2:
    return [](input_file& file, std::size_t most) { return read_ktx2_with(file, most, {}); };
  case file_type::ktx1:
    return [](input_file& file, std::size_t most) { return read_ktx1_with(file, most, {}); };
  case file_type::dds: return read_dds;
  default: return nullptr;
  }
}

picture read_with(picture_reader* (*reader_for)(file_type), const std::filesystem::path& path,
                  std::size_t max_pixels) {
  picture image;
  naming_file(path, [&] {
    input_file file{path};
    const file_type type = type_of(file);
    file.seek(0);
    image = reader_for(type)(file, max_pixels);
    image.facts.emplace(image.facts.begin(), "type", name_of(type));
  });
  return image;
}
