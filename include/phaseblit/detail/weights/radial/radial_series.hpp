// The convolution of a circular kernel with an elliptical one, as a Fourier series.
//
// Its coefficients are the products of the two kernels' spectra. For smooth kernels they die away
// quickly, however many lobes there are.
#pragma once

#include "../../base/buffer.hpp"
#include "../../kernels/quadrature.hpp"
#include "../sampled_functions.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <utility>

namespace phaseblit::detail {

/// The kernel's lobes from the centre to the radius.
template <kernel K>
int count_lobes(const K& k) {
  int lobes = 1;
  bool is_negative = k(0.0) < 0;
  for (int i = 1; i < 1024; ++i) {
    const double value = k(k.radius() * i / 1024);
    if (abs(value) > 1e-7 * abs(k(0.0)) && (value < 0) != is_negative) {
      is_negative = !is_negative;
      ++lobes;
    }
  }
  return lobes;
}

/// Calls `use(i, cos(i * angle))` for each i below `count`.
template <std::invocable<std::size_t, double> Use>
void for_each_cosine(double angle, std::size_t count, const Use& use) {
  const double twice = 2 * std::cos(angle);
  double before = twice / 2;
  double current = 1;
  for (std::size_t i = 0; i < count; ++i) {
    use(i, current);
    before = std::exchange(current, twice * current - before);
  }
}

/// A radial kernel's Hankel transform. By the projection-slice theorem (Bracewell, 1956), it is the
/// Fourier transform of the kernel's integrals along parallel chords.
class radial_spectrum {
public:
  /// Frequencies are in cycles for each unit of the kernel's distance.
  template <kernel K>
  status fit(const K& k, double highest_frequency, const allocator& memory) {
    const double radius = k.radius();
    steps_ = steps_in_a_cycle * radius;
    const auto count = static_cast<std::size_t>(highest_frequency * steps_) + 4;
    PHASEBLIT_TRY(values_.allocate(count, memory));
    std::fill(values_.begin(), values_.end(), 0.0);
    const int lobes = count_lobes(k);
    const int panels = 16 + 2 * lobes;
    // Chords at equal angles crowd toward the rim, where their length changes quickest.
    const int chords = 128 + 4 * lobes + static_cast<int>(2 * highest_frequency * radius);
    for (int chord = 0; chord < chords; ++chord) {
      const double angle = pi / 2 * (chord + 0.5) / chords;
      const double x = radius * std::sin(angle);
      const double step = radius * std::cos(angle) / panels;
      double sum = 0;
      for (int panel = 0; panel < panels; ++panel) {
        sum += gauss_rule([&](double y) { return k(std::sqrt(x * x + y * y)); }, panel * step,
                          (panel + 1) * step);
      }
      for_each_cosine(2 * pi * x / steps_, count, [&](std::size_t i, double cosine) {
        values_[i] += sum * std::cos(angle) * cosine;
      });
    }
    return {};
  }

  /// Up to a constant factor.
  double operator()(double frequency) const {
    const double place = frequency * steps_;
    const std::size_t first = (std::max)(static_cast<std::size_t>(place), std::size_t{1}) - 1;
    return cubic_through(&values_[first], place - to_double(first));
  }

private:
  static constexpr double steps_in_a_cycle = 64;

