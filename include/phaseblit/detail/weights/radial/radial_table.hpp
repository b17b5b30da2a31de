// The two-dimensional polyphase table of a radial filter. Sizes with few common factors have too
// many phases to store, so it holds only what gives the weights.
#pragma once

#include "radial_axis.hpp"
#include "radial_field.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

struct radial_table {
  radial_axis x;
  radial_axis y;
  radial_field field = {};

  status build(const axis_filter& along, const allocator& memory) {
    PHASEBLIT_TRY(field.fit(along, x.scale(), y.scale(), memory));
    PHASEBLIT_TRY(x.place(field.reach(0), memory));
    PHASEBLIT_TRY(y.place(field.reach(1), memory));
    const std::size_t phases = saturating_product(x.phases(), y.phases());
    if (saturating_product(phases, saturating_product(x.taps(), y.taps())) > 16384) {
      return check_phase(x.phase_near(0.5), y.phase_near(0.5));
    }
    for (std::size_t phase = 0; phase < phases; ++phase) {
      PHASEBLIT_TRY(check_phase(phase % x.phases(), phase / x.phases()));
    }
    return {};
  }

  /// The rim of a kernel weighs almost nothing. Where an even number of taps just reaches it, one
  /// fewer saves integers a whole pair. Takes the error of that out of `tolerance`.
  status trim(double& tolerance, const allocator& memory) {
    const double allowed = tolerance / 5;

    for (radial_axis* axis : {&x, &y}) {
      const double reach = to_double(axis->taps() - 1) / 2 - 1e-9;
      const bool is_worth_it = axis->taps() % 2 == 0 && x.taps() <= 32 && y.taps() <= 32;
      const double lost = is_worth_it ? share_beyond(*axis, reach) : 1;
      if (lost < allowed) {
        tolerance -= lost;
        PHASEBLIT_TRY(axis->place(reach, memory));
      }
    }
    return {};
  }

  /// It is not normalised.
  [[nodiscard]] double weight(std::size_t phase_x, std::size_t tap_x, std::size_t phase_y,
                              std::size_t tap_y) const {
    return field(x.distance(phase_x, tap_x), y.distance(phase_y, tap_y));
  }

private:
  /// The most of an output's weight that one line of taps has, at `reach` or further along `axis`.
  [[nodiscard]] double share_beyond(const radial_axis& axis, double reach) const {
    const radial_axis& other = &axis == &x ? y : x;
    const auto line = [&](double distance, double shift, bool magnitudes) {
      double sum = 0;
      for (auto i = -to_position(other.taps()); i <= to_position(other.taps()); ++i) {
        const double along = to_double(i) + shift;
        const double value = &axis == &x ? field(distance, along) : field(along, distance);
        sum += magnitudes ? abs(value) : value;
      }
      return sum;
    };
    double total = 0;
    double most = 0;
    for (std::size_t tap = 0; tap < axis.taps(); ++tap) {
      total += line(axis.distance(0, tap), 0, false);
    }
    for (int step = 0; step < 8; ++step) {
      const double distance = reach + (axis.reach() - reach) * step / 8;
      most = (std::max)({most, line(distance, 0, true), line(distance, 0.5, true)});
    }
    // A renormalised corner keeps about a quarter of the total.
    return (x.is_renormalised() || y.is_renormalised() ? 4 : 1.25) * most / abs(total);
  }

  /// Looks at no more than 64 taps each way, which is plenty to tell a sum from nothing.
  [[nodiscard]] status check_phase(std::size_t phase_x, std::size_t phase_y) const {
    weight_total total;
    for (std::size_t row = 0; row < y.taps(); row += divide_up(y.taps(), 64)) {
      for (std::size_t tap = 0; tap < x.taps(); tap += divide_up(x.taps(), 64)) {
        total.add(weight(phase_x, tap, phase_y, row));
      }
    }
    return total.check_usable();
  }
};

} // namespace phaseblit::detail
