// The two-dimensional polyphase table of a radial filter. Sizes with few common factors have too
// many phases to store, so it holds only what gives the weights.
#pragma once

#include "radial_axis.hpp"
#include "radial_field.hpp"

#include <cstddef>

namespace phaseblit::detail {

struct radial_table {
  radial_axis x;
  radial_axis y;
  radial_field field = {};

  status build(const axis_filter& along, const allocator& memory) {
    status built = field.fit(along, x.scale(), y.scale(), memory);
    built = built ? first_failure(x.place(field.reach(0), memory), y.place(field.reach(1), memory))
                  : built;
    if (!built) {
      return built;
    }
    const std::size_t phases = x.phases() * y.phases();
    if (saturating_product(phases, x.taps() * y.taps()) > 16384) {
      return check_phase(x.phase_near(0.5), y.phase_near(0.5));
    }
    for (std::size_t phase = 0; built && phase < phases; ++phase) {
      built = check_phase(phase % x.phases(), phase / x.phases());
    }
    return built;
  }

  /// It is not normalised.
  [[nodiscard]] double weight(std::size_t phase_x, std::size_t tap_x, std::size_t phase_y,
                              std::size_t tap_y) const {
    return field(x.distance(phase_x, tap_x), y.distance(phase_y, tap_y));
  }

private:
  /// Looks at no more than 64 taps each way, which is plenty to tell a sum from nothing.
  [[nodiscard]] status check_phase(std::size_t phase_x, std::size_t phase_y) const {
    double sum = 0;
    double size = 0;
    for (std::size_t row = 0; row < y.taps(); row += divide_up(y.taps(), 64)) {
      for (std::size_t tap = 0; tap < x.taps(); tap += divide_up(x.taps(), 64)) {
        const double value = weight(phase_x, tap, phase_y, row);
        sum += value;
        size += abs(value);
      }
    }
    return abs(sum) > 1e-3 * size ? status{} : phase_without_weight;
  }
};

} // namespace phaseblit::detail
