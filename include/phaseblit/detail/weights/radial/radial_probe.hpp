// Measures how far a sum of separable terms is from its radial table, on the worst input.
#pragma once

#include "radial_factors.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

namespace phaseblit::detail {

/// The outputs that are measured along one axis: every phase, or phases spread evenly between two
/// source pixels; and the end ones, if they are renormalised.
class axis_probe {
public:
  status choose(const radial_axis& axis, const allocator& memory) {
    taps = axis.taps();
    stride = divide_up(taps, 160);
    const std::size_t most = std::clamp<std::size_t>(96 / taps, 2, 9);
    const bool all_phases = axis.phases() <= most;
    for (std::size_t i = 0; i < (std::min)(most, axis.phases()); ++i) {
      const double gap = 0.5 * to_double(i) / to_double(most - 1);
      rows_.add({all_phases ? i : axis.phase_near(gap), {0, taps}});
    }
    is_whole = all_phases && stride == 1;
    for (const std::size_t output : {std::size_t{0}, axis.outputs() - 1}) {
      if (axis.weighted(output).size() != taps) {
        rows_.add({output % axis.phases(), axis.weighted(output)});
        is_whole = false;
      }
    }
    return weights_.allocate(most_radial_terms * rows().size() * taps, memory);
  }

  /// Unless `scale` is 0, weights are multiplied by it and rounded.
  void sample(const axis_factors& factors, std::size_t terms, double scale) {
    factors.sample(rows(), terms, weights_.data());
    for (std::size_t i = 0; scale > 0 && i < terms * rows().size() * taps; ++i) {
      weights_[i] = std::round(weights_[i] * scale);
    }
  }

  [[nodiscard]] std::span<const tap_row> rows() const { return {rows_.begin(), rows_.end()}; }
  [[nodiscard]] const double* weights(std::size_t term, std::size_t row) const {
    return weights_.data() + (term * rows().size() + row) * taps;
  }
  [[nodiscard]] std::size_t measured_taps() const { return divide_up(taps, stride); }

  std::size_t taps = 0;
  /// A long row is measured at every so many taps.
  std::size_t stride = 1;
  /// Whether every weight is measured.
  bool is_whole = false;

private:
  short_list<tap_row, 11> rows_;
  buffer<double> weights_;
};

class radial_probe {
public:
  status start(const radial_table& table, const allocator& memory) {
    PHASEBLIT_TRY(x_.choose(table.x, memory));
    PHASEBLIT_TRY(y_.choose(table.y, memory));
    area_ = x_.measured_taps() * y_.measured_taps();
    PHASEBLIT_TRY(exact_.allocate(outputs() * area_, memory));
    PHASEBLIT_TRY(summed_.allocate(area_, memory));
    double* weight = exact_.data();
    for (std::size_t output = 0; output < outputs(); ++output) {
      const tap_row& across = x_.rows()[output % x_.rows().size()];
      const tap_row& down = y_.rows()[output / x_.rows().size()];
      for (std::size_t j = 0; j < y_.taps; j += y_.stride) {
        for (std::size_t i = 0; i < x_.taps; i += x_.stride) {
          *weight++ = across.weighted.holds(i) && down.weighted.holds(j)
                          ? table.weight(across.phase, i, down.phase, j)
                          : 0;
        }
      }
    }
    return {};
  }

  struct finding {
    /// As a share of the input's range.
    double error = 0;
    /// The least sum of an output's weights.
    double least_total = endless;
  };

  /// Both sets of weights are normalised, so their differences sum to zero: the worst input is high
  /// under the positive ones and low under the others. The scales are those of `axis_probe`.
  finding measure(const radial_factors& factors, double scale_x = 0, double scale_y = 0) {
    x_.sample(factors.x, factors.terms(), scale_x);
    y_.sample(factors.y, factors.terms(), scale_y);
    finding found;
    for (std::size_t output = 0; output < outputs(); ++output) {
      sum_terms(output, factors.terms());
      const double* exact = exact_.data() + output * area_;
      double exact_total = 0;
      double total = 0;
      for (std::size_t i = 0; i < area_; ++i) {
        exact_total += exact[i];
        total += summed_[i];
      }
      double difference = 0;
      for (std::size_t i = 0; i < area_; ++i) {
        difference += abs(summed_[i] * exact_total - exact[i] * total);
      }
      const double both = exact_total * total;
      found.error = (std::max)(found.error, both > 0 ? difference / (2 * both) : 1);
      found.least_total = (std::min)(found.least_total, total * to_double(x_.stride * y_.stride));
    }
    found.error *= x_.is_whole && y_.is_whole ? 1 : unmeasured_margin;
    return found;
  }

private:
  /// The error changes slowly from phase to phase, so a few phases stand for all.
  static constexpr double unmeasured_margin = 1.25;

  [[nodiscard]] std::size_t outputs() const { return x_.rows().size() * y_.rows().size(); }

  void sum_terms(std::size_t output, std::size_t terms) {
    std::fill(summed_.begin(), summed_.end(), 0.0);
    for (std::size_t term = 0; term < terms; ++term) {
      const double* across = x_.weights(term, output % x_.rows().size());
      const double* down = y_.weights(term, output / x_.rows().size());
      double* sum = summed_.data();
      for (std::size_t j = 0; j < y_.taps; j += y_.stride) {
        for (std::size_t i = 0; i < x_.taps; i += x_.stride) {
          *sum++ += across[i] * down[j];
        }
      }
    }
  }

  axis_probe x_;
  axis_probe y_;
  std::size_t area_ = 0;
  buffer<double> exact_;
  buffer<double> summed_;
};

} // namespace phaseblit::detail
