#include "codecs.hpp"

#include <algorithm>

bool looks_like_tga(const file_reader& file) {
  const auto is_one_of = [](std::size_t value, std::initializer_list<std::size_t> known) {
    return std::count(known.begin(), known.end(), value) != 0;
  };
  return file.all().size() >= 18 && file[1] <= 1 && is_one_of(file[2], {1, 2, 3, 9, 10, 11}) &&
         file.number(12, 2) != 0 && file.number(14, 2) != 0 &&
         is_one_of(file[16], {8, 15, 16, 24, 32});
}

picture read_tga(const file_reader& file, std::size_t max_pixels) {
  const pb::extent size{file.number(12, 2), file.number(14, 2)};
  check_pixel_limit(size, max_pixels, "it");
  const std::size_t pixel_size = (file[16] + 7) / 8;
  const bool has_runs = file[2] >= 9;
  std::size_t end = 18 + file[0] + file[1] * file.number(5, 2) * ((file[7] + 7) / 8);
  for (std::size_t left = size.width * size.height; left > 0;) {
    const std::size_t count = has_runs ? std::min(file[end] % 128 + 1, left) : left;
    end += has_runs ? 1 + (file[end] >= 128 ? 1 : count) * pixel_size : count * pixel_size;
    left -= count;
  }
  file.need(0, end);

  picture image{decode_with_stb(file.all(), pb::sample_type::u8)};
  const pb::const_image_view view = image.pixels.view();
  if ((file[17] & 0x10) != 0) { // Stored from right to left.
    image.pixels = converted(
        {view.at(size.width - 1), size, view.format(), {-view.pixel_stride(), view.row_stride()}},
        view.format());
  }
  return image;
}
