// Truevision TGA, versions 1 and 2.
#include "bit_fields.hpp"
#include "codecs.hpp"

#include <algorithm>
#include <cstring>

namespace {

struct tga_header {
  enum : std::size_t { mapped = 1, colour, gray };
  static constexpr std::size_t length = 18;

  std::size_t id_bytes;
  std::size_t kind;
  bool has_runs;
  std::size_t first_entry;
  std::size_t entries;
  std::size_t entry_bits;
  pb::extent size;
  std::size_t bits;
  std::size_t descriptor;

  explicit tga_header(const byte_view& start)
      : id_bytes(start[0]), kind(start[2] % 8), has_runs(start[2] > 8),
        first_entry(start.number(3, 2)), entries(start[1] != 0 ? start.number(5, 2) : 0),
        entry_bits(start[7]), size(start.number(12, 2), start.number(14, 2)), bits(start[16]),
        descriptor(start[17]) {}

  /// Of a pixel, or of the colour map's entry that it names.
  [[nodiscard]] std::size_t colour_bits() const { return kind == mapped ? entry_bits : bits; }
  [[nodiscard]] std::size_t attribute_bits() const { return descriptor & 15; }
};

/// Turns stored colours into pixels that keep their attribute bits as alpha.
class tga_colours {
public:
  explicit tga_colours(const tga_header& header) : bytes_((header.colour_bits() + 7) / 8) {
    const std::size_t bits = header.colour_bits();
    if (bits == 8 || (bits == 16 && header.kind == tga_header::gray)) {
      format = colour_format(pb::sample_type::u8, bytes_);
    } else if (bits == 15 || bits == 16) {
      fields_.emplace(bit_fields::layout{2, {0x7c00, 0x3e0, 0x1f, bits == 16 ? 0x8000U : 0}});
      format = fields_->format();
    } else if (bits == 24 || bits == 32) {
      format = bits == 24 ? pb::formats::bgr8_srgb : pb::formats::bgra8_srgb;
    } else {
      throw std::runtime_error{"the TGA file is damaged: its colour map's depth is not valid"};
    }
  }

  void unpack(const byte_string& stored, unsigned char* out) const {
    if (fields_) {
      fields_->unpack(stored.data(), stored.size() / bytes_, out);
    } else {
      std::copy(stored.begin(), stored.end(), out);
    }
  }

  pb::format format;

private:
  std::size_t bytes_;
  std::optional<bit_fields> fields_;
};

/// A packet may go on from one row into the next.
class tga_runs {
public:
  void read_row(input_file& file, std::size_t pixel_bytes, byte_string& row) {
    for (std::size_t at = 0; at < row.size();) {
      if (left_ == 0) {
        const std::size_t code = file.next_byte();
        left_ = code % 128 + 1;
        repeats_ = code >= 128;
        file.read(pixel_.data(), repeats_ ? pixel_bytes : 0);
      }
      const std::size_t count = std::min(left_, (row.size() - at) / pixel_bytes);
      file.read(&row[at], repeats_ ? 0 : count * pixel_bytes);
      for (std::size_t i = 0; repeats_ && i < count; ++i) {
        std::memcpy(&row[at + i * pixel_bytes], pixel_.data(), pixel_bytes);
      }
      left_ -= count;
      at += count * pixel_bytes;
    }
  }

private:
  std::size_t left_ = 0;
  bool repeats_ = false;
  std::array<unsigned char, 4> pixel_{};
};

void look_up(const tga_header& header, const byte_string& indices, const byte_string& map,
             unsigned char* out) {
  const std::size_t index_bytes = (header.bits + 7) / 8;
  const std::size_t entry_bytes = map.size() / header.entries;
  for (std::size_t x = 0; x < header.size.width; ++x) {
    const std::size_t index =
        byte_view{indices}.number(x * index_bytes, index_bytes) - header.first_entry;
    if (index >= header.entries) {
      throw std::runtime_error{"the TGA file is damaged: a pixel lies outside its colour map"};
    }
    std::memcpy(out + x * entry_bytes, &map[index * entry_bytes], entry_bytes);
  }
}

/// Empty unless the footer of version 2 points to a whole one.
byte_string extension_area(input_file& file) {
  constexpr std::size_t footer_bytes = 26;
  constexpr std::size_t area_bytes = 495;
  if (file.size() < footer_bytes + area_bytes) {
    return {};
  }
  const byte_string footer = file.bytes_at(file.size() - footer_bytes, footer_bytes);
  const std::size_t at = byte_view{footer}.number(0, 4);
  const bool has_area = byte_view{footer}.has(8, "TRUEVISION-XFILE") && at != 0 &&
                        at <= file.size() - footer_bytes - area_bytes;
  return has_area ? file.bytes_at(at, area_bytes) : byte_string{};
}

/// The extension area has the last word on what the attribute bits are.
void settle_alpha(picture& image, const tga_header& header, const byte_string& area) {
  enum : std::size_t { useful = 3, premultiplied };
  bool is_alpha = header.attribute_bits() != 0;
  if (!area.empty()) {
    is_alpha = area[494] == useful || area[494] == premultiplied;
  } else if (header.kind == tga_header::mapped
                 ? header.entry_bits == 32 || is_alpha
                 : is_alpha && header.kind == tga_header::colour && header.bits == 16) {
    // Writers disagree on whether these have alpha, but none means a picture with nothing to see.
    is_alpha = !has_alpha_of_only(image, 0);
  }
  if (!is_alpha) {
    if (!has_alpha_of_only(image, 0) && !has_alpha_of_only(image, 255)) {
      image.with_spare_channel = image.format();
    }
    ignore_alpha(image);
  } else if (!area.empty() && area[494] == premultiplied) {
    image.means.alpha = pb::alpha_mode::premultiplied;
  }
}

void read_extension(const byte_view& area, picture& image) {
  const auto ratio = [&](std::size_t at) {
    return static_cast<double>(area.number(at, 2)) / static_cast<double>(area.number(at + 2, 2));
  };
  const std::string_view author = area.text().substr(2, 40);
  fill_in(image.notes.author, author.substr(0, author.find('\0')));
  if (area.number(476, 2) != 0) {
    image.notes.density = resolution::of(1, ratio(474), true);
  }
  if (area.number(480, 2) != 0) {
    take_gamma(image, ratio(478));
  }
}

} // namespace

