#include "kernels.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <vector>

namespace reference {
namespace {

constexpr double pi = std::numbers::pi;
constexpr double z1 = 1.2196698912665045;
constexpr double z3 = 3.2383154841662362;

double sinc(double x) { return x == 0 ? 1 : std::sin(pi * x) / (pi * x); }
double jinc(double r) { return r == 0 ? 1 : 2 * bessel_j1(pi * r) / (pi * r); }

double bessel_i0(double x) {
  double sum = 0;
  for (int i = 0; i < 16; ++i) {
    sum += std::exp(x * std::cos(pi * (i + 0.5) / 16));
  }
  return sum / 16;
}

/// Zero from the radius outward.
kernel cut(double radius, const std::function<double(double)>& formula) {
  return {radius, [=](double x) { return std::abs(x) < radius ? formula(x) : 0; }};
}

} // namespace

kernel cubic(double b, double c) {
  return {2, [b, c](double signed_x) {
            const double x = std::abs(signed_x);
            if (x < 1) {
              return ((12 - 9 * b - 6 * c) * x * x * x + (-18 + 12 * b + 6 * c) * x * x + 6 -
                      2 * b) /
                     6;
            }
            return ((-b - 6 * c) * x * x * x + (6 * b + 30 * c) * x * x + (-12 * b - 48 * c) * x +
                    8 * b + 24 * c) /
                   6;
          }};
}

kernel kernel_named(const std::string& name) {
  static const std::map<std::string, kernel> all{
      {"nearest", {0.5, [](double x) { return x < 0.5 ? 1.0 : 0.0; }, false}},
      {"box", {0.5, [](double x) { return std::abs(x) == 0.5 ? 0.5 : 1.0; }}},
      {"tent", cut(1, [](double x) { return 1 - std::abs(x); })},
      {"gaussian", cut(2, [](double x) { return std::exp(-2 * x * x) * std::sqrt(2 / pi); })},
      {"b_spline", cubic(1, 0)},
      {"mitchell", cubic(1.0 / 3, 1.0 / 3)},
      {"catmull_rom", cubic(0, 0.5)},
      {"lanczos", cut(3, [](double x) { return sinc(x) * sinc(x / 3); })},
      {"kaiser", cut(3,
                     [](double x) {
                       return sinc(x) * bessel_i0(4 * std::sqrt(1 - x * x / 9)) / bessel_i0(4);
                     })},
      {"blackman_harris", cut(1.5,
                              [](double x) {
                                const double t = pi * x / 1.5;
                                return 0.35875 + 0.48829 * std::cos(t) + 0.14128 * std::cos(2 * t) +
                                       0.01168 * std::cos(3 * t);
                              })},
      {"jinc_lanczos", cut(z3, [](double r) { return jinc(r) * jinc(r * z1 / z3); })},
      {"sharp_jinc_lanczos",
       cut(z3 * 0.98125, [](double r) { return jinc(r / 0.98125) * jinc(r / 0.98125 * z1 / z3); })},
      {"robidoux", cubic(0.37821575509399867, 0.31089212245300067)},
      {"filament_jinc_lanczos", cut(2, [](double r) { return jinc(r) * jinc(r / 2); })}};
  return all.at(name);
}

double convolve(const kernel& a, const kernel& b, double width, double x) {
  std::vector<double> cuts{-a.radius, a.radius, x - b.radius * width, x + b.radius * width};
  for (int i = -8; i <= 8; ++i) {
    cuts.push_back(i / 2.0);
    cuts.push_back(x + i * width / 2);
  }
  std::sort(cuts.begin(), cuts.end());
  const auto product = [&](double t) { return a(t) * b((x - t) / width) / width; };
  double sum = 0;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    // Kept just inside the piece, clear of any jump at its ends.
    const double from = cuts[i - 1] + 1e-13;
    const double step = (cuts[i] - 1e-13 - from) / 64;
    const double middle = from + 32 * step;
    if (std::abs(middle) > a.radius || std::abs(x - middle) > b.radius * width) {
      continue;
    }
    for (int j = 0; step > 0 && j < 64; ++j) {
      const double t = from + j * step;
      sum += step / 6 * (product(t) + 4 * product(t + step / 2) + product(t + step));
    }
  }
  return sum;
}

double convolve_radially(const kernel& a, const kernel& b, double scale_x, double scale_y,
                         double dx, double dy, int n) {
  const double step = 2 * a.radius / n;
  double sum = 0;
  for (int row = 0; row < n; ++row) {
    for (int column = 0; column < n; ++column) {
      const double x = (column + 0.5) * step - a.radius;
      const double y = (row + 0.5) * step - a.radius;
      const double u = (dx - x) / scale_x;
      const double v = (dy - y) / scale_y;
      sum += a(std::sqrt(x * x + y * y)) * b(std::sqrt(u * u + v * v));
    }
  }
  return sum * step * step;
}

double bessel_j1(double x) {
#ifdef _WIN32
  return x < 0 ? -std::cyl_bessel_j(1, -x) : std::cyl_bessel_j(1, x);
#else
  return ::j1(x);
#endif
}

} // namespace reference
