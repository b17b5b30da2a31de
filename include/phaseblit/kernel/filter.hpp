// Filters: how kernels are laid over an image.
#pragma once

#include "any_kernel.hpp"
#include "kernel.hpp"

#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>

namespace phaseblit {

namespace detail {

/// Two kernels that are convolved once the scale is known.
template <kernel R, kernel K>
struct composite_filter {
  R reconstruct;
  K resample;
};

} // namespace detail

/// On each axis `convolve(reconstruct, scaled(resample, in / out))`: reconstructs at the source's
/// spacing, then band-limits at the destination's. `composite(box{}, box{})` is the area average.
template <kernel R, kernel K>
constexpr detail::composite_filter<R, K> composite(const R& reconstruct, const K& resample) {
  return {reconstruct, resample};
}

namespace detail {

inline any_kernel join_composite(const any_kernel& reconstruct, const any_kernel& resample,
                                 double scale, const allocator& memory) {
  const std::optional<any_kernel> closed = closed_convolution(reconstruct, resample, scale);
  return closed && closed->validate() ? *closed
                                      : convolve_quickly(reconstruct, resample, scale, memory);
}

} // namespace detail

/// The filter along one axis: a kernel, stretched by max(1, in / out), or a composite.
class axis_filter {
public:
  template <kernel K>
  axis_filter(const K& k) : resample_(k) {}
  template <kernel R, kernel K>
  axis_filter(const detail::composite_filter<R, K>& both)
      : resample_(both.resample), reconstruct_(both.reconstruct), join_(detail::join_composite) {}

  [[nodiscard]] const any_kernel& resample() const { return resample_; }
  /// Null unless it is a composite.
  [[nodiscard]] const any_kernel* reconstruct() const {
    return join_ != nullptr ? &reconstruct_ : nullptr;
  }

  /// A composite as one kernel over source pixels, where `scale` is in / out. Otherwise the kernel.
  [[nodiscard]] any_kernel joined(double scale, const allocator& memory = {}) const {
    return join_ != nullptr ? join_(reconstruct_, resample_, scale, memory)
                            : detail::quickened(resample_, memory);
  }

private:
  any_kernel resample_;
  any_kernel reconstruct_;
  /// A pointer, so that only a program which makes a composite compiles the quadrature.
  decltype(&detail::join_composite) join_ = nullptr;
};

class filter;

namespace detail {

enum class filter_shape { separable, radial, radial_with_sinc, minimum, maximum };

/// Likewise, only a program that makes a radial filter compiles the code that runs one.
struct radial_engine;

struct filter_layout {
  filter_shape shape = filter_shape::separable;
  const radial_engine* engine = nullptr;
  bool same_on_every_axis = true;
};

const filter_layout& layout_of(const filter& with);

template <class F>
concept one_dimensional = std::convertible_to<const F&, axis_filter>;

} // namespace detail

/// What a blit takes. A kernel or a composite converts to it; `per_axis`, `radial`, `minimum` and
/// `maximum` return one.
class filter {
public:
  template <detail::one_dimensional F>
  filter(const F& every_axis) : filter(every_axis, every_axis, every_axis, {}) {}
  filter(const axis_filter& x, const axis_filter& y, const axis_filter& z,
         detail::filter_layout layout)
      : axes_{x, y, z}, layout_(layout) {}

  /// Axis 0 is x, 1 is y and 2 is z.
  [[nodiscard]] const axis_filter& along(std::size_t axis) const { return axes_[axis]; }
  [[nodiscard]] bool is_radial() const { return layout_.engine != nullptr; }
  /// Whether it is `minimum` or `maximum`.
  [[nodiscard]] bool is_reduction() const {
    return layout_.shape == detail::filter_shape::minimum ||
           layout_.shape == detail::filter_shape::maximum;
  }

private:
  friend const detail::filter_layout& detail::layout_of(const filter& with);

  std::array<axis_filter, 3> axes_;
  detail::filter_layout layout_;
};

inline const detail::filter_layout& detail::layout_of(const filter& with) { return with.layout_; }

namespace detail {

inline filter shaped(const axis_filter& every_axis, filter_shape shape,
                     const radial_engine* engine = nullptr) {
  return {every_axis, every_axis, every_axis, {shape, engine}};
}

} // namespace detail

/// A separable filter that differs by axis.
inline filter per_axis(const axis_filter& x, const axis_filter& y, const axis_filter& z) {
  return {x, y, z, {.same_on_every_axis = false}};
}

/// As above, with the filter of y along z too.
inline filter per_axis(const axis_filter& x, const axis_filter& y) { return per_axis(x, y, y); }

/// The least value of each channel among the source pixels that an output covers, however slightly.
inline filter minimum() {
  return detail::shaped(composite(box{}, box{}), detail::filter_shape::minimum);
}

/// The greatest value of each channel among the source pixels that an output covers.
inline filter maximum() {
  return detail::shaped(composite(box{}, box{}), detail::filter_shape::maximum);
}

} // namespace phaseblit
