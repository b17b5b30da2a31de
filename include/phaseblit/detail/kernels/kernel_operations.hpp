// How an any_kernel calls the kernel inside it.
#pragma once

#include "../../core/allocator.hpp"
#include "convolution.hpp"

#include <concepts>

namespace phaseblit {
class any_kernel;
}

namespace phaseblit::detail {

template <class K>
concept concrete_kernel = !std::same_as<K, any_kernel> && kernel<K>;

/// Its address stands for the type. It is not constant, or a linker might merge it with another.
template <kernel K>
inline char type_tag;

struct kernel_operations {
  const void* type;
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
    &type_tag<K>,
    [](const void* k, double x) -> double { return (*static_cast<const K*>(k))(x); },
    [](const void* k, double x) { return slope_of(*static_cast<const K*>(k), x); },
    [](const void* k) { return breakpoints_of(*static_cast<const K*>(k)); },
    [](const void* k) { return impulses_of(*static_cast<const K*>(k)); },
    quickening_of<K>()};

} // namespace phaseblit::detail
