// Filters round texels that are not finite, as if they were not there.
//
// A missing texel is NaN in every channel, so each output that it touches comes out as NaN. Those
// are made again by normalised convolution (Knutsson and Westin, 1993): the filter of the texels
// that are there, over the filter of their presence. Only the central lobe takes part, because
// negative weights could cancel the divisor.
#pragma once

#include "../pipeline/planned_filter.hpp"
#include "../pixels/mapped_source.hpp"
#include "../pixels/tile_store.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <span>
#include <utility>

namespace phaseblit::detail {

inline bool is_missing(std::span<const float> texel) {
  return !std::all_of(texel.begin(), texel.end(), [](float sample) { return is_finite(sample); });
}

/// It copies bits, since under -ffast-math a compiler may assume that no float is NaN.
inline void make_missing(std::span<float> texel) {
  std::memset(texel.data(), 0xff, texel.size_bytes());
}

inline void mark_missing_texels(std::span<float> samples, std::size_t channels) {
  for (std::size_t at = 0; at < samples.size(); at += channels) {
    if (is_missing(samples.subspan(at, channels))) {
      make_missing(samples.subspan(at, channels));
    }
  }
}

/// One thread's stage between a filter and the next sink.
class hole_filler final : public tile_sink {
public:
  /// `lobe` is the central lobe of the filter.
  hole_filler(const engine& lobe, std::size_t channels, arena& scratch)
      : channels_(channels), lobe_(lobe.start(scratch)), sums_(channels, scratch),
        presence_(channels, scratch) {}

  hole_filler& open(tile_source& source, std::size_t z, tile_sink& next) {
    source_ = &source;
    z_ = z;
    next_ = &next;
    return *this;
  }

  void write(const rect& area, tile pixels) override {
    bool is_summed = false;
    for (std::size_t y = 0; y < area.height; ++y) {
      for (std::size_t at = 0; at < area.width * channels_; at += channels_) {
        const std::span<float> texel{floats_in(pixels, y) + at, channels_};
        if (!is_missing(texel)) {
          continue;
        }
        if (!std::exchange(is_summed, true)) {
          sum_present_texels(area);
        }
        fill(texel, floats_in(sums_.direct(area.x, area.y), y) + at,
             floats_in(presence_.direct(area.x, area.y), y)[at]);
      }
    }
    next_->write(area, pixels);
  }

private:
  static void zero_missing(std::span<float> samples, std::size_t /*channels*/) {
    for (float& sample : samples) {
      sample = is_finite(sample) ? sample : 0;
    }
  }

  static void to_presence(std::span<float> samples, std::size_t /*channels*/) {
    for (float& sample : samples) {
      sample = is_finite(sample) ? 1 : 0;
    }
  }

  static void fill(std::span<float> texel, const float* sums, float presence) {
    if (!(presence > 0)) {
      make_missing(texel);
      return;
    }
    for (std::size_t c = 0; c < texel.size(); ++c) {
      texel[c] = sums[c] / presence;
    }
  }

  void sum_present_texels(const rect& area) {
    mapped_source values{*source_, zero_missing, channels_};
    mapped_source present{*source_, to_presence, channels_};
    lobe_->run(values, sums_.holding(area), area, z_);
    lobe_->run(present, presence_.holding(area), area, z_);
  }

  std::size_t channels_;
  engine_worker* lobe_;
  tile_store sums_;
  tile_store presence_;
  tile_source* source_ = nullptr;
  tile_sink* next_ = nullptr;
  std::size_t z_ = 0;
};

} // namespace phaseblit::detail
