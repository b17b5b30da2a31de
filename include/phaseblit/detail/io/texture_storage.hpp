// What KTX2 and DDS files have in common.
#pragma once

#include "../../image/formats.hpp"
#include "../../io/load_options.hpp"
#include "../../io/texture_file.hpp"
#include "../formats/gather.hpp"
#include "../formats/validate.hpp"
#include "../texture/texture_checks.hpp"
#include "stored_texels.hpp"
#include "words.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

namespace phaseblit::detail {

inline status check_texture(const texture_view& texture) {
  const const_image_view base = texture.level(0);
  const mip_options rule{.slices = texture.slices()};
  PHASEBLIT_TRY(check_levels(texture));
  PHASEBLIT_REQUIRE(texture.slices() >= slice_kind::volume && texture.slices() <= slice_kind::cube,
                    "slices is not a slice_kind");
  PHASEBLIT_REQUIRE(texture.slices() != slice_kind::cube ||
                        (base.width() == base.height() && base.depth() % 6 == 0),
                    status_code::invalid_extent,
                    "the texture's cubes are not six square faces each");
  PHASEBLIT_REQUIRE(is_valid(texture.metadata().swizzle),
                    "the metadata's swizzle holds a value that is not a channel");
  for (std::size_t i = 1; i < texture.size(); ++i) {
    const const_image_view level = texture.level(i);
    const extent expected = mip_extent(base.size(), i, rule);
    PHASEBLIT_REQUIRE(
        i < mip_count(base.size(), rule) && level.width() == expected.width &&
            level.height() == expected.height,
        status_code::invalid_extent,
        "a level is not half the one above, rounded down: KTX2 and DDS do not store the "
        "levels' sizes, and assume floor rounding");
    PHASEBLIT_REQUIRE(
        level.depth() == expected.depth, status_code::invalid_extent,
        "a level's depth is not what the texture's slice_kind and floor rounding give");
  }
  return {};
}

inline bool is_volume(const texture_view& texture) {
  return texture.slices() == slice_kind::volume && texture.level(0).depth() > 1;
}

inline bool is_1d(const texture_view& texture) {
  const const_image_view base = texture.level(0);
  return texture.metadata().is_1d && base.height() == 1 && base.format().block_side() == 1 &&
         !is_volume(texture) && texture.slices() != slice_kind::cube;
}

/// Sends the pixels, or blocks, without padding.
template <byte_sink Sink>
void send_pixels(const const_image_view& view, Sink& sink) {
  const extent size = view.shape().stored_size();
  const std::size_t pixel = view.format().pixel_size();
  std::array<std::byte, 4096> gathered;
  for (std::size_t row = 0; row < size.height * size.depth; ++row) {
    const std::byte* start = view.at(0, row % size.height, row / size.height);
    if (view.pixel_stride() == to_position(pixel) && plane_stride(view) == 0) {
      sink(std::span{start, size.width * pixel});
      continue;
    }
    for (std::size_t x = 0, count = 0; x < size.width; x += count) {
      count = (std::min)(size.width - x, gathered.size() / pixel);
      copy_pixels({{start + to_position(x) * view.pixel_stride(), 0},
                   view.pixel_stride(),
                   {gathered.data(), 0},
                   to_position(pixel),
                   pixel,
                   count,
                   1,
                   planes_from(view)});
      sink(std::span<const std::byte>{gathered.data(), count * pixel});
    }
  }
}

template <file_record Record, byte_sink Sink>
void send_record(const Record& record, Sink& sink) {
  sink(std::as_bytes(std::span{&record, 1}));
}

struct copying_sink {
  std::byte* out;
  void operator()(std::span<const std::byte> piece) {
    out = std::copy(piece.begin(), piece.end(), out);
  }
};

/// Runs `stream` once to count the bytes, and again to keep them.
template <class Stream>
requires std::is_invocable_r_v<status, Stream, void (*)(std::span<const std::byte>)>
    result<file_bytes> collect(const Stream& stream, const allocator& memory) {
  std::size_t size = 0;
  PHASEBLIT_TRY(
      stream([&](std::span<const std::byte> piece) { size = saturating_sum(size, piece.size()); }));
  buffer<std::byte> file;
  PHASEBLIT_TRY(file.allocate(size, memory));
  copying_sink sink{file.data()};
  PHASEBLIT_TRY(stream([&](std::span<const std::byte> piece) { sink(piece); }));
  return file_bytes{std::move(file), size};
}

constexpr status damaged_unless(bool valid, const char* message) {
  return fail_unless(valid, status_code::damaged_file, message);
}
constexpr status unsupported_unless(bool valid, const char* message) {
  return fail_unless(valid, status_code::unsupported_file, message);
}

inline status check_load_limit(extent size, const load_options& options) {
  return fail_unless(packed_size({size, formats::r8}) <= options.max_pixels,
                     status_code::limit_exceeded, "the file has more pixels than max_pixels");
}

inline status check_frame_decoder(const stored_texel& texel, const load_options& options) {
  return unsupported_unless(
      texel.meaning != field_meaning::ycbcr || options.frame_decoder != nullptr,
      "the file holds YCbCr: set load_options::frame_decoder to decode_frame, of video.hpp");
}

/// What a file's header claims.
inline status check_stored_texture(const image_shape& base, slice_kind slices, std::size_t levels) {
  PHASEBLIT_TRY(damaged_unless(static_cast<bool>(check_shape(base, image_role)),
                               "the file's size in pixels is zero or impossibly large"));
  PHASEBLIT_TRY(damaged_unless(slices != slice_kind::cube || base.size.width == base.size.height,
                               "the file's cube faces are not square"));
  return damaged_unless(levels <= mip_count(base.size, {.slices = slices}),
                        "the file has more levels than its size allows");
}

} // namespace phaseblit::detail
