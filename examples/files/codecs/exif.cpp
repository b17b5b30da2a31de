#include "exif.hpp"

#include <libexif/exif-data.h>

#include <cmath>
#include <cstring>

namespace {

class exif_tags {
public:
  /// In the layout of a TIFF file. With no bytes, it has no tags.
  explicit exif_tags(std::span<const unsigned char> tiff)
      : data_(exif_data_new(), exif_data_unref) {
    if (!data_) {
      throw std::bad_alloc{};
    }
    // Otherwise libexif adds the tags that the standard asks for, and drops those it does not know.
    exif_data_unset_option(data_.get(), EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
    exif_data_unset_option(data_.get(), EXIF_DATA_OPTION_IGNORE_UNKNOWN_TAGS);
    byte_string labelled{exif_label.begin(), exif_label.end()};
    std::ranges::copy(tiff, std::back_inserter(labelled));
    exif_data_load_data(data_.get(), labelled.data(), static_cast<unsigned>(labelled.size()));
  }

  [[nodiscard]] ExifByteOrder order() const { return exif_data_get_byte_order(data_.get()); }
  [[nodiscard]] bool is_empty() const {
    return data_->ifd[EXIF_IFD_0]->count + data_->ifd[EXIF_IFD_EXIF]->count == 0;
  }

  [[nodiscard]] std::string_view bytes(ExifIfd where, int tag) const {
    const ExifEntry* entry = find(where, tag);
    return entry != nullptr
               ? std::string_view{reinterpret_cast<const char*>(entry->data), entry->size}
               : "";
  }

  /// 0 if there is none.
  [[nodiscard]] double number(ExifIfd where, int tag) const {
    const ExifEntry* entry = find(where, tag);
    if (entry == nullptr || entry->size == 0 || entry->size < exif_format_get_size(entry->format)) {
      return 0;
    }
    switch (entry->format) {
    case EXIF_FORMAT_BYTE: return entry->data[0];
    case EXIF_FORMAT_SHORT:
    case EXIF_FORMAT_SSHORT: return exif_get_short(entry->data, order());
    case EXIF_FORMAT_LONG:
    case EXIF_FORMAT_SLONG: return exif_get_long(entry->data, order());
    case EXIF_FORMAT_RATIONAL: {
      const ExifRational ratio = exif_get_rational(entry->data, order());
      return ratio.denominator != 0 ? static_cast<double>(ratio.numerator) / ratio.denominator : 0;
    }
    default: return 0;
    }
  }

  void remove(ExifIfd where, int tag) {
    if (ExifEntry* entry = find(where, tag)) {
      exif_content_remove_entry(data_->ifd[where], entry);
    }
  }

  /// A thumbnail would show what has been cropped away, and would not be turned.
  void remove_thumbnail() {
    for (const ExifIfd where : {EXIF_IFD_1, EXIF_IFD_INTEROPERABILITY}) {
      while (data_->ifd[where]->count != 0) {
        exif_content_remove_entry(data_->ifd[where], data_->ifd[where]->entries[0]);
      }
    }
    data_->size = 0;
  }

  /// A text that is empty changes nothing.
  void set_text(ExifIfd where, int tag, const std::string& text) {
    constexpr std::size_t longest = 16000;
    if (!text.empty()) {
      const std::size_t length = std::min(text.size(), longest);
      std::memcpy(add(where, tag, EXIF_FORMAT_ASCII, length + 1), text.data(), length);
    }
  }

  void set_resolution(const resolution& density) {
    const auto set = [&](int tag, double value) {
      exif_set_rational(add(EXIF_IFD_0, tag, EXIF_FORMAT_RATIONAL, 1), order(),
                        {static_cast<ExifLong>(std::llround(value * 100)), 100});
    };
    set(EXIF_TAG_X_RESOLUTION, density.per_inch().first);
    set(EXIF_TAG_Y_RESOLUTION, density.per_inch().second);
    exif_set_short(add(EXIF_IFD_0, EXIF_TAG_RESOLUTION_UNIT, EXIF_FORMAT_SHORT, 1), order(), 2);
  }

  [[nodiscard]] byte_string saved() const {
    unsigned char* bytes = nullptr;
    unsigned size = 0;
    exif_data_save_data(data_.get(), &bytes, &size);
    const owned_bytes owner{bytes};
    return size > exif_label.size() ? byte_string{bytes + exif_label.size(), bytes + size}
                                    : throw std::bad_alloc{};
  }

private:
  [[nodiscard]] ExifEntry* find(ExifIfd where, int tag) const {
    return exif_content_get_entry(data_->ifd[where], static_cast<ExifTag>(tag));
  }

  /// Returns its bytes, which are zeros.
  unsigned char* add(ExifIfd where, int tag, ExifFormat format, std::size_t count) {
    remove(where, tag);
    const std::unique_ptr<ExifEntry, decltype(&exif_entry_unref)> entry{exif_entry_new(),
                                                                        exif_entry_unref};
    if (!entry) {
      throw std::bad_alloc{};
    }
    entry->tag = static_cast<ExifTag>(tag);
    entry->format = format;
    entry->components = count;
    entry->size = static_cast<unsigned>(count * exif_format_get_size(format));
    entry->data = zero_bytes(entry->size).release();
    exif_content_add_entry(data_->ifd[where], entry.get());
    return find(where, tag) != nullptr ? entry->data : throw std::bad_alloc{};
  }

  std::unique_ptr<ExifData, decltype(&exif_data_unref)> data_;
};

/// The Design rule for Camera File system names it by these two tags.
bool names_adobe_rgb(const exif_tags& tags) {
  constexpr double uncalibrated = 65535;
  return tags.number(EXIF_IFD_EXIF, EXIF_TAG_COLOR_SPACE) == uncalibrated &&
         tags.bytes(EXIF_IFD_INTEROPERABILITY, EXIF_TAG_INTEROPERABILITY_INDEX).starts_with("R03");
}

} // namespace

void read_exif(picture& image, std::span<const unsigned char> exif) {
  // Writers copy the label into other types than JPEG.
  const bool has_label = exif.size() >= exif_label.size() && byte_view{exif}.has(0, "Exif");
  exif = exif.subspan(has_label ? exif_label.size() : 0);
  if (exif.empty() || !image.notes.exif.empty()) {
    return;
  }
  if (!byte_view{exif}.has(0, "II") && !byte_view{exif}.has(0, "MM")) {
    image.doubts.emplace_back("its EXIF data is damaged, so no orientation was applied");
    return;
  }
  const exif_tags tags{exif};
  metadata& notes = image.notes;
  notes.exif.assign(exif.begin(), exif.end());
  image.take_orientation(static_cast<std::size_t>(tags.number(EXIF_IFD_0, EXIF_TAG_ORIENTATION)));
  fill_in(notes.author, tags.bytes(EXIF_IFD_0, EXIF_TAG_ARTIST));
  fill_in(notes.copyright, tags.bytes(EXIF_IFD_0, EXIF_TAG_COPYRIGHT));
  fill_in(notes.caption, tags.bytes(EXIF_IFD_0, EXIF_TAG_IMAGE_DESCRIPTION));
  fill_in(notes.changed, tags.bytes(EXIF_IFD_0, EXIF_TAG_DATE_TIME));
  fill_in(notes.taken, tags.bytes(EXIF_IFD_EXIF, EXIF_TAG_DATE_TIME_ORIGINAL));
  if (!notes.density) {
    notes.density = resolution::in_tiff_unit(
        tags.number(EXIF_IFD_0, EXIF_TAG_X_RESOLUTION),
        tags.number(EXIF_IFD_0, EXIF_TAG_Y_RESOLUTION),
        static_cast<std::size_t>(tags.number(EXIF_IFD_0, EXIF_TAG_RESOLUTION_UNIT)));
  }
  if (!image.means.space.profile && image.means.curve != curve_source::stated &&
      image.pixels().format().channels() >= 3 && names_adobe_rgb(tags)) {
    image.means.space.set_profile(
        icc_profile::make(primaries::named(pb::colour_primaries::adobe_rgb), 256.0 / 563));
  }
}

void read_picture_index(picture& image, std::span<const unsigned char> index) {
  constexpr int list_of_pictures = 0xb002;
  constexpr std::size_t thumbnail = 1;
  const exif_tags tags{index};
  const std::string_view list = tags.bytes(EXIF_IFD_0, list_of_pictures);
  std::size_t count = 0;
  for (std::size_t at = 0; at + 16 <= list.size(); at += 16) {
    const ExifLong kind =
        exif_get_long(reinterpret_cast<const unsigned char*>(&list[at]), tags.order());
    count += (kind >> 16 & 0xff) != thumbnail ? 1 : 0;
  }
  image.note_dropped(count, "frames");
}

byte_string exif_for(const metadata& notes, bool has_resolution) {
  exif_tags tags{notes.exif};
  // These no longer hold: the pixels are upright, and the file states their size and colour itself.
  tags.remove_thumbnail();
  for (const int tag : {EXIF_TAG_ORIENTATION, EXIF_TAG_IMAGE_WIDTH, EXIF_TAG_IMAGE_LENGTH,
                        EXIF_TAG_X_RESOLUTION, EXIF_TAG_Y_RESOLUTION, EXIF_TAG_RESOLUTION_UNIT}) {
    tags.remove(EXIF_IFD_0, tag);
  }
  for (const int tag :
       {EXIF_TAG_PIXEL_X_DIMENSION, EXIF_TAG_PIXEL_Y_DIMENSION, EXIF_TAG_COLOR_SPACE}) {
    tags.remove(EXIF_IFD_EXIF, tag);
  }
  tags.set_text(EXIF_IFD_0, EXIF_TAG_ARTIST, notes.author);
  tags.set_text(EXIF_IFD_0, EXIF_TAG_COPYRIGHT, notes.copyright);
  tags.set_text(EXIF_IFD_0, EXIF_TAG_IMAGE_DESCRIPTION, notes.caption);
  tags.set_text(EXIF_IFD_0, EXIF_TAG_DATE_TIME, is_exif_date(notes.changed) ? notes.changed : "");
  tags.set_text(EXIF_IFD_EXIF, EXIF_TAG_DATE_TIME_ORIGINAL,
                is_exif_date(notes.taken) ? notes.taken : "");
  if (notes.density && (has_resolution || !tags.is_empty())) {
    tags.set_resolution(*notes.density);
  }
  if (tags.is_empty() && notes.exif.empty()) {
    return {};
  }
  constexpr std::size_t most_in_jpeg = 65527;
  const byte_string bytes = tags.saved();
  return bytes.size() <= most_in_jpeg
             ? bytes
             : exif_for(notes.keeping(metadata_choice::basic), has_resolution);
}

bool is_exif_date(const std::string& text) {
  constexpr std::string_view pattern = "0000:00:00 00:00:00";
  return std::ranges::equal(text, pattern, [](char given, char wanted) {
    return wanted == '0' ? given >= '0' && given <= '9' : given == wanted;
  });
}
