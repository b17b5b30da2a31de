// Adaptive Gauss-Legendre quadrature.
#pragma once

#include "kernel_members.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <type_traits>

namespace phaseblit::detail {

template <class F>
concept integrand = std::is_invocable_r_v<double, const F&, double>;

struct gauss_node {
  double at;
  double weight;
};

/// The positive half of the eight-point rule on [-1, 1].
inline constexpr std::array<gauss_node, 4> gauss_nodes{{{0.1834346424956498, 0.3626837833783620},
                                                        {0.5255324099163290, 0.3137066458778873},
                                                        {0.7966664774136267, 0.2223810344533745},
                                                        {0.9602898564975363, 0.1012285362903763}}};

/// Exact for polynomials of degree 15.
template <integrand F>
double gauss_rule(const F& f, double from, double to) {
  const double centre = (from + to) / 2;
  const double half = (to - from) / 2;
  double sum = 0;
  for (const gauss_node& node : gauss_nodes) {
    sum += node.weight * (f(centre - half * node.at) + f(centre + half * node.at));
  }
  return sum * half;
}

/// Halves the interval until that changes the estimate `whole` by no more than `tolerance`.
/// `budget` bounds the work on an integrand that is noise.
template <integrand F>
double refine_integral(const F& f, double from, double to, double whole, double tolerance,
                       int& budget) {
  const double middle = (from + to) / 2;
  const double left = gauss_rule(f, from, middle);
  const double right = gauss_rule(f, middle, to);
  if (--budget <= 0 ||
      !(abs(left + right - whole) > tolerance * (std::max)(1.0, abs(left) + abs(right)))) {
    return left + right;
  }
  const double refined_left = refine_integral(f, from, middle, left, tolerance, budget);
  return refined_left + refine_integral(f, middle, to, right, tolerance, budget);
}

/// Sums `piece(low, high)` over [from, to], divided at the `cuts` that lie inside.
template <std::invocable<double, double> Piece>
double sum_pieces(double from, double to, const breakpoint_list& cuts, const Piece& piece) {
  double sum = 0;
  for (const double cut : cuts) {
    if (cut > from + 1e-14 && cut < to - 1e-14) {
      sum += piece(from, cut);
      from = cut;
    }
  }
  return from < to ? sum + piece(from, to) : sum;
}

/// The integral over [from, to] of a function that is smooth between `cuts`.
template <integrand F>
double integrate(const F& f, double from, double to, const breakpoint_list& cuts) {
  return sum_pieces(from, to, cuts, [&](double low, double high) {
    int budget = 4096;
    return refine_integral(f, low, high, gauss_rule(f, low, high), 1e-11, budget);
  });
}

/// The integral of k(x) wave(x) from `from` to the radius, impulses included.
template <kernel K, integrand Wave>
double project(const K& k, const Wave& wave, double from) {
  double sum = integrate([&](double x) -> double { return k(x) * wave(x); }, from,
                         (std::min<double>)(k.radius(), max_kernel_radius), breakpoints_of(k));
  for (const impulse& spike : impulses_of(k)) {
    sum += spike.area * wave(spike.at);
  }
  return sum;
}

} // namespace phaseblit::detail
