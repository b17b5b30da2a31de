// Every type of file that the command reads and writes. Failures give the cause alone.
#pragma once

#include "files/readers.hpp"

#include <phaseblit/texture/compress_options.hpp>
#include <phaseblit/texture/owned_texture.hpp>

#include <ostream>

struct write_options {
  /// Only those that the type can carry.
  colour_tags tags;
  int quality = 92;
  /// The side of an OpenEXR file's tiles, or 0 for rows.
  unsigned tile = 0;
  int threads = 1;
};

/// `view` is one packed slice, in a format that the type can store. A writer may leave a failure of
/// `out` for its caller to find.
using picture_writer = void(std::ostream& out, const pb::const_image_view& view,
                            const write_options& options);

picture_reader read_jpeg, read_exr, read_tiff, read_webp;
picture_writer write_png, write_jpeg, write_tga, write_bmp, write_hdr, write_exr, write_tiff,
    write_webp;

/// Throws, and names the package, if the command was built without the library for `type`.
void check_available(file_type type);
/// Its failures name the file.
picture read_any(const std::filesystem::path& path, std::size_t max_pixels);
/// `type` is not a texture type, here or in `can_store`.
picture_writer* writer_for(file_type type);
bool can_store(file_type type, const pb::format& format);

/// A `zstd_level` of 0 is no supercompression.
void write_texture(std::ostream& out, const pb::texture_view& texture, file_type type,
                   int zstd_level);
std::size_t decompress_level(pb::supercompression scheme, std::span<const std::byte> in,
                             std::span<std::byte> out);

/// To BC or ASTC blocks. For ASTC, the levels are packed RGBA8.
using block_encoder = pb::owned_texture(const pb::texture_view& source, const pb::format& to,
                                        const pb::compress_options& options);
block_encoder encode_blocks, encode_astc;
picture decode_astc(const pb::const_image_view& blocks);

/// OpenEXR keeps one pool of threads for all files. Set its size before any is opened.
inline int exr_threads = 1;

inline void write_bytes(std::ostream& out, const void* bytes, std::size_t count) {
  out.write(static_cast<const char*>(bytes), static_cast<std::streamsize>(count));
}

/// Throws if a side of `view` is longer than `type` allows.
void check_longest_side(const pb::const_image_view& view, file_type type, std::size_t most);
