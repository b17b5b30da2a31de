// A comb as a sum of exponentials, each of which a recursive filter can run in a few operations
// (Unser, Aldroubi and Eden, 1991). The inverse of three samples has one, and of five, two.
#pragma once

#include "../kernels/combed_kernel.hpp"
#include "weight_checks.hpp"

#include <array>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

/// Tooth i of the comb, scaled to a sum of 1, is the sum of weight * ratio^|i| over its poles.
struct comb_poles {
  struct pole {
    double ratio = 0;
    double weight = 0;
  };

  /// 0 if the comb is not such a sum.
  std::size_t count = 0;
  std::array<pole, 2> each{};

  comb_poles() = default;
  /// By Prony's method: the teeth follow a recurrence whose roots are the ratios.
  PHASEBLIT_COLD explicit comb_poles(const comb& teeth) {
    const double sum = total_of(teeth.row()).sum;
    const std::array c{teeth[0] / sum, teeth[1] / sum, teeth[2] / sum, teeth[3] / sum};
    each[0] = {c[1] / c[0], c[0]};
    if (fits(teeth, sum)) {
      count = 1;
      return;
    }
    const double determinant = c[1] * c[1] - c[0] * c[2];
    const double both = (c[1] * c[2] - c[0] * c[3]) / determinant;
    const double product = (c[2] * c[2] - c[1] * c[3]) / determinant;
    if (!is_within(both * both - 4 * product, 1e-6, 4)) {
      return;
    }
    const double gap = std::sqrt(both * both - 4 * product);
    const double first = (c[1] - c[0] * (both - gap) / 2) / gap;
    each = {{{(both + gap) / 2, first}, {(both - gap) / 2, c[0] - first}}};
    count = fits(teeth, sum) ? 2 : 0;
  }

private:
  [[nodiscard]] bool fits(const comb& teeth, double sum) const {
    for (int at = 0; at <= teeth.reach + 1; ++at) {
      const double made = each[0].weight * std::pow(each[0].ratio, at) +
                          each[1].weight * std::pow(each[1].ratio, at);
      const double tolerance = at <= teeth.reach ? 1e-9 : 1e-6;
      if (!is_within(made - teeth[at] / sum, -tolerance, tolerance)) {
        return false;
      }
    }
    return true;
  }
};

} // namespace phaseblit::detail
