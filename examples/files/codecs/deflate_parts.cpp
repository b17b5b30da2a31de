#include "deflate_parts.hpp"

#include <libdeflate.h>
#include <zlib.h>

#include <memory>
#include <new>

namespace {

void check_memory(bool has_enough) {
  if (!has_enough) {
    throw std::bad_alloc{};
  }
}

byte_string with_libdeflate(const byte_string& plain, int level) {
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor{
      libdeflate_alloc_compressor(level), libdeflate_free_compressor};
  check_memory(compressor != nullptr);
  byte_string bytes(libdeflate_deflate_compress_bound(compressor.get(), plain.size()));
  bytes.resize(libdeflate_deflate_compress(compressor.get(), plain.data(), plain.size(),
                                           bytes.data(), bytes.size()));
  return bytes;
}

/// Empty unless it is shorter than `limit`.
byte_string with_zlib(byte_string& plain, bool is_last, std::size_t limit) {
  z_stream stream{};
  check_memory(deflateInit2(&stream, 6, Z_DEFLATED, -15, 8, Z_FILTERED) == Z_OK);
  const std::unique_ptr<z_stream, decltype(&deflateEnd)> owner{&stream, deflateEnd};
  byte_string bytes(limit);
  stream.next_in = plain.data();
  stream.avail_in = static_cast<uInt>(plain.size());
  stream.next_out = bytes.data();
  stream.avail_out = static_cast<uInt>(limit);
  deflate(&stream, is_last ? Z_FINISH : Z_SYNC_FLUSH);
  bytes.resize(stream.avail_out != 0 ? stream.total_out : 0);
  return bytes;
}

/// libdeflate always marks its last block as the end of the stream. Only inflating finds that
/// block. `room` has the size of what the bytes hold.
void leave_open(byte_string& bytes, byte_string& room) {
  z_stream stream{};
  check_memory(inflateInit2(&stream, -15) == Z_OK);
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> owner{&stream, inflateEnd};
  stream.next_in = bytes.data();
  stream.avail_in = static_cast<uInt>(bytes.size());
  stream.next_out = room.data();
  stream.avail_out = static_cast<uInt>(room.size());
  constexpr int unused_bits = 7;
  constexpr int was_last_block = 64;
  std::size_t block_start = 0;
  std::size_t block_end = 0;
  do {
    check_memory(inflate(&stream, Z_BLOCK) == Z_OK);
    block_start = block_end;
    block_end = 8 * stream.total_in - static_cast<std::size_t>(stream.data_type & unused_bits);
  } while ((stream.data_type & was_last_block) == 0);
  bytes[block_start / 8] &= static_cast<unsigned char>(~(1U << block_start % 8));
  // An empty stored block ends on a whole byte: three zero bits, padding, a length and its
  // complement.
  bytes.resize((block_end + 3 + 7) / 8);
  bytes.insert(bytes.end(), {0, 0, 0xff, 0xff});
}

} // namespace

deflate_part compress_part(byte_string plain, deflate_effort effort, bool is_last) {
  const bool is_quick = effort == deflate_effort::quick;
  deflate_part part{with_libdeflate(plain, is_quick ? 1 : 6),
                    libdeflate_adler32(1, plain.data(), plain.size()), plain.size()};
  // A longer search finds little in noise, and costs little in anything else.
  if (is_quick && part.bytes.size() < plain.size() / 4) {
    part.bytes = with_libdeflate(plain, 5);
  }
  // On long runs zlib is quick too, and its choice of matches is often much better.
  if (part.bytes.size() < plain.size() / 32) {
    if (byte_string other = with_zlib(plain, is_last, part.bytes.size()); !other.empty()) {
      part.bytes = std::move(other);
      return part;
    }
  }
  if (!is_last) {
    leave_open(part.bytes, plain);
  }
  return part;
}

byte_string zlib_framer::frame(deflate_part part, bool is_last) {
  if (!has_begun_) {
    part.bytes.insert(part.bytes.begin(), {0x78, 0x5e});
    has_begun_ = true;
  }
  checksum_ = static_cast<std::uint32_t>(
      adler32_combine(checksum_, part.checksum, static_cast<z_off_t>(part.plain_size)));
  if (is_last) {
    append_big_endian(part.bytes, checksum_);
  }
  return std::move(part.bytes);
}

void append_big_endian(byte_string& bytes, std::size_t word) {
  for (const int shift : {24, 16, 8, 0}) {
    bytes.push_back(static_cast<unsigned char>(word >> shift));
  }
}

std::size_t inflate_into(std::span<const std::byte> stream, std::span<std::byte> out) {
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater{
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor};
  if (!inflater) {
    throw std::bad_alloc{};
  }
  std::size_t size = 0;
  const libdeflate_result outcome = libdeflate_zlib_decompress(
      inflater.get(), stream.data(), stream.size(), out.data(), out.size(), &size);
  return outcome == LIBDEFLATE_SUCCESS ? size : 0;
}
