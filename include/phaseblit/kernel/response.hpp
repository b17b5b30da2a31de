// Frequency responses. Frequencies are in cycles a pixel, so Nyquist is 1/2.
#pragma once

#include "../detail/kernels/kernel_members.hpp"
#include "../detail/kernels/quadrature.hpp"
#include "../detail/kernels/special_functions.hpp"

#include <algorithm>
#include <cmath>

namespace phaseblit {

/// The Fourier transform of an even kernel, scaled to 1 at frequency 0. For an odd kernel, such as
/// a derivative, it is the imaginary part, unscaled. An endless kernel is cut at radius 4096.
template <kernel K>
double frequency_response(const K& k, double frequency) {
  const double omega = 2 * detail::pi * frequency;
  const double from = -(std::min<double>)(k.radius(), max_kernel_radius);
  const auto even_part = [&](double rate) {
    return detail::project(
        k, [rate](double x) { return std::cos(rate * x); }, from);
  };
  const double area = even_part(0);
  if (detail::abs(area) < 1e-7) {
    return -detail::project(
        k, [omega](double x) { return std::sin(omega * x); }, from);
  }
  return even_part(omega) / area;
}

/// The response of `radial(k)`, the same in every direction: its Hankel transform, scaled to 1 at
/// frequency 0.
template <kernel K>
double radial_frequency_response(const K& k, double frequency) {
  if (!(k.radius() > 0)) {
    return 1;
  }
  const auto hankel = [&](double omega) {
    return detail::project(
        k, [omega](double r) { return r * detail::bessel_j0(omega * r); }, 0);
  };
  return hankel(2 * detail::pi * frequency) / hankel(0);
}

} // namespace phaseblit
