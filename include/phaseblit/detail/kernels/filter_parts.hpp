// What a filter holds besides its kernels.
#pragma once

#include "../../kernel/any_kernel.hpp"

#include <concepts>
#include <optional>
#include <type_traits>

namespace phaseblit {
class axis_filter;
class filter;
} // namespace phaseblit

namespace phaseblit::detail {

/// Two kernels that are convolved once the scale is known.
template <kernel R, kernel K>
struct composite_filter {
  R reconstruct;
  K resample;
};

inline any_kernel join_composite(const any_kernel& reconstruct, const any_kernel& resample,
                                 double scale, const allocator& memory) {
  const std::optional<any_kernel> closed = closed_convolution(reconstruct, resample, scale);
  return closed && closed->validate() ? *closed
                                      : convolve_quickly(reconstruct, resample, scale, memory);
}

enum class filter_shape { separable, radial, radial_with_sinc, minimum, maximum };

/// A radial or ringless filter points at its planner, so only a program that makes one compiles
/// that code.
struct filter_planner;

struct filter_layout {
  filter_shape shape = filter_shape::separable;
  const filter_planner* radial = nullptr;
  bool same_on_every_axis = true;
  bool is_defringed = false;
  /// Null unless it is ringless.
  const filter_planner* flows = nullptr;
};

const filter_layout& layout_of(const filter& with);
bool is_ringless(const filter& with);

template <class F>
concept one_dimensional = std::convertible_to<const F&, axis_filter>;

/// Whether the type alone shows a sinc. Otherwise planning finds out.
template <class K>
concept known_sinc_kernel = requires {
  typename std::enable_if_t<traits_of(K{}).sinc_family>;
};

template <class F>
concept known_sinc = known_sinc_kernel<F> || known_sinc_kernel<decltype(F::reconstruct)> ||
    known_sinc_kernel<decltype(F::resample)>;

} // namespace phaseblit::detail
