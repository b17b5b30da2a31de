// Metadata in the layout of a TIFF directory.
#include "readers.hpp"

namespace {

class tag_table {
public:
  explicit tag_table(std::span<const unsigned char> bytes) : bytes_(bytes) {}

  [[nodiscard]] std::size_t number(std::size_t at, std::size_t size) const {
    return bytes_.number(at, size, bytes_.has(0, "MM"));
  }

  /// Where the tag's entry starts. Its type, count and value follow at 2, 4 and 8.
  [[nodiscard]] std::optional<std::size_t> find(std::size_t tag) const {
    const std::size_t table = number(4, 4);
    for (std::size_t i = 0; i < number(table, 2); ++i) {
      if (const std::size_t entry = table + 2 + 12 * i; number(entry, 2) == tag) {
        return entry;
      }
    }
    return std::nullopt;
  }

private:
  byte_view bytes_;
};

/// 0 if it has none.
std::size_t orientation_in(const tag_table& tags) {
  const std::optional<std::size_t> entry = tags.find(0x112);
  if (!entry) {
    return 0;
  }
  const std::size_t type = tags.number(*entry + 2, 2);
  const bool is_long = type == 4 || type == 9;
  return tags.number(*entry + 8, is_long ? 4 : (type == 1 ? 1 : 2));
}

} // namespace

void set_orientation(picture& image, std::size_t value) {
  if (value >= 2 && value <= 8) {
    image.turn = {.from_right = value == 2 || value == 3 || value >= 7,
                  .from_bottom = value == 3 || value == 4 || value == 6 || value == 7,
                  .swaps_axes = value >= 5};
    image.facts.emplace_back("orientation", std::to_string(value));
  }
}

void read_exif(picture& image, std::span<const unsigned char> exif) {
  // Only JPEG should have this label, but writers copy it into other types.
  const bool has_label = exif.size() >= 6 && byte_view{exif}.has(0, "Exif");
  const std::span<const unsigned char> tiff = exif.subspan(has_label ? 6 : 0);
  try {
    if (!tiff.empty() && image.turn == orientation{}) {
      set_orientation(image, orientation_in(tag_table{tiff}));
    }
  } catch (const std::runtime_error&) {
    image.doubts.emplace_back("its EXIF data is damaged, so no orientation was applied");
  }
}

void read_picture_index(picture& image, std::span<const unsigned char> index) {
  constexpr std::size_t thumbnail = 1;
  const tag_table tags{index};
  std::size_t count = 0;
  try {
    const std::optional<std::size_t> list = tags.find(0xb002);
    for (std::size_t at = 0; list && at < tags.number(*list + 4, 4); at += 16) {
      const std::size_t kind = tags.number(tags.number(*list + 8, 4) + at, 4) >> 16 & 0xff;
      count += kind != thumbnail ? 1 : 0;
    }
  } catch (const std::runtime_error&) {
    count = 0; // Editors often leave part of the index of pictures that they have dropped.
  }
  image.note_dropped(count, "frames");
}
