#include "tiff_exif.hpp"

#include "exif_tags.hpp"

#include <map>

namespace {

/// Of the tags in the first directory, the rest describe the pixels, or are metadata's own fields.
constexpr std::array camera_texts{TIFFTAG_MAKE, TIFFTAG_MODEL, TIFFTAG_SOFTWARE};

/// libexif would read only the first 64 kB of a file, and libtiff changes the types of values.
class tiff_directories {
public:
  struct entry {
    int tag;
    ExifFormat format;
    std::size_t count;
    byte_string value;
  };

  explicit tiff_directories(input_file& file)
      : file_(&file), is_big_endian_(file.bytes_at(0, 1)[0] == 'M') {
    word_ = number(2, 2) == TIFF_VERSION_BIG ? 8 : 4;
  }

  [[nodiscard]] ExifByteOrder order() const {
    return is_big_endian_ ? EXIF_BYTE_ORDER_MOTOROLA : EXIF_BYTE_ORDER_INTEL;
  }
  [[nodiscard]] std::size_t first() const { return number(word_, word_); }
  [[nodiscard]] std::size_t offset_in(const entry& pointer) const {
    return byte_view{pointer.value}.number(0, std::min(pointer.value.size(), word_),
                                           is_big_endian_);
  }

  [[nodiscard]] std::vector<entry> entries(std::size_t directory) const {
    constexpr std::size_t most_entries = 1024;
    constexpr std::size_t most_bytes = 16000;
    const std::size_t count_size = word_ == 4 ? 2 : 8;
    std::vector<entry> found;
    for (std::size_t i = 0; i < std::min(number(directory, count_size), most_entries); ++i) {
      const std::size_t at = directory + count_size + i * (4 + 2 * word_);
      const std::size_t type = number(at + 2, 2);
      const bool is_offset = type == TIFF_IFD || type == TIFF_LONG8 || type == TIFF_IFD8;
      const auto format = static_cast<ExifFormat>(type <= EXIF_FORMAT_DOUBLE ? type : 0);
      const std::size_t count = std::min(number(at + 4, word_), most_bytes + 1);
      const std::size_t size = is_offset ? word_ : count * exif_format_get_size(format);
      const std::size_t start = size <= word_ ? at + 4 + word_ : number(at + 4 + word_, word_);
      if (size != 0 && size <= most_bytes && holds(start, size)) {
        found.push_back(
            {static_cast<int>(number(at, 2)), format, count, file_->bytes_at(start, size)});
      }
    }
    return found;
  }

private:
  [[nodiscard]] bool holds(std::size_t at, std::size_t size) const {
    return at <= file_->size() && size <= file_->size() - at;
  }
  /// 0 outside the file.
  [[nodiscard]] std::size_t number(std::size_t at, std::size_t size) const {
    return holds(at, size) ? byte_view{file_->bytes_at(at, size)}.number(0, size, is_big_endian_)
                           : 0;
  }

  input_file* file_;
  bool is_big_endian_;
  std::size_t word_ = 4;
};

} // namespace

byte_string exif_of_tiff(input_file& file) {
  const std::map<int, ExifIfd> pointers{
      {EXIF_TAG_EXIF_IFD_POINTER, EXIF_IFD_EXIF},
      {EXIF_TAG_GPS_INFO_IFD_POINTER, EXIF_IFD_GPS},
      {EXIF_TAG_INTEROPERABILITY_IFD_POINTER, EXIF_IFD_INTEROPERABILITY}};
  const tiff_directories directories{file};
  exif_tags tags{{}};
  tags.set_order(directories.order());
  // A directory points only to those that come later in this order.
  std::map<ExifIfd, std::size_t> offsets{{EXIF_IFD_0, directories.first()}};
  bool has_any = false;
  for (const auto& [where, offset] : offsets) {
    for (const tiff_directories::entry& each : directories.entries(offset)) {
      if (pointers.contains(each.tag)) {
        offsets.emplace(pointers.at(each.tag), directories.offset_in(each));
      } else if (each.format != ExifFormat{} &&
                 (where != EXIF_IFD_0 ||
                  std::count(camera_texts.begin(), camera_texts.end(), each.tag) != 0)) {
        std::copy(each.value.begin(), each.value.end(),
                  tags.add(where, each.tag, each.format, each.count));
        has_any = true;
      }
    }
  }
  return has_any ? tags.saved() : byte_string{};
}

void write_tiff_exif(const tiff_file& file, std::ostream& out, const metadata& notes) {
  constexpr std::size_t header_size = 8;
  if (notes.exif.empty() && !is_exif_date(notes.taken)) {
    return;
  }
  exif_tags tags{exif_for(notes)};
  tags.set_order(EXIF_BYTE_ORDER_INTEL);
  // The block has a header like the file's. So if the rest follows the file's header, its offsets
  // hold.
  const byte_string block = tags.saved();
  out.seekp(header_size);
  write_bytes(out, &block[header_size], block.size() - header_size);
  input_file saved{std::span{block}};
  const tiff_directories directories{saved};
  for (const tiff_directories::entry& each : directories.entries(directories.first())) {
    const auto tag = static_cast<std::uint32_t>(each.tag);
    if (tag == TIFFTAG_EXIFIFD || tag == TIFFTAG_GPSIFD) {
      file.check(TIFFSetField(file.get(), tag, std::uint64_t{directories.offset_in(each)}) != 0);
    } else if (std::count(camera_texts.begin(), camera_texts.end(), each.tag) != 0) {
      file.check(TIFFSetField(file.get(), tag, std::string{byte_view{each.value}.text()}.c_str()) !=
                 0);
    }
  }
}
