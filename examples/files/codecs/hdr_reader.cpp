// Reads Radiance pictures.
#include "codecs.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <locale>
#include <sstream>

namespace {

[[noreturn]] void fail_as_malformed(const std::string& cause) {
  throw std::runtime_error{"the Radiance file is damaged: " + cause};
}

std::string next_line(input_file& file) {
  std::string line;
  for (unsigned char c = file.next_byte(); c != '\n'; c = file.next_byte()) {
    line += static_cast<char>(c);
  }
  return line.ends_with('\r') ? line.substr(0, line.size() - 1) : line;
}

std::istringstream words_of(const std::string& text) {
  std::istringstream words{text};
  words.imbue(std::locale::classic());
  return words;
}

struct hdr_header {
  /// What each channel has been multiplied by, since it was radiance.
  std::array<double, 3> gains{1, 1, 1};
  bool is_xyz = false;
  chromaticities points{};
  pb::extent size;
  orientation turn;

  explicit hdr_header(input_file& file) {
    for (std::string line = next_line(file); !line.empty(); line = next_line(file)) {
      // A line that starts with a tab is a copy from another file, and no name matches it.
      const std::size_t equals = std::min(line.find('='), line.size() - 1);
      read_variable(line.substr(0, equals + 1), line.substr(equals + 1));
    }
    read_resolution(next_line(file));
  }

private:
  void read_variable(const std::string& name, const std::string& value) {
    std::istringstream words = words_of(value);
    if (name == "EXPOSURE=" || name == "COLORCORR=") {
      double gain = 0;
      for (std::size_t c = 0; c < 3; ++c) {
        const bool is_read = (c > 0 && name == "EXPOSURE=") || words >> gain;
        gains[c] *= gain != 0 ? gain : 1; // FreeImage writes 0 for none.
        if (!is_read || !(gains[c] > 1e-30 && gains[c] < 1e30)) {
          fail_as_malformed("its " + name.substr(0, name.size() - 1) + " is not a positive number");
        }
      }
      if (std::string rest; words >> rest && rest.starts_with(',')) {
        fail_as_malformed("its " + name.substr(0, name.size() - 1) + " has a decimal comma");
      }
    } else if (name == "PRIMARIES=") {
      for (std::size_t i = 0; i < points.size(); ++i) {
        words >> points[(i + 2) % points.size()]; // White comes last here.
      }
    } else if (name == "FORMAT=") {
      is_xyz = value.find("32-bit_rle_xyze") != std::string::npos;
      if (!is_xyz && value.find("32-bit_rle_rgbe") == std::string::npos) {
        throw std::runtime_error{
            "the Radiance file's FORMAT is unsupported: it is not RGBE or XYZE"};
      }
    }
  }

  /// "-Y 480 +X 640" has rows from the top, and pixels from the left.
  void read_resolution(const std::string& line) {
    std::string rows;
    std::string pixels;
    const auto is_axis = [](const std::string& word) {
      return word == "-Y" || word == "+Y" || word == "-X" || word == "+X";
    };
    if (!(words_of(line) >> rows >> size.height >> pixels >> size.width) || !is_axis(rows) ||
        !is_axis(pixels) || rows[1] == pixels[1] || size.width == 0 || size.height == 0) {
      fail_as_malformed("it gives no size");
    }
    turn = {.from_right = pixels == "-X" || pixels == "+Y",
            .from_bottom = rows == "-X" || rows == "+Y",
            .swaps_axes = rows[1] == 'X'};
  }
};

using rgbe = std::array<unsigned char, 4>;

/// Each of the four components comes in turn, with runs of its own.
void read_component_runs(input_file& file, std::vector<rgbe>& row) {
  for (std::size_t c = 0; c < 4; ++c) {
    for (std::size_t x = 0; x < row.size();) {
      const std::size_t code = file.next_byte();
      const std::size_t count = code > 128 ? code - 128 : code;
      if (count == 0 || count > row.size() - x) {
        fail_as_malformed("a run does not fit its row");
      }
      const unsigned char repeated = code > 128 ? file.next_byte() : 0;
      for (const std::size_t end = x + count; x < end; ++x) {
        row[x][c] = code > 128 ? repeated : file.next_byte();
      }
    }
  }
}

/// In the older coding, (1, 1, 1, n) repeats the last pixel. Several of them are digits of one
/// count.
void read_whole_pixels(input_file& file, rgbe pixel, std::vector<rgbe>& row) {
  std::size_t shift = 0;
  for (std::size_t x = 0;; file.read(pixel.data(), 4)) {
    if (x > 0 && pixel[0] == 1 && pixel[1] == 1 && pixel[2] == 1) {
      const std::size_t count = std::size_t{pixel[3]} << shift;
      if (shift >= 24 || count > row.size() - x) {
        fail_as_malformed("a run does not fit its row");
      }
      std::fill_n(&row[x], count, row[x - 1]);
      x += count;
      shift += 8;
    } else {
      row[x++] = pixel;
      shift = 0;
    }
    if (x == row.size()) {
      return;
    }
  }
}

void read_row(input_file& file, std::vector<rgbe>& row) {
  rgbe first{};
  file.read(first.data(), 4);
  if (row.size() < 8 || row.size() > 32767 || first[0] != 2 || first[1] != 2 || first[2] >= 128) {
    read_whole_pixels(file, first, row);
  } else if (byte_view{first}.number(2, 2, true) == row.size()) {
    read_component_runs(file, row);
  } else {
    fail_as_malformed("a row has the wrong length");
  }
}

/// Radiance's white has equal X, Y and Z. It becomes the white of sRGB.
std::array<double, 3> rgb_of_xyz(const std::array<double, 3>& xyz) {
  constexpr std::array<std::array<double, 3>, 3> matrix{
      {{3.2406, -1.5372, -0.4986}, {-0.9689, 1.8758, 0.0415}, {0.0557, -0.204, 1.057}}};
  std::array<double, 3> rgb{};
  for (std::size_t c = 0; c < 3; ++c) {
    const auto& [x, y, z] = matrix[c];
    rgb[c] = (x * xyz[0] + y * xyz[1] + z * xyz[2]) / (x + y + z);
  }
  return rgb;
}

} // namespace

picture read_hdr(input_file& file, const read_options& limits) {
  const hdr_header header{file};
  limits.check(header.size);
  picture image{header.size, pb::formats::rgb32f};
  image.turn = header.turn;
  image.means.curve = curve_source::stated;
  image.means.space.gamut = header.is_xyz ? primaries{} : primaries::at(header.points);
  std::array<double, 256> scales{};
  for (std::size_t exponent = 1; exponent < scales.size(); ++exponent) {
    scales[exponent] = std::ldexp(1, static_cast<int>(exponent) - 136);
  }
  std::vector<rgbe> row(header.size.width);
  for (std::size_t y = 0; y < header.size.height; ++y) {
    read_row(file, row);
    unsigned char* out = image.row(y);
    for (const rgbe& pixel : row) {
      std::array<double, 3> light{};
      for (std::size_t c = 0; c < 3; ++c) {
        light[c] = pixel[c] * scales[pixel[3]] / header.gains[c];
      }
      for (const double value : header.is_xyz ? rgb_of_xyz(light) : light) {
        const auto sample = static_cast<float>(std::clamp(value, -3e38, 3e38));
        std::memcpy(out, &sample, sizeof sample);
        out += sizeof sample;
      }
    }
  }
  return image;
}
