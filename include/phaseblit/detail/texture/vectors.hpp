// Pixels that hold vectors: normals and slopes.
#pragma once

#include "../../core/status.hpp"
#include "../../image/format.hpp"
#include "../../texture/mip_options.hpp"
#include "../pixels/stage.hpp"
#include "../simd/loop_table.hpp"
#include "missing_texels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <string_view>

namespace phaseblit::detail {

using vector4 = std::array<float, 4>;

inline status check_vectors(const format& f, vector_encoding encoding) {
  PHASEBLIT_REQUIRE(letters_of(f.order).find('g') != std::string_view::npos,
                    status_code::invalid_format,
                    "a normal or derivative map needs a format with red and green channels");
  PHASEBLIT_REQUIRE(
      f.transfer == transfer_curve::linear, status_code::invalid_format,
      "a normal or derivative map holds data, so its format must be linear, not sRGB");
  PHASEBLIT_REQUIRE(encoding >= vector_encoding::automatic && encoding <= vector_encoding::biased,
                    status_code::invalid_option, "encoding is not a vector_encoding");
  return fail_unless(encoding != vector_encoding::plain || facts_of(f.sample).is_signed,
                     status_code::invalid_option,
                     "the plain vector encoding needs a format that holds negative values");
}

constexpr bool is_biased(const format& f, vector_encoding encoding) {
  return encoding == vector_encoding::automatic ? !facts_of(f.sample).is_signed
                                                : encoding == vector_encoding::biased;
}

// The arithmetic is in double and rounded once, so that fusing it cannot show in a stored value.

inline double length_of(double x, double y, double z) { return std::sqrt(x * x + y * y + z * z); }

/// (x, y, z) / length, ready to be stored. A vector with no length points straight up.
inline vector4 scaled_vector(double x, double y, double z, double length, bool biased,
                             float alpha) {
  const double bias = biased ? 0.5 : 0;
  if (!(length > 1e-20)) {
    return {static_cast<float>(bias), static_cast<float>(bias), 1, alpha};
  }
  const double scale = (1 - bias) / length;
  return {static_cast<float>(x * scale + bias), static_cast<float>(y * scale + bias),
          static_cast<float>(z * scale + bias), alpha};
}

/// A decoded pixel as a unit vector and alpha.
class normal_decoder {
public:
  normal_decoder() = default;
  normal_decoder(const format& f, vector_encoding encoding)
      : channels_(f.channels()), biased_(is_biased(f, encoding)) {
    for (std::size_t c = 0; c < 4; ++c) {
      index_[c] = letters_of(f.order).find("rgba"[c]);
    }
  }

  [[nodiscard]] std::size_t channels() const { return channels_; }

  vector4 operator()(const float* pixel) const {
    const auto component = [&](std::size_t c) {
      const auto value = static_cast<double>(pixel[index_[c]]);
      return biased_ ? 2 * value - 1 : value;
    };
    const double x = component(0);
    const double y = component(1);
    const double z = channels_ > 2 ? component(2) : std::sqrt((std::max)(1 - x * x - y * y, 0.0));
    return scaled_vector(x, y, z, length_of(x, y, z), false, channels_ > 3 ? pixel[index_[3]] : 1);
  }

private:
  std::size_t channels_ = 0;
  bool biased_ = false;
  std::array<std::size_t, 4> index_{};
};

/// A mean of unit vectors, renormalised for storing.
class normal_encoder {
public:
  normal_encoder() = default;
  normal_encoder(const format& f, const normal_map_options& options)
      : biased_(is_biased(f, options.encoding)), widens_(options.roughness_in_alpha) {}

  void apply(const rect& area, tile pixels) const {
    for (std::size_t y = 0; y < area.height; ++y) {
      for (float *p = floats_in(pixels, y), *end = p + 4 * area.width; p != end; p += 4) {
        const std::array mean{static_cast<double>(p[0]), static_cast<double>(p[1]),
                              static_cast<double>(p[2])};
        const double length = length_of(mean[0], mean[1], mean[2]);
        const vector4 stored = scaled_vector(mean[0], mean[1], mean[2], length, biased_,
                                             widens_ ? widen(p[3], length) : p[3]);
        std::memcpy(p, stored.data(), sizeof stored);
      }
    }
  }

private:
  /// The mean's length gives the sharpness k of a von Mises-Fisher lobe, and convolving with that
  /// adds 2 / k to the square of GGX's alpha, which is the fourth power of roughness. See
  /// Toksvig, "Mipmapping Normal Maps" (2005), and Han and others (2007).
  static float widen(float roughness, double length) {
    // A fourth root would turn the rounding of a flat map's length into visible roughness.
    length = (std::min)(length + 2e-6, 1.0);
    const double spread = 2 * (1 - length * length) / (length * (3 - length * length));
    const auto r = static_cast<double>(saturate(roughness, 1));
    return static_cast<float>(std::sqrt(std::sqrt((std::min)(r * r * r * r + spread, 1.0))));
  }

  bool biased_ = false;
  bool widens_ = false;
};

/// Turns another source's pixels into unit vectors with alpha.
class normal_source final : public tile_source {
public:
  /// With `keeps_missing`, a pixel that is not finite stays missing, and does not point up.
  normal_source(const normal_decoder& decoder, tile_source& pixels, bool keeps_missing,
                arena& scratch)
      : decoder_(&decoder), pixels_(&pixels), keeps_missing_(keeps_missing),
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
    for (std::size_t y = 0; y < rows; ++y) {
      for (std::size_t x = 0; x < pixels; ++x) {
        const float* pixel = floats_in(decoded_, y) + x * decoder_->channels();
        vector4 normal = (*decoder_)(pixel);
        if (keeps_missing_ && is_missing({pixel, decoder_->channels()})) {
          make_missing(normal);
        }
        std::memcpy(out.row(y) + x * sizeof normal, normal.data(), sizeof normal);
      }
    }
  }

  const normal_decoder* decoder_;
  tile_source* pixels_;
  bool keeps_missing_;
  tile decoded_;
};

} // namespace phaseblit::detail
