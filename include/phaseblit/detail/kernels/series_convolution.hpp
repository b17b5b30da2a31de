// The convolution of two kernels, each sampled once into a piecewise series.
//
// By quadrature alone, each value of a convolution takes thousands of values of its parts. If a
// part is a convolution too, that is millions.
#pragma once

#include "../base/shared.hpp"
#include "convolution.hpp"
#include "piecewise_series.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

namespace phaseblit::detail {

/// The work of planning grows with the square of this. A lobe takes one or two pieces.
inline constexpr std::size_t most_convolved_pieces = 640;

struct series_pair {
  piecewise_series first;
  piecewise_series second;

  template <kernel A, kernel B>
  status fit(const convolution<A, B>& both, const allocator& memory) {
    PHASEBLIT_TRY(first.fit(both.first, breakpoints_of(both.first), most_convolved_pieces, memory));
    const std::size_t left = most_convolved_pieces - first.pieces().size();
    PHASEBLIT_TRY(second.fit(both.second, breakpoints_of(both.second), left, memory));
    return fail_unless(second.pieces().size() < left, status_code::limit_exceeded,
                       "the kernels of a convolution or composite have too many lobes "
                       "between them: the limit is 300 to 600");
  }

  [[nodiscard]] bool is_whole() const {
    return !first.has_gaps() && !second.has_gaps() && !first.pieces().empty() &&
           !second.pieces().empty();
  }

  /// The integral of first(t) second(x - t), or of first'(t) second(x - t).
  [[nodiscard]] double convolved(double x, bool slope) const {
    const std::span<const series_piece> rising = first.pieces();
    const std::span<const series_piece> falling = second.pieces();
    double sum = 0;
    // Walks through both lists of pieces in order of t.
    for (std::size_t i = 0, j = falling.size(); i < rising.size() && j > 0;) {
      const series_piece& a = rising[i];
      const series_piece& b = falling[j - 1];
      const double from = (std::max)(a.from, x - b.to);
      const double to = (std::min)(a.to, x - b.from);
      if (from < to) {
        sum += integrate_product(slope ? a.derivative() : a, b, x, from, to);
      }
      if (a.to < x - b.from) {
        ++i;
      } else {
        --j;
      }
    }
    return sum;
  }

private:
  /// By the Gauss-Legendre rule on each half of the interval.
  static double integrate_product(const series_piece& a, const series_piece& b, double x,
                                  double from, double to) {
    constexpr std::size_t count = 4 * gauss_nodes.size();
    const double quarter = (to - from) / 4;
    std::array<double, count> of_a;
    std::array<double, count> of_b;
    for (std::size_t i = 0; i < count; ++i) {
      const double centre = i % 4 < 2 ? from + quarter : to - quarter;
      of_a[i] = centre + (i % 2 == 0 ? -quarter : quarter) * gauss_nodes[i / 4].at;
      of_b[i] = x - of_a[i];
    }
    a.evaluate(of_a);
    b.evaluate(of_b);
    double sum = 0;
    for (std::size_t i = 0; i < count; ++i) {
      sum += gauss_nodes[i / 4].weight * of_a[i] * of_b[i];
    }
    return sum * quarter;
  }
};

/// The same kernel as its base, and far quicker.
template <kernel Convolution>
struct series_convolution : Convolution {
  /// A `series_pair` that is whole.
  shared series;
  /// Those of the first kernel, as impulses of its derivative.
  impulse_list jumps;

  double operator()(double x) const { return pair().convolved(x, false) + this->from_impulses(x); }

  [[nodiscard]] double slope(double x) const {
    if (!impulses_of(this->first).empty() || !impulses_of(this->second).empty()) {
      return Convolution::slope(x);
    }
    double sum = pair().convolved(x, true);
    for (const impulse& jump : jumps) {
      sum += jump.area * value_of(this->second, x - jump.at);
    }
    return sum;
  }

private:
  [[nodiscard]] const series_pair& pair() const { return *series.get<series_pair>(); }
};

} // namespace phaseblit::detail
