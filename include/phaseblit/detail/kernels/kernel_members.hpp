// Defaults for the members that a kernel may leave out, and checks on its parameters.
#pragma once

#include "../../kernel/kernel.hpp"
#include "../base/failures.hpp"
#include "../base/numbers.hpp"
#include "dual.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>

namespace phaseblit::detail {

/// The radius of a kernel that never ends. It is finite so that sums of radii stay numbers.
inline constexpr double endless = 1e150;

/// Marks a call operator as written over `real`, so that it can be differentiated.
struct differentiable {};

/// A short list on the stack. What does not fit is dropped.
template <std::copyable Item, std::size_t Capacity>
class short_list {
public:
  short_list() {} // NOLINT(modernize-use-equals-default): `{}` would then zero every item.
  short_list(const short_list& other) : size_(other.size_) {
    std::copy(other.begin(), other.end(), items_.begin());
  }
  short_list& operator=(const short_list& other) {
    size_ = other.size_;
    std::copy_n(other.items_.begin(), this == &other ? 0 : size_, items_.begin());
    return *this;
  }
  ~short_list() = default;
  void add(const Item& item) {
    if (size_ < Capacity) {
      items_[size_++] = item;
    }
  }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] const Item* begin() const { return items_.data(); }
  [[nodiscard]] const Item* end() const { return items_.data() + size_; }

protected:
  std::array<Item, Capacity> items_; // Only the first `size_` are ever read.
  std::size_t size_ = 0;
};

/// Sorted and distinct. Losing one costs only time, since the quadrature is adaptive.
class breakpoint_list : public short_list<double, 96> {
public:
  void add(double x) {
    std::size_t at = 0;
    while (at < size_ && items_[at] < x - 1e-13) {
      ++at;
    }
    if (size_ < items_.size() && (at == size_ || items_[at] > x + 1e-13)) {
      for (std::size_t i = size_++; i > at; --i) {
        items_[i] = items_[i - 1];
      }
      items_[at] = x;
    }
  }
};

/// A Dirac delta inside a kernel: `dirac` itself, or the derivative of a jump.
struct impulse {
  double at;
  double area;
};
using impulse_list = short_list<impulse, 16>;

/// The kernel's value, cut at its radius whether or not its own formula is.
template <kernel K>
double value_of(const K& k, double x) {
  return abs(x) <= static_cast<double>(k.radius()) ? static_cast<double>(k(x)) : 0.0;
}

template <kernel K>
double slope_of(const K& k, double x) {
  const auto radius = static_cast<double>(k.radius());
  if (abs(x) > radius) {
    return 0;
  }
  if constexpr (requires { k.slope(x); }) {
    return k.slope(x);
  } else if constexpr (requires { requires std::same_as<typename K::formula, differentiable>; }) {
    return k(dual{x, 1}).slope;
  } else {
    // Both points stay inside the radius: a jump there is an impulse, not a slope.
    const double step = 1e-5 * (std::min)(radius, 1.0);
    const double centre = (std::min)((std::max)(x, 1.001 * step - radius), radius - 1.001 * step);
    return step > 0 ? (k(centre + step) - k(centre - step)) / (2 * step) : 0;
  }
}

template <kernel K>
breakpoint_list breakpoints_of(const K& k) {
  breakpoint_list points;
  points.add(-static_cast<double>(k.radius()));
  points.add(static_cast<double>(k.radius()));
  if constexpr (requires { k.breakpoints(); }) {
    for (const double x : k.breakpoints()) {
      points.add(x);
    }
  } else {
    points.add(0);
  }
  return points;
}

template <kernel K>
impulse_list impulses_of(const K& k) {
  if constexpr (requires { k.impulses(); }) {
    return k.impulses();
  } else {
    return {};
  }
}

template <kernel K>
constexpr kernel_traits traits_of(const K& k) {
  if constexpr (requires { k.traits(); }) {
    return k.traits();
  } else {
    return {};
  }
}

constexpr status require_parameter(bool valid, const char* message) {
  return fail_unless(valid, status_code::invalid_kernel, message);
}

/// Whether `length` can be a kernel's width, radius or scale.
constexpr bool is_sane_length(double length) {
  return is_within(length, 1e-6, 2 * max_kernel_radius);
}

template <kernel K>
status validate(const K& k) {
  if constexpr (requires { k.validate(); }) {
    PHASEBLIT_TRY(k.validate());
  }
  return require_parameter(is_within(static_cast<double>(k.radius()), 0, 1e300),
                           "the kernel's radius is negative or not finite");
}

/// Refuses a valid kernel that is too wide to be sampled or integrated.
template <kernel K>
status require_bounded(const K& k) {
  const auto radius = static_cast<double>(k.radius());
  PHASEBLIT_TRY(
      require_parameter(radius < 1e100, "the kernel's radius is endless: use windowed()"));
  return require_parameter(radius <= max_kernel_radius, "the kernel's radius is above 4096");
}

} // namespace phaseblit::detail
