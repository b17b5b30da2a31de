// Convolving kernels that are known only at run time.
#pragma once

#include "../../kernel/any_kernel.hpp"
#include "../base/shared.hpp"
#include "series_convolution.hpp"

#include <optional>
#include <utility>

namespace phaseblit {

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

PHASEBLIT_COLD inline result<any_kernel> convolve_series(const stretched_convolution& both,
                                                         const allocator& memory) {
  PHASEBLIT_TRY(both.first.validate());
  PHASEBLIT_TRY(both.second.inner.validate());
  series_pair series;
  if (both.radius() < 1e100) {
    PHASEBLIT_TRY(series.fit(both, memory));
  }
  if (!series.is_whole()) {
    return any_kernel{both, memory};
  }
  const shared kept = shared::make(std::move(series), memory);
  PHASEBLIT_REQUIRE(kept.get() != nullptr, no_memory);
  return any_kernel{
      series_convolution<stretched_convolution>{both, kept, derivative(both.first).impulses()},
      memory};
}

/// convolve(a, scaled(b, width)), for planning. A kernel that series do not fit is left to
/// quadrature.
inline any_kernel convolve_quickly(const any_kernel& a, const any_kernel& b, double width,
                                   const allocator& memory) {
  PHASEBLIT_ASSERT(width > 0);
  const quickener quicker{&memory};
  const result<any_kernel> made = convolve_series({{quicker(a), {quicker(b), width}}}, memory);
  return made ? *made : failed_kernel{{}, made.status()};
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
