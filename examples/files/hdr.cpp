// Radiance pictures.
#include "codecs.hpp"

#include <sstream>

namespace {

/// Returns the end of a row that is coded in runs, a component at a time.
std::size_t skip_row(const file_reader& file, std::size_t at, std::size_t width) {
  for (std::size_t done = 0; done < 4 * width;) {
    const std::size_t code = file[at];
    if (code == 0) {
      throw std::runtime_error{"the Radiance file is damaged"};
    }
    done += code > 128 ? code - 128 : code;
    at += code > 128 ? 2 : 1 + code;
  }
  return at;
}

} // namespace

picture read_hdr(const file_reader& file, std::size_t max_pixels) {
  const std::size_t blank = file.text().find("\n\n");
  const std::size_t line_end =
      blank == std::string_view::npos ? blank : file.text().find('\n', blank + 2);
  file.need(line_end, 1);
  std::istringstream line{std::string{file.text().substr(blank + 2, line_end - blank - 2)}};
  std::string down;
  std::string across;
  pb::extent size;
  if (!(line >> down >> size.height >> across >> size.width) || down != "-Y" || across != "+X" ||
      size.width == 0) {
    throw std::runtime_error{
        "the Radiance file is damaged, or its rows are in an unsupported order"};
  }
  check_pixel_limit(size, max_pixels, "it");
  std::size_t end = line_end + 1;
  const bool has_runs =
      size.width >= 8 && size.width < 32768 && file.has(end, "\2\2") && file[end + 2] < 128;
  for (std::size_t y = 0; y < size.height; ++y) {
    end = has_runs ? skip_row(file, end + 4, size.width) : end + 4 * size.width;
  }
  file.need(0, end);
  return {decode_with_stb(file.all(), pb::sample_type::f32)};
}
