// A kernel chosen at run time.
#pragma once

#include "../core/allocator.hpp"
#include "../detail/base/shared.hpp"
#include "../detail/kernels/series_convolution.hpp"
#include "convolve.hpp"
#include "cubic.hpp"
#include "kernel.hpp"
#include "scaled.hpp"

#include <array>
#include <concepts>
#include <cstddef>
#include <new>
#include <optional>
#include <type_traits>

namespace phaseblit {

class any_kernel;

namespace detail {

template <class K>
concept concrete_kernel = !std::same_as<K, any_kernel> && kernel<K>;

struct kernel_operations {
  double (*value)(const void*, double);
  double (*slope)(const void*, double);
  breakpoint_list (*breakpoints)(const void*);
  impulse_list (*impulses)(const void*);
  /// Null unless the kernel is made of others.
  any_kernel (*quickened)(const void*, const allocator&);
};

/// Makes the same kernel with each convolution in it taken from series. If that fails, its
/// `validate` says why.
struct quickener {
  const allocator* memory;

  template <kernel K>
  any_kernel operator()(const K& k) const;
  template <kernel A, kernel B>
  any_kernel operator()(const convolution<A, B>& both) const;
  any_kernel operator()(const any_kernel& k) const;
};

/// A kernel that is made of others has `with_parts`, which copies it with each part replaced.
template <class K>
inline constexpr bool has_parts = requires {
  typename K::made_of_kernels;
};
template <kernel A, kernel B>
inline constexpr bool has_parts<convolution<A, B>> = true;

template <kernel K>
any_kernel quicken(const void* k, const allocator& memory);

template <kernel K>
constexpr decltype(kernel_operations::quickened) quickening_of() {
  if constexpr (has_parts<K>) {
    return quicken<K>;
  } else {
    return nullptr;
  }
}

template <kernel K>
inline constexpr kernel_operations operations_of{
    [](const void* k, double x) -> double { return (*static_cast<const K*>(k))(x); },
    [](const void* k, double x) { return slope_of(*static_cast<const K*>(k), x); },
    [](const void* k) { return breakpoints_of(*static_cast<const K*>(k)); },
    [](const void* k) { return impulses_of(*static_cast<const K*>(k)); }, quickening_of<K>()};

} // namespace detail

/// Holds a copy of any kernel, and is a kernel itself. Small plain kernels, which all the built-in
/// ones are, need no memory. If a larger one gets none, `validate` and every blit say so.
class any_kernel {
public:
  /// Catmull-Rom, the default filter.
  any_kernel() : any_kernel(catmull_rom{}) {}

  template <detail::concrete_kernel K>
  any_kernel(const K& k, const allocator& memory = {})
      : operations_(&detail::operations_of<K>), validity_(detail::validate(k)),
        traits_(detail::traits_of(k)), radius_(validity_ ? static_cast<double>(k.radius()) : 0) {
    if constexpr (std::is_trivially_copyable_v<K> && sizeof(K) <= sizeof(small_) &&
                  alignof(K) <= alignof(double)) {
      ::new (small_.data()) K(k);
    } else {
      large_ = detail::shared::make(k, memory);
      if (large_.get() == nullptr) {
        *this = any_kernel{};
        validity_ = detail::no_memory;
      }
    }
  }

  [[nodiscard]] double radius() const { return radius_; }
  double operator()(double x) const {
    return detail::abs(x) <= radius_ ? operations_->value(object(), x) : 0;
  }
  [[nodiscard]] double slope(double x) const { return operations_->slope(object(), x); }
  [[nodiscard]] detail::breakpoint_list breakpoints() const {
    return operations_->breakpoints(object());
  }
  [[nodiscard]] detail::impulse_list impulses() const { return operations_->impulses(object()); }
  [[nodiscard]] kernel_traits traits() const { return traits_; }
  [[nodiscard]] status validate() const { return validity_; }

