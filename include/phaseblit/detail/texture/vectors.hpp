// Pixels that hold vectors: normals and slopes.
#pragma once

#include "../../core/status.hpp"
#include "../../image/format.hpp"
#include "../../texture/mip_options.hpp"
#include "../pixels/channel_map.hpp"
#include "../pixels/stage.hpp"
#include "../simd/dispatch.hpp"
#include "missing_texels.hpp"

#include <array>
#include <cstddef>
#include <string_view>

namespace phaseblit::detail {

using vector4 = std::array<float, 4>;

inline status check_vectors(const format& f, vector_encoding encoding) {
  PHASEBLIT_REQUIRE(letters_of(f.order).find('g') != std::string_view::npos,
                    status_code::invalid_format,
                    "a normal or derivative map needs a format with red and green channels");
  PHASEBLIT_REQUIRE(f.transfer == transfer_curve::linear, status_code::invalid_format,
                    "a normal or derivative map holds data, so its format must be linear, not sRGB "
                    "or another curve");
  PHASEBLIT_REQUIRE(encoding >= vector_encoding::automatic && encoding <= vector_encoding::biased,
                    "encoding is not a vector_encoding");
  return fail_unless(encoding != vector_encoding::plain || facts_of(f.sample).is_signed,
                     "the plain vector encoding needs a format that holds negative values");
}

constexpr bool is_biased(const format& f, vector_encoding encoding) {
  return encoding == vector_encoding::automatic ? !facts_of(f.sample).is_signed
                                                : encoding == vector_encoding::biased;
}

/// Decoded pixels as unit vectors with alpha.
class normal_decoder {
public:
  normal_decoder() = default;
  normal_decoder(const format& f, vector_encoding encoding, simd_level ceiling)
      : loops_(&normal_loops_for(ceiling)), channels_(f.channels()),
        biased_(is_biased(f, encoding)) {
    for (std::size_t c = 0; c < 4; ++c) {
      places_[c] = channel_for(f.order, "rgba"[c]);
    }
  }

  [[nodiscard]] std::size_t channels() const { return channels_; }

  /// Both tiles are padded to whole blocks.
  void apply(const_tile in, tile out, std::size_t pixels, std::size_t rows) const {
    loops_->to_unit_vectors({in, out, in_blocks(pixels, 4), rows, channels_, places_, biased_});
  }

  vector4 operator()(const vector4& pixel) const {
    std::array<vector4, block_pixels(4) + 1> block{pixel};
    std::array<vector4, block_pixels(4)> made;
    apply({reinterpret_cast<const std::byte*>(block.data()), 0},
          {reinterpret_cast<std::byte*>(made.data()), 0}, 1, 1);
    return made[0];
  }

private:
  const normal_loops* loops_ = nullptr;
  std::size_t channels_ = 0;
  bool biased_ = false;
  std::array<std::size_t, 4> places_{};
};

/// Means of unit vectors, renormalised for storing.
class normal_encoder {
public:
  normal_encoder() = default;
  normal_encoder(const format& f, const normal_map_options& options, simd_level ceiling)
      : loops_(&normal_loops_for(ceiling)), biased_(is_biased(f, options.encoding)),
        widens_(options.roughness_in_alpha) {}

  void apply(const rect& area, tile pixels) const {
    loops_->renormalise({pixels, in_blocks(area.width, 4), area.height, biased_, widens_});
  }

private:
  const normal_loops* loops_ = nullptr;
  bool biased_ = false;
  bool widens_ = false;
};

/// Turns another source's pixels into unit vectors with alpha.
class normal_source final : public tile_source {
public:
  /// Unless `surveyor` is null, a pixel that is not finite stays missing, and does not point up.
  normal_source(const normal_decoder& decoder, tile_source* pixels, const loop_table* surveyor,
                arena& scratch)
      : decoder_(&decoder), pixels_(pixels), surveyor_(surveyor),
        decoded_(take_tile(scratch, width * decoder.channels() * sizeof(float), band_rows)) {}

  void seek(position z) override { pixels_->seek(z); }
  [[nodiscard]] lookahead locate(const source_area& area) const override {
    return pixels_->locate(area);
  }

  void read(const source_area& area, tile out) override {
    for_each_part(area, {width, band_rows},
                  [&](const source_area& part, std::size_t x, std::size_t y) {
                    pixels_->read({part.x, part.y, width, part.height}, decoded_);
                    convert(part.width, part.height, out.from(x * sizeof(vector4), y));
                  });
  }

private:
  /// Whole blocks for any number of channels.
  static constexpr std::size_t width = 64;

  void convert(std::size_t pixels, std::size_t rows, tile out) const {
    const std::size_t channels = decoder_->channels();
    decoder_->apply(decoded_, out, pixels, rows);
    if (surveyor_ == nullptr || is_all_finite(*surveyor_, decoded_, width * channels, rows)) {
      return;
    }
    for (std::size_t y = 0; y < rows; ++y) {
      for (std::size_t x = 0; x < pixels; ++x) {
        if (is_missing({floats_in(decoded_, y) + x * channels, channels})) {
          make_missing({floats_in(out, y) + 4 * x, 4});
        }
      }
    }
  }

  const normal_decoder* decoder_;
  tile_source* pixels_;
  const loop_table* surveyor_;
  tile decoded_;
};

} // namespace phaseblit::detail
