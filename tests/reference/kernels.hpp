// The kernels again, straight from their formulas. The reference shares no code with the library:
// it takes from it only the types that describe an image.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace reference {

struct kernel {
  double radius = 0;
  std::function<double(double)> formula;
  bool stretches = true;

  double operator()(double x) const { return x < -radius || x > radius ? 0 : formula(x); }
};

kernel cubic(double b, double c);
/// With default parameters, by the library's name for it.
kernel kernel_named(const std::string& name);

/// The sum of k(x - i) comb[i], where i is counted from the comb's middle.
kernel combed(const kernel& k, const std::vector<double>& comb);
/// The comb that makes `k` interpolate, to 40 teeth each way.
std::vector<double> inverse_comb(const kernel& k);
kernel cardinal(const kernel& k);
/// For an even kernel.
kernel least_squares(const kernel& k);

/// (a * b(. / width))(x), by Simpson's rule between the multiples of 1/2 of each.
double convolve(const kernel& a, const kernel& b, double width, double x);

/// The same over the plane, with b elliptical, by the midpoint rule on an n by n grid.
double convolve_radially(const kernel& a, const kernel& b, double scale_x, double scale_y,
                         double dx, double dy, int n);

/// The C library's.
double bessel_j1(double x);

} // namespace reference