  /// The kernel inside if it is a K, or null.
  template <kernel K>
  [[nodiscard]] const K* target() const {
    return operations_ == &detail::operations_of<K> ? static_cast<const K*>(object()) : nullptr;
  }

private:
  friend struct detail::quickener;

  [[nodiscard]] const void* object() const {
    return large_.get() != nullptr ? large_.get() : small_.data();
  }

  const detail::kernel_operations* operations_;
  status validity_;
  kernel_traits traits_;
  double radius_;
  alignas(double) std::array<std::byte, 48> small_{};
  detail::shared large_;
};

namespace detail {

/// Stands for a kernel that could not be made.
struct failed_kernel : dirac {
  status cause;

  [[nodiscard]] status validate() const { return cause; }
};

/// Its parts have been checked, and an image's scale may be greater than any that `scaled` accepts.
struct stretched_convolution : convolution<any_kernel, scaled_kernel<any_kernel>> {
  [[nodiscard]] static status validate() { return {}; }
};

/// convolve(a, scaled(b, width)), for planning. A kernel that series do not fit is left to
/// quadrature.
PHASEBLIT_COLD inline any_kernel convolve_quickly(const any_kernel& a, const any_kernel& b,
                                                  double width, const allocator& memory) {
  const quickener quicker{&memory};
  const stretched_convolution both{{quicker(a), {quicker(b), width}}};
  series_pair series;
  status made = first_failure(both.first.validate(), both.second.inner.validate());
  if (made && both.radius() < 1e100) {
    made = series.fit(both, memory);
  }
  if (!made) {
    return failed_kernel{{}, made};
  }
  if (!series.is_whole()) {
    return {both, memory};
  }
  const shared kept = shared::make(std::move(series), memory);
  if (kept.get() == nullptr) {
    return failed_kernel{{}, no_memory};
  }
  return {series_convolution<stretched_convolution>{both, kept, derivative(both.first).impulses()},
          memory};
}

template <kernel K>
any_kernel quickener::operator()(const K& k) const {
  if constexpr (has_parts<K>) {
    return {k.with_parts(*this), *memory};
  } else {
    return {k, *memory};
  }
}

template <kernel A, kernel B>
any_kernel quickener::operator()(const convolution<A, B>& both) const {
  return convolve_quickly((*this)(both.first), (*this)(both.second), 1, *memory);
}

inline any_kernel quickener::operator()(const any_kernel& k) const {
  const bool may_gain = k.traits().costly && k.validate() && k.operations_->quickened != nullptr;
  return may_gain ? k.operations_->quickened(k.object(), *memory) : k;
}

template <kernel K>
any_kernel quicken(const void* k, const allocator& memory) {
  return quickener{&memory}(*static_cast<const K*>(k));
}

/// The kernel to take many values from.
inline any_kernel quickened(const any_kernel& k, const allocator& memory) {
  return quickener{&memory}(k);
}

/// convolve(a, scaled(b, width)) where both are the same one of `Family...`.
template <kernel... Family>
std::optional<any_kernel> convolve_alike(const any_kernel& a, const any_kernel& b, double width) {
  std::optional<any_kernel> closed;
  ((a.target<Family>() != nullptr && b.target<Family>() != nullptr
        ? void(closed = convolve(*a.target<Family>(), scaled(*b.target<Family>(), width)))
        : void()),
   ...);
  return closed;
}

inline std::optional<any_kernel> closed_convolution(const any_kernel& a, const any_kernel& b,
                                                    double width) {
  return convolve_alike<box, gaussian, sinc>(a, b, width);
}

} // namespace detail

/// Finds the same closed forms at run time that the other overloads find at compile time.
inline any_kernel convolve(const any_kernel& a, const any_kernel& b) {
  if (a.target<dirac>() != nullptr) {
    return b;
  }
  if (b.target<dirac>() != nullptr) {
    return a;
  }
  const std::optional<any_kernel> closed = detail::closed_convolution(a, b, 1);
  return closed ? *closed : any_kernel{detail::convolution<any_kernel, any_kernel>{a, b}};
}

} // namespace phaseblit
