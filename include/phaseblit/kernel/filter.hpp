// Filters: how kernels are laid over an image.
#pragma once

#include "any_kernel.hpp"
#include "kernel.hpp"

#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>

namespace phaseblit {

/// Two kernels that are convolved once the scale is known.
template <kernel R, kernel K>
struct composite_filter {
  R reconstruct;
  K resample;
};

/// On each axis `convolve(reconstruct, scaled(resample, in / out))`: reconstructs at the source's
/// spacing, then band-limits at the destination's. `composite(box{}, box{})` is the area average.
template <kernel R, kernel K>
constexpr composite_filter<R, K> composite(const R& reconstruct, const K& resample) {
  return {reconstruct, resample};
}

/// The filter along one axis: a kernel, stretched by max(1, in / out), or a composite.
struct axis_filter {
  template <kernel K>
  axis_filter(const K& k) : resample(k) {}
  template <kernel R, kernel K>
  axis_filter(const composite_filter<R, K>& both)
      : resample(both.resample), reconstruct(both.reconstruct) {}

  any_kernel resample;
  /// Empty unless it is a composite.
  std::optional<any_kernel> reconstruct;
};

namespace detail {

enum class filter_shape { separable, radial, radial_with_sinc, minimum, maximum };

template <class F>
inline constexpr bool is_composite = false;
template <kernel R, kernel K>
inline constexpr bool is_composite<composite_filter<R, K>> = true;

template <class F>
concept one_dimensional = is_composite<F> || std::same_as<F, axis_filter> || kernel<F>;

/// Whether the type alone shows a sinc. Otherwise planning finds out.
template <class K>
concept known_sinc_kernel = requires {
  typename std::enable_if_t<traits_of(K{}).sinc_family>;
};

template <class F>
concept known_sinc = known_sinc_kernel<F> || known_sinc_kernel<decltype(F::reconstruct)> ||
    known_sinc_kernel<decltype(F::resample)>;

} // namespace detail

/// What a blit takes. A kernel or a composite converts to it; `per_axis` and `radial` return one.
class filter {
public:
  template <detail::one_dimensional F>
  filter(const F& every_axis)
      : filter({every_axis, every_axis, every_axis}, detail::filter_shape::separable) {}
  filter(std::array<axis_filter, 3> axes, detail::filter_shape shape)
      : axes_(std::move(axes)), shape_(shape) {}

  /// Axis 0 is x, 1 is y and 2 is z.
  [[nodiscard]] const axis_filter& along(std::size_t axis) const { return axes_[axis]; }
  [[nodiscard]] detail::filter_shape shape() const { return shape_; }
  [[nodiscard]] bool is_radial() const {
    return shape_ == detail::filter_shape::radial ||
           shape_ == detail::filter_shape::radial_with_sinc;
  }
  /// Whether it is `minimum` or `maximum`.
  [[nodiscard]] bool is_reduction() const {
    return shape_ == detail::filter_shape::minimum || shape_ == detail::filter_shape::maximum;
  }

private:
  std::array<axis_filter, 3> axes_;
  detail::filter_shape shape_;
};

/// A separable filter that differs by axis.
inline filter per_axis(const axis_filter& x, const axis_filter& y, const axis_filter& z) {
  return {{x, y, z}, detail::filter_shape::separable};
}

/// As above, with the filter of y along z too.
inline filter per_axis(const axis_filter& x, const axis_filter& y) { return per_axis(x, y, y); }

/// The least value of each channel among the source pixels that an output covers, however slightly.
inline filter minimum() {
  const axis_filter area = composite(box{}, box{});
  return {{area, area, area}, detail::filter_shape::minimum};
}

/// The greatest value of each channel among the source pixels that an output covers.
inline filter maximum() {
  const axis_filter area = composite(box{}, box{});
  return {{area, area, area}, detail::filter_shape::maximum};
}

/// Weighs by the kernel of the distance from each output. Of a composite, it is the true
/// two-dimensional convolution. The sinc family is refused: used radially, it amplifies detail.
template <detail::one_dimensional F>
filter radial(const F& profile) {
  return {{profile, profile, profile}, detail::filter_shape::radial};
}

/// Use jinc_lanczos, or say radial_allowing_sinc.
template <detail::one_dimensional F>
requires detail::known_sinc<F> filter radial(const F& profile)
= delete;

/// `radial` without the refusal, to show what goes wrong or to match another program.
template <detail::one_dimensional F>
filter radial_allowing_sinc(const F& profile) {
  return {{profile, profile, profile}, detail::filter_shape::radial_with_sinc};
}

} // namespace phaseblit
