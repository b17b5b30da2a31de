// A short separable kernel at its own size: each tap's weight as a polynomial in the phase, after
// Farrow (1988). One evaluation then gives all the weights along an axis.
#pragma once

#include "polynomial_curve.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

/// It has no terms if the kernel does not fit.
struct phase_polynomials {
  static constexpr std::size_t taps = 4;
  static constexpr std::size_t most_terms = 16;

  /// A sample's first tap is the last pixel whose centre is at least this far before it, and its
  /// phase is twice what is left over, less 1.
  double lead = 0;
  std::size_t count = 0;
  /// From the highest power down. The weights sum to 1.
  std::array<std::array<float, taps>, most_terms> terms{};
};

class phase_fitter {
public:
  explicit phase_fitter(const any_kernel& k) : k_(&k), lead_(k.radius() - 1) {}

  [[nodiscard]] PHASEBLIT_COLD phase_polynomials fit() const {
    if (2 * k_->radius() > taps) {
      return {};
    }
    std::array<curve_fitter::series, taps> each;
    std::size_t count = 1;
    for (std::size_t tap = 0; tap < taps; ++tap) {
      each[tap] = chebyshev_series<curve_fitter::nodes>([&](double t) { return weight(t, tap); });
      count = (std::max)(count, curve_fitter::terms_needed(each[tap]));
    }
    if (count > phase_polynomials::most_terms) {
      return {};
    }
    phase_polynomials made{lead_, count};
    for (std::size_t tap = 0; tap < taps; ++tap) {
      const curve_fitter::series powers = curve_fitter::as_powers(each[tap], count);
      for (std::size_t term = 0; term < count; ++term) {
        const double value = powers[count - 1 - term];
        made.terms[term][tap] = abs(value) < 1e-12 ? 0 : static_cast<float>(value);
      }
    }
    return is_close(made) ? made : phase_polynomials{};
  }

private:
  static constexpr std::size_t taps = phase_polynomials::taps;

  [[nodiscard]] double weight(double phase, std::size_t tap) const {
    const auto value = [&](std::size_t of) {
      return (*k_)(lead_ + (phase + 1) / 2 - to_double(of));
    };
    return value(tap) / (value(0) + value(1) + value(2) + value(3));
  }

  /// In floats, as the loops will. At phase -1 there must be no weight just before the first tap.
  [[nodiscard]] bool is_close(const phase_polynomials& made) const {
    for (int i = -64; i < 64; ++i) {
      const float phase = static_cast<float>(i) / 64;
      for (std::size_t tap = 0; tap < taps; ++tap) {
        float sum = 0;
        for (std::size_t term = 0; term < made.count; ++term) {
          sum = sum * phase + made.terms[term][tap];
        }
        if (!is_within(static_cast<double>(sum) - weight(static_cast<double>(phase), tap), -1e-6,
                       1e-6)) {
          return false;
        }
      }
    }
    return is_within((*k_)(k_->radius()) / (*k_)(0), -1e-9, 1e-9);
  }

  const any_kernel* k_;
  double lead_;
};

} // namespace phaseblit::detail