  /// Samples for each unit of frequency.
  double steps_ = 0;
  buffer<double> values_;
};

/// Its period is the box round the convolution, and it has only cosines.
class radial_series {
public:
  /// `ellipse` is stretched by `scale`. With `planar`, values will be wanted all over the plane, so
  /// fewer terms can be afforded.
  template <kernel K>
  PHASEBLIT_COLD status fit(const K& circle, const K& ellipse, std::array<double, 2> scale,
                            bool planar, const allocator& memory) {
    const std::array reach{circle.radius() + ellipse.radius() * scale[0],
                           circle.radius() + ellipse.radius() * scale[1]};
    const auto lobes = to_size(count_lobes(circle)) + to_size(count_lobes(ellipse));
    const std::size_t most = (std::min<std::size_t>)(128 + 16 * lobes, planar ? 256 : 1024);
    for (terms_ = 32; terms_ <= most; terms_ *= 2) {
      const auto frequency = [&](std::size_t term, std::size_t axis, bool stretched) {
        return to_double(term) / (2 * reach[axis]) * (stretched ? scale[axis] : 1);
      };
      const auto distance = [&](std::size_t i, std::size_t j, bool stretched) {
        return std::hypot(frequency(i, 0, stretched), frequency(j, 1, stretched));
      };
      radial_spectrum of_circle;
      radial_spectrum of_ellipse;
      PHASEBLIT_TRY(of_circle.fit(circle, distance(terms_, terms_, false), memory));
      PHASEBLIT_TRY(of_ellipse.fit(ellipse, distance(terms_, terms_, true), memory));
      PHASEBLIT_TRY(coefficients_.allocate(terms_ * terms_, memory));
      PHASEBLIT_TRY(row_.allocate(terms_, memory));
      for (std::size_t j = 0; j < terms_; ++j) {
        for (std::size_t i = 0; i < terms_; ++i) {
          coefficients_[j * terms_ + i] = (i == 0 ? 1 : 2) * (j == 0 ? 1 : 2) *
                                          of_circle(distance(i, j, false)) *
                                          of_ellipse(distance(i, j, true));
        }
      }
      if (is_tail_negligible(4 * reach[0] * reach[1])) {
        const double size = total_of({coefficients_.data(), coefficients_.size()}).size;
        std::for_each(coefficients_.begin(), coefficients_.end(), [&](double& c) { c /= size; });
        return {};
      }
    }
    terms_ = 0;
    return {};
  }

  [[nodiscard]] bool has_converged() const { return terms_ != 0; }

  /// `u` and `v` are shares of the reach. It is quickest if `v` is that of the last call.
  double at(double u, double v) {
    if (v < row_v_ || v > row_v_) {
      row_v_ = v;
      std::fill(row_.begin(), row_.end(), 0.0);
      for_each_cosine(pi * v, terms_, [&](std::size_t j, double cosine) {
        for (std::size_t first = 0; first < terms_; first += 4) {
          std::array<double, 4> sums; // Compilers make vectors of a fixed count.
          for (std::size_t i = 0; i < sums.size(); ++i) {
            sums[i] = row_[first + i] + coefficients_[j * terms_ + first + i] * cosine;
          }
          std::copy(sums.begin(), sums.end(), &row_[first]);
        }
      });
    }
    double sum = 0;
    for_each_cosine(pi * u, terms_, [&](std::size_t i, double cosine) { sum += row_[i] * cosine; });
    return sum;
  }

private:
  /// The highest octave is larger than all that lies beyond it. The sum of its magnitudes bounds
  /// the error of one weight, and its root mean square the mean error of them all.
  [[nodiscard]] bool is_tail_negligible(double taps) const {
    double magnitudes = 0;
    double squares = 0;
    for (std::size_t at = 0; at < coefficients_.size(); ++at) {
      if ((std::max)(at / terms_, at % terms_) >= terms_ / 2) {
        magnitudes += abs(coefficients_[at]);
        squares += coefficients_[at] * coefficients_[at] / 4;
      }
    }
    const double mean_weight = abs(coefficients_[0]);
    return std::sqrt(squares) < 5e-5 * mean_weight &&
           magnitudes < 2e-5 * (std::max)(taps, 1.0) * mean_weight;
  }

  /// Along each axis.
  std::size_t terms_ = 0;
  buffer<double> coefficients_;
  /// The coefficients along x, summed over those along y at `row_v_`.
  buffer<double> row_;
  double row_v_ = -1;
};

} // namespace phaseblit::detail
