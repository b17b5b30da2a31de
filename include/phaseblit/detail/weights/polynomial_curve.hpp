// A kernel as a few polynomials, which vector code can evaluate at any distance without gathers.
#pragma once

#include "../../kernel/any_kernel.hpp"
#include "../base/arithmetic.hpp"
#include "../kernels/chebyshev.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <utility>

namespace phaseblit::detail {

/// A polynomial in `x * scale + offset`, which runs from -1 to 1 over the piece.
struct curve_piece {
  static constexpr std::size_t most_terms = 24;

  float end = 0;
  float scale = 0;
  float offset = 0;
  /// An even number.
  std::size_t terms = 0;
  /// From the highest power down.
  std::array<float, most_terms> coefficients{};
};

/// It has no pieces if none would fit.
struct polynomial_curve {
  /// Its argument is the squared distance, which saves a root and, for a smooth kernel, half the
  /// terms.
  bool of_square = false;
  std::size_t count = 0;
  /// From the centre out.
  std::array<curve_piece, 16> pieces{};
  /// The value exactly at the radius, and whether the kernel jumps there.
  float rim = 0;
  bool is_cut = false;
  /// Its values are the kernel's times this, which keeps them near 1.
  double scale = 1;
};

class curve_fitter {
public:
  explicit curve_fitter(const any_kernel& k) : k_(&k) {
    for (int i = 0; i < 16; ++i) {
      peak_ = std::fmax(peak_, abs(k(k.radius() * i / 16)));
    }
  }

  /// Over distances from 0 to the radius.
  [[nodiscard]] polynomial_curve fit() const {
    const double radius = k_->radius();
    breakpoint_list own;
    breakpoint_list quarters;
    for (const double x : k_->breakpoints()) {
      own.add(abs(x));
    }
    for (int i = 1; i <= 4; ++i) {
      quarters.add(radius * i / 4);
    }
    breakpoint_list whole;
    whole.add(radius * radius);

    polynomial_curve curve;
    if (radius > 0 && peak_ > 0 &&
        (fit_pieces(curve, whole, true) || fit_pieces(curve, own, false) ||
         fit_pieces(curve, quarters, false))) {
      curve.rim = static_cast<float>((*k_)(radius) / peak_);
      curve.is_cut = abs((*k_)(radius * (1 - 1e-9))) > 1e-6 * peak_;
    } else {
      curve = {};
    }
    curve.scale = peak_ > 0 ? 1 / peak_ : 1;
    return curve;
  }

  static constexpr std::size_t nodes = 32;
  using series = std::array<double, nodes>;

  static std::size_t terms_needed(const series& chebyshev) {
    std::size_t terms = nodes;
    for (double dropped = 0; terms > 1 && (dropped += abs(chebyshev[terms - 1])) < 2e-7;) {
      --terms;
    }
    return terms;
  }

  /// From the lowest power up.
  static series as_powers(const series& chebyshev, std::size_t terms) {
    series powers{};
    series current{1};
    series before{0, 1};
    for (std::size_t term = 0; term < terms; ++term) {
      series next{};
      for (std::size_t i = 0; i < nodes; ++i) {
        powers[i] += chebyshev[term] * current[i];
        next[i] = (i > 0 ? 2 * current[i - 1] : 0) - before[i];
      }
      before = std::exchange(current, next);
    }
    return powers;
  }

private:
  bool fit_pieces(polynomial_curve& curve, const breakpoint_list& ends, bool of_square) const {
    curve = {.of_square = of_square};
    double start = 0;
    for (const double end : ends) {
      if (end > start && (curve.count == curve.pieces.size() ||
                          !fit_piece(curve.pieces[curve.count++], start, end, of_square))) {
        return false;
      }
      start = end;
    }
    return true;
  }

  bool fit_piece(curve_piece& piece, double start, double end, bool of_square) const {
    const auto value_at = [&](double t) {
      const double x = start + (end - start) * (t + 1) / 2;
      return (*k_)(of_square ? std::sqrt(x) : x) / peak_;
    };
    const series chebyshev = chebyshev_series<nodes>(value_at);
    const std::size_t terms = round_up(terms_needed(chebyshev), 2);
    if (terms > curve_piece::most_terms) {
      return false;
    }
    piece = {static_cast<float>(end), static_cast<float>(2 / (end - start)),
             static_cast<float>((start + end) / (start - end)), terms};
    const series powers = as_powers(chebyshev, terms);
    for (std::size_t i = 0; i < terms; ++i) {
      piece.coefficients[i] = static_cast<float>(powers[terms - 1 - i]);
    }
    // In floats, as the loops will: the coefficients of a wide kernel cancel too much.
    for (int i = -96; i <= 96; ++i) {
      const float t = static_cast<float>(i) / 96.001F;
      std::array<float, 2> odd_and_even{};
      for (std::size_t term = 0; term < terms; ++term) {
        odd_and_even[term % 2] = odd_and_even[term % 2] * (t * t) + piece.coefficients[term];
      }
      const float sum = odd_and_even[0] * t + odd_and_even[1];
      if (!is_within(static_cast<double>(sum) - value_at(static_cast<double>(t)), -1e-6, 1e-6)) {
        return false;
      }
    }
    return true;
  }

  const any_kernel* k_;
  double peak_ = 0;
};

} // namespace phaseblit::detail
