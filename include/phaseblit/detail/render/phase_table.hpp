// A kernel's weights for a row of pixels, by where a sample lies between two of them.
#pragma once

#include "../../kernel/any_kernel.hpp"
#include "../base/assertions.hpp"
#include "../base/buffer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

/// Tap i is at distance phase + i - reach, for a phase from 0 to 1.
class phase_table {
public:
  /// `unit` takes distances to the kernel's own, and its values are multiplied by `scale`. It stays
  /// empty if straight lines between the phases are not close to the kernel.
  status build(const any_kernel& k, double unit, double scale, const allocator& memory) {
    const double reach = k.radius() / unit;
    taps_ = round_up(static_cast<std::size_t>(2 * reach) + 1, group);
    // Past the rim it keeps its last value, so that a cut there does not spoil the interpolation.
    const auto value = [&](double phase, std::size_t tap) {
      const double rim = reach * (1 - 1e-12);
      return scale * k(std::clamp(phase / phases + to_double(tap) - reach, -rim, rim) * unit);
    };
    PHASEBLIT_TRY(weights_.allocate((phases + 1) * taps_, memory));
    double peak = 0;
    double error = 0;
    for (std::size_t phase = 0; phase <= phases; ++phase) {
      for (std::size_t tap = 0; tap < taps_; ++tap) {
        const double here = value(to_double(phase), tap);
        weights_[phase * taps_ + tap] = static_cast<float>(here);
        peak = std::fmax(peak, abs(here));
        if (phase % 2 == 1) {
          const double between =
              (here + static_cast<double>(weights_[(phase - 1) * taps_ + tap])) / 2;
          error = std::fmax(error, abs(between - value(to_double(phase) - 0.5, tap)));
        }
      }
    }
    if (!(error < 2e-5 * peak)) {
      weights_ = {};
    }
    return {};
  }

  [[nodiscard]] bool empty() const { return weights_.empty(); }

  /// `phase` is below 1, and the taps are within the kernel's reach. It may write three more.
  void read(double phase, std::size_t count, float* out) const {
    PHASEBLIT_ASSERT(phase >= 0 && phase <= 1 && count <= taps_);
    const auto row = static_cast<position>(phase * phases);
    const auto share = static_cast<float>(phase * phases - to_double(row));
    const float* below = weights_.data() + to_size(row) * taps_;
    for (std::size_t first = 0; first < count; first += group, below += group) {
      std::array<float, group> blended;
      for (std::size_t i = 0; i < group; ++i) {
        blended[i] = below[i] + share * (below[i + taps_] - below[i]);
      }
      std::memcpy(out + first, blended.data(), sizeof blended);
    }
  }

private:
  static constexpr std::size_t phases = 384;
  /// Compilers make one vector of so many.
  static constexpr std::size_t group = 4;

  std::size_t taps_ = 0;
  buffer<float> weights_;
};

} // namespace phaseblit::detail
