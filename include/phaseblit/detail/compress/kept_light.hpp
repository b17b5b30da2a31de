// A relative error counts a sun no more than the sky beside it, and may double the sun. So a BC6H
// block whose total light comes out wrong is encoded again, with its brightest pixels moved to make
// up.
#pragma once

#include "../../image/formats.hpp"
#include "bc6h_encoder.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

/// For unsigned blocks.
class light_keeper {
public:
  explicit light_keeper(block_job& job) : job_(&job), source_(job.pixels) {
    for (auto& pixel : source_) {
      for (std::size_t c = 0; c < 3; ++c) {
        pixel[c] = from_half(static_cast<std::uint16_t>(pixel[c] * 31 / 64));
      }
    }
  }
  light_keeper() = default;

  /// Over a narrow range, the relative error already keeps the light as well as it can.
  [[nodiscard]] bool has_wide_range() const {
    float low = no_error_yet;
    float high = 0;
    for (const auto& [r, g, b, a] : source_) {
      low = (std::min)(low, r + g + b);
      high = (std::max)(high, r + g + b);
    }
    return high > 8 * low;
  }

  /// Puts back the best block so far, if the job's is worse. Returns whether to encode it again.
  bool correct() {
    constexpr float tolerance = 0.02F;
    constexpr float units_per_stop = 1024 * 64 / 31.0F;
    const block_colours decoded = decode_whole_block(formats::bc6h, job_->out);
    float wanted = 0x1p-10F; // Nothing so dark is worth the time.
    float missed = 0;
    for (std::size_t c = 0; c < 3; ++c) {
      float light = 0x1p-24F;
      float made = 0x1p-24F;
      float brightest = 0x1p-24F;
      for (std::size_t i = 0; i < 16; ++i) {
        light += source_[i][c];
        made += decoded[i][c];
        brightest = (std::max)(brightest, source_[i][c]);
      }
      wanted += light;
      missed += std::abs(made - light);
      const float stops = 3 * (light - made) / (light + made); // Close to log2(light / made).
      for (std::size_t i = 0; i < 16; ++i) {
        const float shift =
            std::round(stops * units_per_stop * std::sqrt(source_[i][c] / brightest));
        job_->pixels[i][c] = std::clamp(job_->pixels[i][c] + shift, 0.0F, 65535.0F);
      }
    }
    if (missed < least_missed_) {
      least_missed_ = missed;
      std::memcpy(best_.data(), job_->out, best_.size());
    }
    std::memcpy(job_->out, best_.data(), best_.size());
    return least_missed_ > tolerance * wanted;
  }

  [[nodiscard]] block_job* job() const { return job_; }

private:
  block_job* job_ = nullptr;
  /// As light.
  block_colours source_{};
  std::array<std::byte, 16> best_{};
  float least_missed_ = no_error_yet;
};

} // namespace phaseblit::detail
