// Compresses and writes KTX2 and DDS files, and decompresses KTX2's levels.
#include "codecs.hpp"

#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx2.hpp>
#include <phaseblit/texture/compress.hpp>

#include <libdeflate.h>
#include <zstd.h>

std::size_t decompress_level(pb::supercompression scheme, std::span<const std::byte> in,
                             std::span<std::byte> out) {
  if (scheme == pb::supercompression::zstd) {
    return ZSTD_decompress(out.data(), out.size(), in.data(), in.size());
  }
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater{
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor};
  if (!inflater) {
    throw std::bad_alloc{};
  }
  const libdeflate_result outcome = libdeflate_zlib_decompress(inflater.get(), in.data(), in.size(),
                                                               out.data(), out.size(), nullptr);
  return outcome == LIBDEFLATE_SUCCESS ? out.size() : 0;
}

pb::owned_texture encode_blocks(const pb::texture_view& source, const pb::format& to,
                                const pb::compress_options& options) {
  return pb::detail::is_astc(to.sample) ? encode_astc(source, to, options)
                                        : expect(pb::compress_texture(source, to, options));
}

void write_texture(std::ostream& out, const pb::texture_view& texture, file_type type,
                   int zstd_level) {
  const auto sink = [&](std::span<const std::byte> piece) {
    write_bytes(out, piece.data(), piece.size());
  };
  const auto zstd = [&](std::span<const std::byte> in, std::span<std::byte> room) {
    return ZSTD_compress(room.data(), room.size(), in.data(), in.size(), zstd_level);
  };
  if (zstd_level != 0) {
    sink(expect(pb::write_ktx2_zstd(texture, zstd)).bytes());
  } else {
    expect(type == file_type::dds ? pb::stream_dds(texture, sink) : pb::stream_ktx2(texture, sink));
  }
}
