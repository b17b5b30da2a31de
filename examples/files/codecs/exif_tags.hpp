// A set of EXIF tags, as libexif holds them.
#pragma once

#include "exif.hpp"

#include <libexif/exif-data.h>

#include <cmath>
#include <cstring>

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
    std::copy(tiff.begin(), tiff.end(), std::back_inserter(labelled));
    exif_data_load_data(data_.get(), labelled.data(), static_cast<unsigned>(labelled.size()));
  }

  [[nodiscard]] ExifByteOrder order() const { return exif_data_get_byte_order(data_.get()); }
  /// The numbers that it holds keep their values.
  void set_order(ExifByteOrder order) { exif_data_set_byte_order(data_.get(), order); }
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

  std::unique_ptr<ExifData, decltype(&exif_data_unref)> data_;
};
