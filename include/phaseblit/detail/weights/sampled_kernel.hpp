// A kernel or its derivative, as a table samples it.
#pragma once

#include "../../kernel/any_kernel.hpp"
#include "../kernels/piecewise_series.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

class sampled_kernel {
public:
  sampled_kernel(const any_kernel* k, bool slopes) : kernel_(k), slopes_(slopes) {}

  /// A convolution costs an integral at each point, and a table may need 100,000 points. Between
  /// breakpoints it is smooth, so a few hundred determine a series that stands in for it.
  status prepare_for(std::size_t samples, const allocator& memory) {
    if (!kernel_->traits().costly || samples <= 400) {
      return {};
    }
    // More pieces than this would cost more than the samples themselves.
    return series_.fit([this](double x) { return exact(x); }, kernel_->breakpoints(),
                       samples / series_piece::most_terms, memory);
  }

  [[nodiscard]] double radius() const { return kernel_->radius(); }

  double operator()(double x) const {
    const series_piece* found = series_.piece_at(x);
    // The kernel may jump at a piece's end.
    if (found == series_.pieces().data() + series_.pieces().size() || !(found->from < x)) {
      return exact(x);
    }
    std::array value{x};
    found->evaluate(value);
    return value[0];
  }

private:
  [[nodiscard]] double exact(double x) const { return slopes_ ? kernel_->slope(x) : (*kernel_)(x); }

  const any_kernel* kernel_;
  bool slopes_;
  piecewise_series series_;
};

} // namespace phaseblit::detail
