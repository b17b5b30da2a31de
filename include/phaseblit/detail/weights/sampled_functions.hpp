// Functions that are slow to evaluate, held as samples with cubic interpolation between them.
#pragma once

#include "../base/arithmetic.hpp"
#include "../base/buffer.hpp"
#include "weight_checks.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <utility>

namespace phaseblit::detail {

/// Lagrange's cubic at `t`, through four samples at 0, 1, 2 and 3.
inline double cubic_through(const double* samples, double t) {
  const double low = t * (t - 1);
  const double high = (t - 2) * (t - 3);
  return high * (samples[0] * (1 - t) * (1.0 / 6) + samples[1] * t / 2) +
         low * (samples[2] * (3 - t) / 2 + samples[3] * (t - 2) * (1.0 / 6));
}

/// A function on [0, 1].
class sampled_line {
public:
  /// Halves the spacing until interpolation predicts the new samples to `tolerance` of their mean
  /// size. A smooth function is then 16 times as close.
  template <std::invocable<double> Function>
  status fit(const Function& f, double tolerance, const allocator& memory) {
    for (std::size_t cells = 16; cells <= 16384; cells *= 2) {
      buffer<double> finer;
      PHASEBLIT_TRY(finer.allocate(cells + 1, memory));
      double error = 0;
      double size = 0;
      for (std::size_t i = 0; i <= cells; ++i) {
        const double u = to_double(i) / to_double(cells);
        const double guess = samples_.empty() ? 0 : at(u);
        finer[i] = !samples_.empty() && i % 2 == 0 ? guess : f(u);
        error += abs(finer[i] - guess);
        size += abs(finer[i]);
      }
      samples_ = std::move(finer);
      if (!is_finite(error) || error <= tolerance * size) {
        return fail_unless(is_finite(error), kernel_not_finite);
      }
    }
    return {};
  }

  [[nodiscard]] double at(double u) const {
    const position cells = to_position(samples_.size()) - 1;
    const double place = u * to_double(cells);
    const position first = std::clamp<position>(static_cast<position>(place) - 1, 0, cells - 3);
    return cubic_through(samples_.data() + first, place - to_double(first));
  }

private:
  buffer<double> samples_;
};

/// A square of a quadtree, with 4 by 4 samples that include its sides.
struct bicubic_patch {
  double left = 0;
  double top = 0;
  double side = 1;
  /// How far its parent was from its samples.
  double surprise = 0;
  /// The index of the first of four, or 0.
  std::size_t children = 0;
  std::array<double, 16> samples{};

  [[nodiscard]] double at(double u, double v) const {
    std::array<double, 4> rows{};
    for (std::size_t j = 0; j < 4; ++j) {
      rows[j] = cubic_through(&samples[4 * j], 3 * (u - left) / side);
    }
    return cubic_through(rows.data(), 3 * (v - top) / side);
  }
};

/// Weights on [0, 1) by [0, 1), as a quadtree of bicubic patches. Two kernels that jump convolve
/// to creases, which no even grid could afford to follow.
class sampled_square {
public:
  /// `taps` is how many weights an output has.
  template <std::invocable<double, double> Function>
  status fit(const Function& f, double taps, const allocator& memory) {
    PHASEBLIT_TRY(patches_.allocate(512, memory));
    patches_[0] = {};
    for (std::size_t i = 0; i < 16; ++i) {
      patches_[0].samples[i] = f(along(0, 1, 2 * (i % 4)), along(0, 1, 2 * (i / 4)));
    }
    count_ = 1;
    double mean = 0;
    for (std::size_t i = 0; i < count_; ++i) {
      mean = i == always_split ? mean_size() : mean;
      // One wrong weight must be small beside an output's total. Where there are many, the small
      // patches along a crease hold only a small share of them.
      const double tolerance = mean * (std::min)(1e-4 * (std::max)(taps, 1.0),
                                                 (std::max)(3e-4, 1e-5 / patches_[i].side));
      if (i < always_split || patches_[i].surprise > tolerance) {
        PHASEBLIT_TRY(make_room(memory));
        PHASEBLIT_TRY(split(f, patches_[i]));
      }
    }
    return {};
  }

  [[nodiscard]] double at(double u, double v) const {
    const bicubic_patch* found = patches_.data();
    while (found->children != 0) {
      const double half = found->side / 2;
      found = &patches_[found->children + (u < found->left + half ? 0 : 1) +
                        (v < found->top + half ? 0 : 2)];
    }
    return found->at(u, v);
  }

private:
  /// The first three levels.
  static constexpr std::size_t always_split = 1 + 4 + 16;
  static constexpr std::size_t most_patches = std::size_t{1} << 17;

  static double along(double start, double side, std::size_t sixths) {
    return start + side * to_double(sixths) / 6;
  }

  [[nodiscard]] double mean_size() const {
    double sum = 0;
    for (std::size_t i = always_split; i < count_; ++i) {
      sum += total_of(patches_[i].samples).size;
    }
    return sum / to_double(16 * (count_ - always_split));
  }

  status make_room(const allocator& memory) {
    if (count_ + 4 <= patches_.size()) {
      return {};
    }
    PHASEBLIT_REQUIRE(
        patches_.size() < most_patches, status_code::limit_exceeded,
        "the radial composite has too much fine detail to be sampled at unequal scales");
    return patches_.grow(2 * patches_.size(), memory);
  }

  template <std::invocable<double, double> Function>
  status split(const Function& f, bicubic_patch& parent) {
    const double half = parent.side / 2;
    parent.children = std::exchange(count_, count_ + 4);
    std::array<double, 49> values{};
    std::array<double, 49> errors{};
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double u = along(parent.left, parent.side, i % 7);
      const double v = along(parent.top, parent.side, i / 7);
      const double guess = parent.at(u, v);
      values[i] = i % 7 % 2 == 0 && i / 7 % 2 == 0 ? guess : f(u, v);
      errors[i] = abs(values[i] - guess);
    }
    for (std::size_t quarter = 0; quarter < 4; ++quarter) {
      bicubic_patch& child = patches_[parent.children + quarter];
      child = {parent.left + (quarter % 2 == 0 ? 0 : half), parent.top + (quarter < 2 ? 0 : half),
               half};
      for (std::size_t i = 0; i < 16; ++i) {
        const std::size_t index = (quarter / 2 * 3 + i / 4) * 7 + quarter % 2 * 3 + i % 4;
        child.samples[i] = values[index];
        child.surprise = (std::max)(child.surprise, errors[index]);
      }
    }
    return fail_unless(is_finite(total_of(values).size), kernel_not_finite);
  }

  buffer<bicubic_patch> patches_;
  std::size_t count_ = 0;
};

} // namespace phaseblit::detail
