// The readers that the examples and the command share. Their failures give the cause alone.
#pragma once

#include "file_types.hpp"
#include "input_file.hpp"
#include "picture.hpp"
#include "support/pixel_formats.hpp"

#include <phaseblit/io/ktx2_options.hpp>

#include <span>

/// The file is at its start. A picture of more than `max_pixels` is refused from its header.
using picture_reader = picture(input_file& file, std::size_t max_pixels);

picture_reader read_png;
picture_reader read_bmp;
picture_reader read_tga;
picture_reader read_hdr;
picture_reader read_dds;

/// What KTX files may need from libraries that only the command has.
struct texture_decoders {
  std::size_t (*decompress)(pb::supercompression, std::span<const std::byte>,
                            std::span<std::byte>) = nullptr;
  picture (*decode_astc)(const pb::const_image_view& blocks) = nullptr;
};
picture read_ktx1_with(input_file& file, std::size_t max_pixels, const texture_decoders& decoders);
picture read_ktx2_with(input_file& file, std::size_t max_pixels, const texture_decoders& decoders);

/// One of those, or null.
picture_reader* shared_reader_for(file_type type);

/// With the reader for the type that the contents show. Its failures name the file.
picture read_with(picture_reader* (*reader_for)(file_type), const std::filesystem::path& path,
                  std::size_t max_pixels);

/// TGA has no signature.
bool looks_like_tga(const byte_view& start);

/// Sets `image.turn` from a value of the EXIF and TIFF tag, which runs from 1 to 8.
void set_orientation(picture& image, std::size_t value);
/// The same from EXIF data, if that has an orientation. Damaged data adds a doubt.
void read_exif(picture& image, std::span<const unsigned char> exif);
/// Notes the other pictures that a JPEG's multi-picture index lists, apart from thumbnails.
void read_picture_index(picture& image, std::span<const unsigned char> index);

/// Adds a doubt if a display `gamma` is far from sRGB's. 0 means that none is given.
void note_gamma(picture& image, double gamma);

/// Gives a texture file's pixels the curve and the other meanings that its metadata says.
void apply_metadata(picture& image, const pb::texture_metadata& metadata, std::size_t levels);
/// Nearly every DDS or KTX 1 file of eight bits that says nothing is sRGB, so it needs no warning.
void take_curve_as_usual(picture& image);

/// Gives a PNG, whose pixels have been read, the curve and primaries that its chunks state.
void interpret_colour_chunks(picture& image);
/// Such as " (BC7)". Empty if `format` is not compressed.
std::string block_name(const pb::format& format);

/// Whether alpha, which is the last byte of each pixel, is `value` throughout.
bool has_alpha_of_only(const picture& image, unsigned char value);
/// Takes that byte as padding.
void ignore_alpha(picture& image);
