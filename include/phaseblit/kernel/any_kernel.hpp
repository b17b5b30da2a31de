// A kernel chosen at run time.
#pragma once

#include "../core/allocator.hpp"
#include "../detail/base/shared.hpp"
#include "../detail/kernels/kernel_operations.hpp"
#include "convolve.hpp"
#include "cubic.hpp"
#include "scaled.hpp"

#include <array>
#include <cstddef>
#include <new>
#include <type_traits>

namespace phaseblit {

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
      if (large_.emplace<K>(memory, k) == nullptr) {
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
    return operations_->type == &detail::type_tag<K> ? static_cast<const K*>(object()) : nullptr;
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

/// Finds the same closed forms at run time that the other overloads find at compile time.
inline any_kernel convolve(const any_kernel& a, const any_kernel& b);

} // namespace phaseblit

#include "../detail/kernels/any_kernel_impl.hpp"
