// A kernel convolved with a comb: impulses at whole distances.
#pragma once

#include "../../kernel/any_kernel.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <span>

namespace phaseblit::detail {

struct comb {
  static constexpr int most_reach = 72;

  /// Its teeth lie from -reach to reach.
  int reach = 0;
  std::array<double, 2 * most_reach + 1> teeth{};

  static comb identity() {
    comb made;
    made[0] = 1;
    return made;
  }

  static constexpr std::size_t index_of(int at) {
    const int index = most_reach + at;
    PHASEBLIT_ASSERT(at >= -most_reach && at <= most_reach + 1);
    return static_cast<std::size_t>(index);
  }
  double& operator[](int at) { return teeth[index_of(at)]; }
  double operator[](int at) const { return teeth[index_of(at)]; }

  /// From left to right.
  [[nodiscard]] std::span<const double> row() const {
    return {&teeth[index_of(-reach)], index_of(reach + 1) - index_of(-reach)};
  }

  /// The most that it can amplify a signal, beside a flat one.
  [[nodiscard]] double gain() const {
    double sum = 0;
    double size = 0;
    for (const double tooth : row()) {
      sum += tooth;
      size += abs(tooth);
    }
    return size / abs(sum);
  }
};

/// A long comb points at the code that runs it apart from its kernel, so only a program that makes
/// one compiles that code.
struct comb_planner;

struct combed_kernel {
  any_kernel inner;
  detail::comb comb = detail::comb::identity();
  kernel_traits own_traits = {};
  status validity = {};
  /// Null unless the comb is an inverse that can run as a stage of its own.
  const comb_planner* planner = nullptr;
  /// It is 1 at 0, and 0 at the other whole distances.
  bool interpolates = false;

  explicit combed_kernel(const any_kernel& k)
      : inner(k), own_traits(k.traits()), validity(k.validate()) {
    own_traits.sinc_family = true;
    refuse_unless(!validity || (k.radius() < 1e100 && k.impulses().empty()),
                  "the kernel is endless or has an impulse, so it cannot be sharpened or inverted");
  }

  void refuse_unless(bool valid, const char* message) {
    validity = validity ? require_parameter(valid, message) : validity;
  }

  [[nodiscard]] double radius() const { return inner.radius() + comb.reach; }

  double operator()(double x) const {
    // The comb is cut short, which would leave a trace where there should be none.
    if (interpolates && !(x > std::floor(x))) {
      return abs(x) > 0 ? 0 : 1;
    }
    return sum_at(x, [this](double t) { return inner(t); });
  }
  [[nodiscard]] double slope(double x) const {
    return sum_at(x, [this](double t) { return inner.slope(t); });
  }

  [[nodiscard]] breakpoint_list breakpoints() const {
    const breakpoint_list own = inner.breakpoints();
    breakpoint_list points;
    for (int away = 0; away <= comb.reach; ++away) {
      for (const double x : own) {
        points.add(x - away);
        points.add(x + away);
      }
    }
    return points;
  }

  using made_of_kernels = void;
  template <std::invocable<const any_kernel&> Replace>
  [[nodiscard]] combed_kernel with_parts(const Replace& replace) const {
    combed_kernel made = *this;
    made.inner = replace(inner);
    return made;
  }

  [[nodiscard]] kernel_traits traits() const { return own_traits; }
  [[nodiscard]] status validate() const { return validity ? inner.validate() : validity; }

private:
  template <std::invocable<double> Function>
  [[nodiscard]] double sum_at(double x, const Function& f) const {
    const double reach = comb.reach;
    const auto first =
        static_cast<int>(std::fmin(std::fmax(std::ceil(x - inner.radius()), -reach), reach));
    double sum = 0;
    for (int at = first; at <= comb.reach && at <= x + inner.radius(); ++at) {
      sum += comb[at] * f(x - at);
    }
    return sum;
  }
};

} // namespace phaseblit::detail
