// The comb that undoes another, found by dividing spectra.
#pragma once

#include "combed_kernel.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

namespace phaseblit::detail {

/// The true inverse never ends. The teeth that are dropped sum to less than this share of the
/// total.
inline constexpr double comb_tolerance = 1e-7;

/// The widest kernel whose samples are inverted.
inline constexpr double widest_inverted_kernel = 32;

class comb_inverter {
public:
  comb_inverter() {
    for (std::size_t i = 0; i < cosines_.size(); ++i) {
      cosines_[i] = std::cos(2 * pi * static_cast<double>(i) / period);
    }
  }

  /// It is empty if the response of `given` comes so near to zero that its inverse dies away
  /// slowly, or not at all.
  PHASEBLIT_COLD std::optional<comb> invert(const comb& given) {
    if (!invert_spectrum(given)) {
      return std::nullopt;
    }
    double dropped = 0;
    int reach = period / 2;
    for (; reach > 0; --reach) {
      dropped += abs(tooth_at(reach)) + abs(tooth_at(-reach));
      if (!(dropped < comb_tolerance * abs(spectrum_[0].real))) {
        break;
      }
    }
    if (reach >= comb::most_reach) {
      return std::nullopt;
    }
    comb made{.reach = reach};
    for (int at = -reach; at <= reach; ++at) {
      made[at] = tooth_at(at);
    }
    return made;
  }

private:
  /// The inverse comes out with this period, so it must die away well within half of it.
  static constexpr int period = 256;

  struct complex {
    double real = 0;
    double imaginary = 0;
  };

  [[nodiscard]] complex turn(int steps) const {
    const auto index = static_cast<std::size_t>(steps);
    return {cosines_[index % period], cosines_[(index - period / 4) % period]};
  }

  bool invert_spectrum(const comb& given) {
    for (int f = 0; f <= period / 2; ++f) {
      complex sum;
      for (int at = -given.reach; at <= given.reach; ++at) {
        sum.real += given[at] * turn(f * at).real;
        sum.imaginary += given[at] * turn(f * at).imaginary;
      }
      const double power = sum.real * sum.real + sum.imaginary * sum.imaginary;
      if (!is_within(power, 1e-200, 1e200)) {
        return false;
      }
      spectrum_[static_cast<std::size_t>(f)] = {sum.real / power, -sum.imaginary / power};
    }
    return true;
  }

  /// Each frequency but the two at the ends stands for its negative too.
  [[nodiscard]] double tooth_at(int at) const {
    double sum = 0;
    for (int f = 0; f <= period / 2; ++f) {
      const complex value = spectrum_[static_cast<std::size_t>(f)];
      const complex wave = turn(f * at);
      sum += (f % (period / 2) == 0 ? 1 : 2) *
             (value.real * wave.real + value.imaginary * wave.imaginary);
    }
    return sum / period;
  }

  std::array<double, period> cosines_{};
  std::array<complex, period / 2 + 1> spectrum_{};
};

/// k(-x).
struct reflected_kernel {
  any_kernel inner;

  [[nodiscard]] double radius() const { return inner.radius(); }
  double operator()(double x) const { return inner(-x); }
  [[nodiscard]] double slope(double x) const { return -inner.slope(-x); }
  [[nodiscard]] breakpoint_list breakpoints() const {
    breakpoint_list points;
    for (const double x : inner.breakpoints()) {
      points.add(-x);
    }
    return points;
  }
  [[nodiscard]] kernel_traits traits() const { return inner.traits(); }
};

/// It looks at whole and half distances, where a kernel may jump, and at others.
inline bool is_even(const any_kernel& k) {
  const double tolerance = 1e-9 * abs(k(0));
  for (int i = 1; i <= 74 * k.radius(); i += i % 37 == 0 || i % 37 > 28 ? 1 : 7) {
    if (!(abs(k(i / 74.0) - k(-i / 74.0)) <= tolerance)) {
      return false;
    }
  }
  return true;
}

/// Gives `made` the comb that undoes the samples of `sampled` at whole distances.
template <kernel K>
void set_inverse_comb(combed_kernel& made, const K& sampled) {
  PHASEBLIT_ASSERT(sampled.radius() <= comb::most_reach);
  comb samples{.reach = static_cast<int>(sampled.radius())};
  for (int at = -samples.reach; at <= samples.reach; ++at) {
    samples[at] = sampled(at);
  }
  const std::optional<comb> inverse = comb_inverter{}.invert(samples);
  made.refuse_unless(inverse.has_value(),
                     "the kernel's samples have no stable inverse: their response "
                     "is zero, or nearly so, at some frequency");
  made.comb = inverse.value_or(made.comb);
}

} // namespace phaseblit::detail