bool looks_like_tga(const byte_view& start) {
  const auto is_one_of = [](std::size_t value, std::initializer_list<std::size_t> known) {
    return std::count(known.begin(), known.end(), value) != 0;
  };
  return start[1] <= 1 && is_one_of(start[2], {1, 2, 3, 9, 10, 11}) && start.number(12, 2) != 0 &&
         start.number(14, 2) != 0 && is_one_of(start[16], {8, 15, 16, 24, 32});
}

picture read_tga(input_file& file, const read_options& limits) {
  const byte_string start = file.bytes_at(0, tga_header::length);
  const tga_header header{byte_view{start}};
  limits.check(header.size);
  const bool is_mapped = header.kind == tga_header::mapped;
  if (is_mapped && header.entries == 0) {
    throw std::runtime_error{"the TGA file is damaged: it lacks its colour map"};
  }
  if (header.descriptor >= 0x40) {
    throw std::runtime_error{"the TGA file's rows are interleaved, which is unsupported"};
  }
  const tga_colours colours{header};
  const byte_string stored_map = file.bytes_at(tga_header::length + header.id_bytes,
                                               header.entries * ((header.entry_bits + 7) / 8));
  byte_string map(is_mapped ? header.entries * colours.format.pixel_size() : 0);
  if (is_mapped) {
    colours.unpack(stored_map, map.data());
  }

  const std::size_t pixel_bytes = (header.bits + 7) / 8;
  byte_string row(header.size.width * pixel_bytes);
  file.need(file.position(), header.has_runs ? 0 : row.size() * header.size.height);
  picture image{header.size, colours.format};
  tga_runs runs;
  for (std::size_t y = 0; y < header.size.height; ++y) {
    if (header.has_runs) {
      runs.read_row(file, pixel_bytes, row);
    } else {
      file.read(row.data(), row.size());
    }
    if (is_mapped) {
      look_up(header, row, map, image.row(y));
    } else {
      colours.unpack(row, image.row(y));
    }
  }

  const byte_string area = extension_area(file);
  if (colours.format.has_alpha()) {
    settle_alpha(image, header, area);
  }
  if (!area.empty()) {
    read_extension(byte_view{area}, image);
  }
  image.turn = {.from_right = (header.descriptor & 0x10) != 0,
                .from_bottom = (header.descriptor & 0x20) == 0};
  return image;
}
