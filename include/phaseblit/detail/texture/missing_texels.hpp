// Filters round texels that are not finite, as if they were not there.
//
// Each output that such a texel touches is not finite either, in some channel. Those are made
// again by normalised convolution (Knutsson and Westin, 1993): the filter of the texels
// that are there, over the filter of their presence. Only the central lobe takes part, because
// negative weights could cancel the divisor.
#pragma once

#include "../pipeline/planned_filter.hpp"
#include "../pixels/mapped_source.hpp"
#include "../pixels/mending_sink.hpp"
#include "../pixels/tile_store.hpp"
#include "../pixels/tile_survey.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <span>

namespace phaseblit::detail {

inline bool is_missing(std::span<const float> texel) {
  return !std::all_of(texel.begin(), texel.end(), [](float sample) { return is_finite(sample); });
}

/// It copies bits, since under -ffast-math a compiler may assume that no float is NaN.
inline void make_missing(std::span<float> texel) {
  std::memset(texel.data(), 0xff, texel.size_bytes());
}

/// The central lobe of a level's filter.
struct hole_plan {
  engine lobe;
  std::size_t channels = 0;
  const loop_table* loops = nullptr;
};

/// One thread's stage between a filter and the next sink.
class hole_filler final : public mending_sink {
public:
  hole_filler(const hole_plan& plan, arena& scratch)
      : loops_(plan.loops), channels_(plan.channels), lobe_(plan.lobe.start(scratch)),
        sums_(channels_, scratch), presence_(channels_, scratch) {}

private:
  void mend(tile_source& source, const rect& area, std::size_t z, tile pixels) override {
    for_each_tile(area, tile_store::width, [&](const rect& part) {
      const tile rows = pixels.from((part.x - area.x) * channels_ * sizeof(float));
      if (!is_all_finite(*loops_, rows, part.width * channels_, part.height)) {
        mapped_source values{source, zero_missing, channels_};
        mapped_source present{source, to_presence, channels_};
        lobe_.run(values, sums_.holding(part), part, z);
        lobe_.run(present, presence_.holding(part), part, z);
        fill_holes(part, rows);
      }
    });
  }

  static void zero_missing(std::span<float> samples, std::size_t channels) {
    for (std::size_t at = 0; at < samples.size(); at += channels) {
      if (is_missing(samples.subspan(at, channels))) {
        std::fill_n(&samples[at], channels, 0.0F);
      }
    }
  }

  static void to_presence(std::span<float> samples, std::size_t channels) {
    for (std::size_t at = 0; at < samples.size(); at += channels) {
      std::fill_n(&samples[at], channels, is_missing(samples.subspan(at, channels)) ? 0.0F : 1.0F);
    }
  }

  void fill_holes(const rect& area, tile pixels) {
    for (std::size_t y = 0; y < area.height; ++y) {
      const float* sums = floats_in(sums_.direct(area.x, area.y), y);
      const float* presence = floats_in(presence_.direct(area.x, area.y), y);
      for (std::size_t at = 0; at < area.width * channels_; at += channels_) {
        const std::span<float> texel{floats_in(pixels, y) + at, channels_};
        if (is_missing(texel)) {
          fill(texel, sums + at, presence[at]);
        }
      }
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

  const loop_table* loops_;
  std::size_t channels_;
  engine_worker lobe_;
  tile_store sums_;
  tile_store presence_;
};

} // namespace phaseblit::detail
