// What a kernel is.
#pragma once

#include <concepts>

namespace phaseblit {

/// A function of distance that is 0 from `radius()` outward. Its scale is free, since weights are
/// normalised. It may also have:
///
///   breakpoints()  a range of the positions inside the radius where it is not smooth
///   slope(x)       its derivative, which is otherwise a central difference
///   validate()     a status that refuses bad parameters
///   traits()       its kernel_traits
template <class K>
concept kernel = requires(const K& k, double x) {
  { k.radius() } -> std::convertible_to<double>;
  { k(x) } -> std::convertible_to<double>;
};

/// What planning needs to know of a kernel besides its values.
struct kernel_traits {
  /// Made for separable use only, so `radial` refuses it.
  bool sinc_family = false;
  /// Widened when shrinking. Only `nearest` is not.
  bool stretches = true;
  /// So slow to evaluate, as a convolution is, that a large table reads it through a fitted series.
  bool costly = false;
  /// It amplifies detail, which a mip chain would compound, so each level is filtered from level 0.
  bool needs_base = false;
};

/// The widest kernel that a filter accepts, before stretching.
inline constexpr double max_kernel_radius = 4096;

} // namespace phaseblit
