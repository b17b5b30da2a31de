// Chooses how many separable terms stand for a radial table, and whether integers can hold them.
#pragma once

#include "../axis_weights.hpp"
#include "radial_probe.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace phaseblit::detail {

struct term_budget {
  /// The error allowed, as a share of the input's range.
  double tolerance = 0;
  /// With more terms than these, the direct table is cheaper.
  std::size_t most_floats = 0;
  std::size_t most_integers = 0;
  /// The order of the passes, which decides how integers are scaled.
  bool goes_across_first = false;
};

/// Each axis holds all the rows of its first term, then all those of the next. They are not
/// normalised.
class radial_terms {
public:
  /// Leaves `count` 0 if no sum is within the budget.
  PHASEBLIT_COLD status choose(const radial_table& table, const term_budget& budget,
                               const allocator& memory) {
    radial_factors factors;
    radial_probe probe;
    PHASEBLIT_TRY(factors.start(table, memory));
    PHASEBLIT_TRY(probe.start(table, memory));
    std::size_t most =
        (std::min)((std::max)(budget.most_floats, budget.most_integers), most_radial_terms);
    std::size_t as_floats = 0;
    while (factors.terms() < most) {
      factors.add_term();
      if (probe.measure(factors).error > budget.tolerance) {
        continue;
      }
      if (as_floats == 0) {
        as_floats = factors.terms();
        // Rounding to integers may need one more term. If that fails too, more will not help.
        most = (std::min)({most, as_floats + 1, budget.most_integers});
      }
      if (factors.terms() <= budget.most_integers) {
        PHASEBLIT_TRY(sample(table, factors, factors.terms(), memory));
        if (round_within(factors, probe, budget)) {
          return {};
        }
      }
    }
    count = 0;
    return as_floats != 0 && as_floats <= budget.most_floats
               ? sample(table, factors, as_floats, memory)
               : status{};
  }

  std::size_t count = 0;
  axis_weights across;
  axis_weights down;
  /// Set if the weights are integers. The first pass's sums of bytes, shifted so far, fit 16 bits.
  std::optional<int> shift;

private:
  status sample(const radial_table& table, const radial_factors& factors, std::size_t terms,
                const allocator& memory) {
    count = terms;
    PHASEBLIT_TRY(sample_axis(table.x, factors.x, across, memory));
    return sample_axis(table.y, factors.y, down, memory);
  }

  /// Outputs share their phase's row, but one that is renormalised needs its own.
  status sample_axis(const radial_axis& axis, const axis_factors& factors, axis_weights& weights,
                     const allocator& memory) const {
    const auto needs_own_row = [&](std::size_t o) {
      return axis.weighted(o).size() != axis.taps();
    };
    std::size_t row_count = axis.phases();
    for (std::size_t o = 0; o < axis.outputs(); ++o) {
      row_count += needs_own_row(o) ? 1U : 0U;
    }
    buffer<tap_row> rows;
    weights.taps = axis.taps();
    weights.phases = axis.phases();
    PHASEBLIT_TRY(rows.allocate(row_count, memory));
    PHASEBLIT_TRY(weights.allocate(axis.outputs(), count * row_count, memory));
    for (std::size_t o = 0, next_row = axis.phases(); o < axis.outputs(); ++o) {
      const std::size_t phase = o % axis.phases();
      const std::size_t row = needs_own_row(o) ? next_row++ : phase;
      rows[phase] = {phase, {0, axis.taps()}};
      rows[row] = {phase, axis.weighted(o)};
      weights.first[o] = axis.first(o);
      weights.row_of[o] = static_cast<std::uint32_t>(row);
    }
    factors.sample({rows.data(), rows.size()}, count, weights.values.data());
    return {};
  }

  struct term_range {
    double peak = 0;
    /// The greatest sum of a row's magnitudes, and of its weights of one sign.
    double gain = 0;
    double one_sided = 0;
  };

  [[nodiscard]] term_range range_of(const axis_weights& axis, std::size_t term) const {
    term_range range;
    const std::size_t rows = axis.rows() / count;
    for (std::size_t row = term * rows; row < (term + 1) * rows; ++row) {
      const auto [sum, size] = total_of(axis.row(row));
      for (const double weight : axis.row(row)) {
        range.peak = (std::max)(range.peak, abs(weight));
      }
      range.gain = (std::max)(range.gain, size);
      range.one_sided = (std::max)(range.one_sided, (size + abs(sum)) / 2);
    }
    return range;
  }

  /// Outputs are divided by the sum of their weights, so each axis may take whatever scale fills
  /// its integers best. `full` leaves room for what rounding adds.
  bool round_within(const radial_factors& factors, radial_probe& probe, const term_budget& budget) {
    constexpr double full = 0.98 * 0x1p15;
    term_range second;
    term_range first;
    double growth = 0;
    for (std::size_t term = 0; term < count; ++term) {
      const term_range a = range_of(budget.goes_across_first ? down : across, term);
      const term_range b = range_of(budget.goes_across_first ? across : down, term);
      second = {.peak = (std::max)(second.peak, a.peak), .gain = second.gain + a.gain};
      first = {.peak = (std::max)(first.peak, b.peak),
               .one_sided = (std::max)(first.one_sided, b.one_sided)};
      growth += a.gain * b.one_sided;
    }
    const int bits = std::clamp(
        static_cast<int>(std::lround(std::log2(255 * first.one_sided / first.peak))), 1, 16);
    const double unit = std::ldexp(1.0, bits);
    const double first_scale = (std::min)(full / first.peak, full * unit / (255 * first.one_sided));
    const double second_scale =
        (std::min)(full / second.peak, full * 0x1p16 * unit / (255 * growth * first_scale));
    const double scale_x = budget.goes_across_first ? first_scale : second_scale;
    const double scale_y = budget.goes_across_first ? second_scale : first_scale;
    const radial_probe::finding found = probe.measure(factors, scale_x, scale_y);
    const double between_passes =
        0.5 * unit * second.gain * second_scale / (255 * found.least_total);
    if (!(found.least_total > 0 && found.error + between_passes <= budget.tolerance)) {
      return false;
    }
    for (double& weight : across.values) {
      weight = std::round(weight * scale_x);
    }
    for (double& weight : down.values) {
      weight = std::round(weight * scale_y);
    }
    shift = bits;
    return true;
  }
};

} // namespace phaseblit::detail
