// Compresses textures, and writes them as KTX2 or DDS.
#include "codecs.hpp"

#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx2.hpp>
#include <phaseblit/texture/compress.hpp>

#include <zstd.h>

namespace {

auto sink_into(std::ostream& out) {
  return [&out](std::span<const std::byte> piece) { write_bytes(out, piece.data(), piece.size()); };
}

} // namespace

#ifndef WITH_ASTC
namespace {
[[noreturn]] void refuse_astc() {
  throw std::runtime_error{"this phaseblit was built without ASTC: install libastcenc (Debian: "
                           "libastcenc-dev), and build it again"};
}
} // namespace

pb::owned_texture decode_astc(const pb::texture_view& /*blocks*/) { refuse_astc(); }

pb::owned_texture encode_astc(const pb::texture_view& /*source*/, const pb::format& /*to*/,
                              const pb::compress_options& /*options*/) {
  refuse_astc();
}
#endif

void check_encoder([[maybe_unused]] const pb::format& blocks) {
#ifndef WITH_ASTC
  if (is_astc(blocks.sample)) {
    refuse_astc();
  }
#endif
}

pb::owned_texture encode_blocks(const pb::texture_view& source, const pb::format& to,
                                const pb::compress_options& options) {
  return is_astc(to.sample) ? encode_astc(source, to, options)
                            : expect(pb::compress_texture(source, to, options));
}

bool is_for_ktx2(const pb::format& format) { return pb::to_vk_format(format).has_value(); }

bool is_for_dds(const pb::format& format) {
  const std::array<std::byte, 16> texel{};
  const pb::const_image_view one{texel.data(), 1, format};
  return static_cast<bool>(
      pb::stream_dds(pb::texture_view{one}, [](std::span<const std::byte>) {}));
}

void write_ktx2(std::ostream& out, const output_picture& made, const write_options& options) {
  using enum pb::colour_primaries;
  const colour_space& space = made.means.space;
  pb::texture_view texture = made.texture;
  // Linear values without primaries are how KTX2 marks data.
  const bool would_seem_data = space.gamut.name == unspecified && space.is_linear();
  texture.metadata().primaries =
      made.means.is_colour() ? (would_seem_data ? bt709 : space.gamut.name) : unspecified;
  if (options.zstd_level == 0) {
    expect(pb::stream_ktx2(texture, sink_into(out)));
    return;
  }
  const auto zstd = [&](std::span<const std::byte> in, std::span<std::byte> room) {
    return ZSTD_compress(room.data(), room.size(), in.data(), in.size(), options.zstd_level);
  };
  sink_into(out)(expect(pb::write_ktx2_zstd(texture, zstd)).bytes());
}

void write_dds(std::ostream& out, const output_picture& made, const write_options& /*options*/) {
  // Of the formats of 8 bits, few have a name with sRGB. The others are taken as sRGB unless
  // marked.
  const pb::format format = made.view().format();
  const bool states_curve = made.means.is_colour() && is_for_dds(format);
  pb::texture_view texture{made.texture.slices()};
  for (std::size_t i = 0; i < made.texture.size(); ++i) {
    texture.add(taken_as(made.texture.level(i),
                         states_curve ? format : format.with(pb::transfer_curve::linear)));
  }
  texture.metadata() = {.is_1d = made.texture.metadata().is_1d,
                        .curve = states_curve ? pb::curve_statement::stated
                                              : pb::curve_statement::unstated};
  expect(pb::stream_dds(texture, sink_into(out)));
}
