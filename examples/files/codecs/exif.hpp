// EXIF data, through libexif.
#pragma once

#include "files/picture.hpp"

/// Takes its orientation and its metadata. Damaged data adds a doubt. Call it once the picture has
/// any profile of its own, since a camera may name Adobe RGB here in place of one.
void read_exif(picture& image, std::span<const unsigned char> exif);

/// Notes the other pictures that a JPEG's multi-picture index lists, apart from thumbnails.
void read_picture_index(picture& image, std::span<const unsigned char> index);

/// What comes before the data in a JPEG file, and in no other.
inline constexpr std::string_view exif_label{"Exif\0\0", 6};

/// Without the label, and short enough for a JPEG file. It is empty if there is nothing to say.
/// `has_resolution` is for a type of file that has no other place for that.
byte_string exif_for(const metadata& notes, bool has_resolution = false);

/// Whether `text` is a date as EXIF and TIFF write them.
bool is_exif_date(const std::string& text);
