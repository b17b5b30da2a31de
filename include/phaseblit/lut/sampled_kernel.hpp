// A kernel or its derivative, as a table samples it.
#pragma once

#include "../core/numbers.hpp"
#include "../kernel/any_kernel.hpp"
#include "chebyshev.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

class sampled_kernel {
public:
  sampled_kernel(const any_kernel* k, bool slopes) : kernel_(k), slopes_(slopes) {}

  /// A convolution costs a quadrature at each point, and a table may need 100,000 points. Between
  /// breakpoints it is smooth, so a few hundred determine a Chebyshev series that stands in for it.
  void prepare_for(std::size_t samples) {
    if (!kernel_->traits().costly || samples <= 400) {
      return;
    }
    const breakpoint_list points = kernel_->breakpoints();
    const double peak = (std::max)(abs(exact(0)), abs(exact(radius() / 4)));
    for (const double* from = points.begin(); from + 1 < points.end(); ++from) {
      fit(from[0], from[1], 1e-11 * peak, 0);
    }
  }

  [[nodiscard]] double radius() const { return kernel_->radius(); }

  double operator()(double x) const {
    const piece* found = std::partition_point(pieces_.begin(), pieces_.end(),
                                              [x](const piece& p) { return p.to <= x; });
    if (found == pieces_.end() || !(found->from < x)) {
      return exact(x);
    }
    // Clenshaw's recurrence.
    const double u = (2 * x - found->from - found->to) / (found->to - found->from);
    double next = 0;
    double after = 0;
    for (std::size_t k = found->terms - 1; k > 0; --k) {
      after = std::exchange(next, 2 * u * next + (found->series[k] - after));
    }
    return u * next - after + found->series[0];
  }

private:
  static constexpr std::size_t nodes = 16;

  struct piece {
    double from;
    double to;
    std::size_t terms;
    std::array<double, nodes> series;
  };

  PHASEBLIT_COLD void fit(double from, double to, double tolerance, int depth) {
    piece made{from, to, nodes, chebyshev_series<nodes>([&](double u) {
                 return exact((from + to + u * (to - from)) / 2);
               })};
    while (made.terms > 1 && abs(made.series[made.terms - 1]) <= tolerance) {
      --made.terms;
    }
    if (made.terms <= nodes - 2) {
      pieces_.add(made);
    } else if (depth < 4) {
      fit(from, (from + to) / 2, tolerance, depth + 1);
      fit((from + to) / 2, to, tolerance, depth + 1);
    }
  }

  [[nodiscard]] double exact(double x) const { return slopes_ ? kernel_->slope(x) : (*kernel_)(x); }

  const any_kernel* kernel_;
  bool slopes_;
  short_list<piece, 64> pieces_;
};

} // namespace phaseblit::detail
