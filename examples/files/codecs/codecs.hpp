// The readers and writers of each type of file. Their failures give the cause alone.
#pragma once

#include "files/bands.hpp"

#include <phaseblit/texture/compress_options.hpp>
#include <phaseblit/texture/owned_texture.hpp>

#include <ostream>

/// The file is at its start.
using picture_reader = picture(input_file& file, const read_options& limits);

/// All of it is something that the type of file can hold.
struct output_picture {
  /// Unless the type holds textures, it is one packed slice.
  pb::texture_view texture;
  meaning means;
  metadata notes;
  /// If it is set, the texture has no data, and this makes the rows instead.
  std::function<pb::const_image_view(std::size_t top, std::size_t count)> make_rows = {};

  /// They are packed, and last until the next call. `top` may not go back.
  [[nodiscard]] pb::const_image_view rows(std::size_t top, std::size_t count) const {
    return make_rows ? make_rows(top, count) : view().sub({0, top, view().width(), count});
  }
  [[nodiscard]] pb::const_image_view view() const { return texture.level(0); }
  /// Its own, or one that states its primaries. Empty if it needs none.
  [[nodiscard]] byte_string profile() const;
};

struct write_options {
  /// Without it, a picture that came without loss stays so.
  std::optional<int> quality = {};
  /// The side of an OpenEXR file's tiles, or 0 for rows.
  unsigned tile = 0;
  /// 0 for no supercompression.
  int zstd_level = 0;
  pb::executor workers = {};
};
inline constexpr int usual_quality = 92;

/// A writer may leave a failure of `out` for its caller to find.
using picture_writer = void(std::ostream& out, const output_picture& made,
                            const write_options& options);

picture_reader read_png, read_jpeg, read_webp, read_tiff, read_tga, read_bmp, read_exr, read_hdr,
    read_ktx2, read_dds, read_ktx1, read_gif, read_psd, read_pnm, read_heif;
picture_writer write_png, write_jpeg, write_webp, write_tiff, write_tga, write_bmp, write_exr,
    write_hdr, write_ktx2, write_dds;

/// TGA has no signature.
bool looks_like_tga(const byte_view& start);
bool is_for_ktx2(const pb::format& format);
bool is_for_dds(const pb::format& format);

/// Throws if the command was built without the encoder for such blocks.
void check_encoder(const pb::format& blocks);
/// To BC or ASTC blocks. For ASTC, the levels are packed RGBA, of bytes or halves.
using block_encoder = pb::owned_texture(const pb::texture_view& source, const pb::format& to,
                                        const pb::compress_options& options);
block_encoder encode_blocks, encode_astc;
pb::owned_texture decode_astc(const pb::texture_view& blocks);

inline void write_bytes(std::ostream& out, const void* bytes, std::size_t count) {
  out.write(static_cast<const char*>(bytes), static_cast<std::streamsize>(count));
}

/// Whether alpha, which is the last byte of each pixel, is `value` throughout.
bool has_alpha_of_only(const picture& image, unsigned char value);
/// Takes the last channel as padding.
void ignore_alpha(picture& image);
/// From a BMP or a TGA file. One that is near to sRGB's, or is 0, changes nothing.
void take_gamma(picture& image, double gamma);
/// From a PNG or a HEIF file. It adds a doubt if a number is not known.
void take_code_points(picture& image, unsigned char of_primaries, unsigned char of_curve);
/// Stretches a picture whose codes end at `most`, short of the end of their type.
void widen_codes(picture& image, std::size_t most);
