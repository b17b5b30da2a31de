#include "metrics.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <concepts>
#include <numbers>

namespace {

/// Calls `visit` at the centres of a grid over the frequencies up to Nyquist on each axis, and
/// returns how many there were.
template <std::invocable<double, double> Visit>
double for_each_passed(const Visit& visit) {
  constexpr int cells = 200;
  for (int j = 0; j < cells; ++j) {
    for (int i = 0; i < cells; ++i) {
      visit((i + 0.5) / (2 * cells), (j + 0.5) / (2 * cells));
    }
  }
  return cells * cells;
}

double at(const pb::const_image_view& view, std::size_t x, std::size_t y) {
  return static_cast<double>(*reinterpret_cast<const float*>(view.at(x, y)));
}

/// Weighted means of a, b, a², b² and ab.
using moments = std::array<double, 5>;

constexpr std::size_t window_side = 11;

std::array<double, window_side> gaussian_window() {
  std::array<double, window_side> window{};
  double sum = 0;
  for (std::size_t i = 0; i < window_side; ++i) {
    sum += window[i] = std::exp(-std::pow((static_cast<double>(i) - 5) / 1.5, 2) / 2);
  }
  for (double& weight : window) {
    weight /= sum;
  }
  return window;
}

double similarity(const moments& m) {
  constexpr double c1 = 0.01 * 0.01;
  constexpr double c2 = 0.03 * 0.03;
  const double squares = m[0] * m[0] + m[1] * m[1];
  return (2 * m[0] * m[1] + c1) * (2 * (m[4] - m[0] * m[1]) + c2) /
         ((squares + c1) * (m[2] + m[3] - squares + c2));
}

double mean_similarity(const pb::const_image_view& a, const pb::const_image_view& b) {
  const std::array window = gaussian_window();
  const pb::extent inner{a.width() + 1 - window_side, a.height() + 1 - window_side};
  double sum = 0;
  for (std::size_t y = 0; y < inner.height; ++y) {
    std::vector<moments> columns(a.width());
    for (std::size_t tap = 0; tap < window_side; ++tap) {
      for (std::size_t x = 0; x < a.width(); ++x) {
        const double u = at(a, x, y + tap);
        const double v = at(b, x, y + tap);
        const moments here{u, v, u * u, v * v, u * v};
        for (std::size_t i = 0; i < here.size(); ++i) {
          columns[x][i] += window[tap] * here[i];
        }
      }
    }
    for (std::size_t x = 0; x < inner.width; ++x) {
      moments local{};
      for (std::size_t tap = 0; tap < window_side; ++tap) {
        for (std::size_t i = 0; i < local.size(); ++i) {
          local[i] += window[tap] * columns[x + tap][i];
        }
      }
      sum += similarity(local);
    }
  }
  return sum / static_cast<double>(inner.width * inner.height);
}

} // namespace

double passband_loss(const filter_shape& shape) {
  double loss = 0;
  double count = 0;
  for_each_passed([&](double u, double v) {
    if (std::hypot(u, v) < 0.5) {
      loss += std::abs(1 - shape.response(u, v));
      ++count;
    }
  });
  return loss / count;
}

double peak_gain(const filter_shape& shape) {
  double peak = 1;
  for_each_passed([&](double u, double v) { peak = std::max(peak, shape.response(u, v)); });
  return peak;
}

double stopband_energy(const filter_shape& shape) {
  double passed = 0;
  const double count =
      for_each_passed([&](double u, double v) { passed += std::pow(shape.response(u, v), 2); });
  return std::max(1 - passed / count / shape.energy(), 0.0);
}

double step_overshoot(const filter_shape& shape) {
  double most = 0;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const std::vector<double> spread = shape.line_spread(axis).values;
    std::vector<double> step{0};
    for (std::size_t i = 1; i < spread.size(); ++i) {
      step.push_back(step.back() + spread[i - 1] + spread[i]);
    }
    const auto [low, high] = std::ranges::minmax(step);
    most = std::max({most, -low / step.back(), high / step.back() - 1});
  }
  return most;
}

double anisotropy(const filter_shape& shape) {
  double most = 0;
  for (int i = 0; i <= 400; ++i) {
    const double f = i / 400.0;
    const double diagonal = f / std::numbers::sqrt2;
    const auto [low, high] = std::minmax(
        {shape.response(f, 0), shape.response(0, f), shape.response(diagonal, diagonal)});
    most = std::max(most, high - low);
  }
  return most;
}

double flat_ripple(const filter_shape& shape) {
  const int taps = static_cast<int>(shape.radius()) + 1;
  // Just off the ties at a box's edge.
  const auto phase = [](int i) { return i / 16.0 - 1e-6; };
  std::vector<double> sums;
  for (int v = 0; v <= 8; ++v) {
    for (int u = 0; u <= 8; ++u) {
      double& sum = sums.emplace_back();
      for (int j = -taps; j <= taps; ++j) {
        for (int i = -taps; i <= taps; ++i) {
          sum += shape.weight(phase(u) + i, phase(v) + j);
        }
      }
    }
  }
  const auto [low, high] = std::ranges::minmax(sums);
  return high - low;
}

likeness compare(const pb::const_image_view& a, const pb::const_image_view& b) {
  double squares = 0;
  for (std::size_t y = 0; y < a.height(); ++y) {
    for (std::size_t x = 0; x < a.width(); ++x) {
      squares += std::pow(at(a, x, y) - at(b, x, y), 2);
    }
  }
  const double mean = squares / static_cast<double>(a.width() * a.height());
  return {-10 * std::log10(std::max(mean, 1e-10)), mean_similarity(a, b)};
}

// Bilinear sampling shows each wave of the level, and also copies of it past Nyquist. The screen
// folds those back, where they beat with the wave as it slides. So the answer is their energy.
double shimmer(const pb::const_image_view& level) {
  const std::size_t side = level.width();
  const auto count = static_cast<double>(side);
  std::vector<std::complex<double>> spectrum;
  std::vector<std::complex<double>> turns;
  spectrum.reserve(side * side);
  turns.reserve(side);
  for (std::size_t i = 0; i < side * side; ++i) {
    spectrum.emplace_back(*reinterpret_cast<const float*>(level.at(i % side, i / side)));
  }
  for (std::size_t i = 0; i < side; ++i) {
    turns.push_back(std::polar(1 / count, -2 * std::numbers::pi * static_cast<double>(i) / count));
  }
  // Each pass transforms the rows, and transposes.
  for (int pass = 0; pass < 2; ++pass) {
    std::vector<std::complex<double>> made(spectrum.size());
    for (std::size_t i = 0; i < made.size(); ++i) {
      for (std::size_t x = 0; x < side; ++x) {
        made[i] += spectrum[i % side * side + x] * turns[i / side * x % side];
      }
    }
    spectrum = std::move(made);
  }
  const auto angle = [&](std::size_t i) {
    return std::numbers::pi * static_cast<double>(std::min(i, side - i)) / count;
  };
  const auto with_copies = [&](std::size_t i) { return (2 + std::cos(2 * angle(i))) / 3; };
  const auto alone = [&](std::size_t i) {
    return i == 0 ? 1 : std::pow(std::sin(angle(i)) / angle(i), 4);
  };
  double energy = 0;
  for (std::size_t i = 0; i < spectrum.size(); ++i) {
    energy += std::norm(spectrum[i]) *
              (with_copies(i % side) * with_copies(i / side) - alone(i % side) * alone(i / side));
  }
  return std::sqrt(energy);
}
