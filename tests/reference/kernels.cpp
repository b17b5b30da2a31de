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

/// By the recurrence of Cox and de Boor.
double b_spline(int degree, double x) {
  const double radius = (degree + 1) / 2.0;
  if (degree == 0 || std::abs(x) > radius) {
    return x >= -0.5 && x < 0.5 ? 1 : 0;
  }
  return ((radius + x) * b_spline(degree - 1, x + 0.5) +
          (radius - x) * b_spline(degree - 1, x - 0.5)) /
         degree;
}

/// The polynomials of Thevenaz, Blu and Unser, "Interpolation Revisited" (2000).
double omoms(double signed_x) {
  const double x = std::abs(signed_x);
  return x < 1 ? x * x * x / 2 - x * x + x / 14 + 13.0 / 21
               : -x * x * x / 6 + x * x - 85 * x / 42 + 29.0 / 21;
}

/// A B-spline's second derivative is the second difference of the one two degrees lower.
double quintic_omoms(double x) {
  const double second = b_spline(3, x - 1) - 2 * b_spline(3, x) + b_spline(3, x + 1);
  const double fourth = b_spline(1, x - 2) - 4 * b_spline(1, x - 1) + 6 * b_spline(1, x) -
                        4 * b_spline(1, x + 1) + b_spline(1, x + 2);
  return b_spline(5, x) + second / 33 + fourth / 7920;
}

/// The weight of a pixel at distance `x`, in the natural cubic spline through the 2 * `half`
/// nearest.
double natural_spline(std::size_t half, double x) {
  const double whole = std::floor(std::abs(x));
  const double t = std::abs(x) - whole;
  std::vector<double> values(2 * half);
  values[half - 1 - static_cast<std::size_t>(whole)] = 1;
  // The second derivatives, by relaxation. They are zero at both ends.
  std::vector<double> bends(2 * half);
  for (int round = 0; round < 30; ++round) {
    for (std::size_t i = 1; i + 1 < bends.size(); ++i) {
      bends[i] =
          (6 * (values[i - 1] - 2 * values[i] + values[i + 1]) - bends[i - 1] - bends[i + 1]) / 4;
    }
  }
  const auto part = [&](std::size_t i, double share) {
    return share * values[i] + (share * share * share - share) * bends[i] / 6;
  };
  return part(half - 1, 1 - t) + part(half, t);
}

/// Costella's own pieces.
double magic_2013(double signed_x) {
  const double x = std::abs(signed_x);
  if (x < 0.5) {
    return 17.0 / 16 - 7 * x * x / 4;
  }
  return x < 1.5 ? (1 - x) * (7.0 / 4 - x) : -(x - 2.5) * (x - 2.5) / 8;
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
      {"filament_jinc_lanczos", cut(2, [](double r) { return jinc(r) * jinc(r / 2); })},
      {"hann", cut(1, [](double x) { return std::pow(std::cos(pi * x / 2), 2); })},
      {"hamming", cut(1, [](double x) { return 0.08 + 0.92 * std::pow(std::cos(pi * x / 2), 2); })},
      {"spline36", cut(3, [](double x) { return natural_spline(3, x); })},
      {"spline64", cut(4, [](double x) { return natural_spline(4, x); })},
      {"omoms", cut(2, omoms)},
      {"quintic_b_spline", cut(3, [](double x) { return b_spline(5, x); })},
      {"quintic_omoms", cut(3, quintic_omoms)},
      {"magic_kernel_sharp_2013", cut(2.5, magic_2013)},
      // Its second comb refines the first.
      {"magic_kernel_sharp", combed(cut(2.5, magic_2013), {1.0 / 36, 0, 34.0 / 36, 0, 1.0 / 36})}};
  return all.at(name);
}

kernel combed(const kernel& k, const std::vector<double>& comb) {
  const auto reach = static_cast<long>(comb.size() / 2);
  return {k.radius + static_cast<double>(reach),
          [=](double x) {
            double sum = 0;
            for (long i = std::max(-reach, std::lround(x - k.radius));
                 i <= std::min(reach, std::lround(x + k.radius)); ++i) {
              sum += comb[static_cast<std::size_t>(i + reach)] * k(x - static_cast<double>(i));
            }
            return sum;
          },
          k.stretches};
}

std::vector<double> inverse_comb(const kernel& k) {
  // Gauss-Seidel iteration, which converges since the response of the samples is positive.
  constexpr long reach = 40;
  const auto taps = static_cast<long>(k.radius);
  std::vector<double> samples;
  for (long i = -taps; i <= taps; ++i) {
    samples.push_back(k(static_cast<double>(i)));
  }
  std::vector<double> comb(2 * reach + 1);
  for (int round = 0; round < 300; ++round) {
    for (long i = -reach; i <= reach; ++i) {
      double error = i == 0 ? 1 : 0;
      for (long j = std::max(-reach, i - taps); j <= std::min(reach, i + taps); ++j) {
        error -= comb[static_cast<std::size_t>(j + reach)] *
                 samples[static_cast<std::size_t>(i - j + taps)];
      }
      comb[static_cast<std::size_t>(i + reach)] += error / samples[samples.size() / 2];
    }
  }
  return comb;
}

kernel cardinal(const kernel& k) { return combed(k, inverse_comb(k)); }

kernel least_squares(const kernel& k) {
  return combed(k, inverse_comb({2 * k.radius, [=](double x) { return convolve(k, k, 1, x); }}));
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
