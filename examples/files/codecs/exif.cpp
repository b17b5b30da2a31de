#include "exif.hpp"

#include "exif_tags.hpp"

namespace {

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
  return std::equal(text.begin(), text.end(), pattern.begin(), pattern.end(),
                    [](char given, char wanted) {
                      return wanted == '0' ? given >= '0' && given <= '9' : given == wanted;
                    });
}
