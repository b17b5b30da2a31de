// The loops that keep alpha coverage. They have a table of their own, so that a file which only
// blits does not compile them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// Scales alpha, and makes sure that storing it does not change the outcome of the alpha test.
struct alpha_scaling {
  float scale = 1;
  /// A scaled alpha passes if it is at least this.
  float threshold = 0;
  /// The two values that the format holds on either side of the reference.
  float highest_failing = 0;
  float lowest_passing = 0;

  [[nodiscard]] float apply(float alpha) const {
    const float scaled = alpha * scale;
    if (scaled < threshold) {
      return scaled < highest_failing ? scaled : highest_failing;
    }
    return scaled > lowest_passing ? (scaled < 1 ? scaled : 1) : lowest_passing;
  }
};

/// They take whole vectors, and leave the rest to their callers. The scalar level has none.
struct alpha_loops {
  std::size_t lanes = 0;
  [[nodiscard]] std::size_t whole(std::size_t count) const {
    return lanes != 0 ? count - count % lanes : 0;
  }
  /// Copies one channel out of pixels of two or four floats, saturated to [0, 1].
  void (*extract)(const std::byte* pixels, std::size_t channels, std::size_t channel, float* out,
                  std::size_t count) = nullptr;
  std::size_t (*count_passing)(const float* alphas, std::size_t count,
                               const alpha_scaling& scaling) = nullptr;
  /// These two work on the byte `shift` bits up each 4-byte pixel.
  std::size_t (*count_bytes_above)(const std::byte* pixels, std::size_t count, int shift,
                                   std::uint32_t code) = nullptr;
  void (*store_bytes)(const float* alphas, std::byte* pixels, std::size_t count, int shift,
                      const alpha_scaling& scaling) = nullptr;
};

} // namespace phaseblit::detail
