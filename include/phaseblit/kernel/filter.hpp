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

namespace detail {

/// Its parts have been checked, and an image's scale may be greater than any that `scaled` accepts.
struct composite_kernel : convolution<any_kernel, scaled_kernel<any_kernel>> {
  [[nodiscard]] static status validate() { return {}; }
};

inline any_kernel join_composite(const any_kernel& reconstruct, const any_kernel& resample,
                                 double scale, const allocator& memory) {
  const std::optional<any_kernel> closed = closed_convolution(reconstruct, resample, scale);
  return closed && closed->validate()
             ? *closed
             : any_kernel{composite_kernel{{reconstruct, {resample, scale}}}, memory};
}

} // namespace detail

/// The filter along one axis: a kernel, stretched by max(1, in / out), or a composite.
class axis_filter {
public:
  template <kernel K>
  axis_filter(const K& k) : resample_(k) {}
  template <kernel R, kernel K>
  axis_filter(const composite_filter<R, K>& both)
      : resample_(both.resample), reconstruct_(both.reconstruct), join_(detail::join_composite) {}

  [[nodiscard]] const any_kernel& resample() const { return resample_; }
  /// Null unless it is a composite.
  [[nodiscard]] const any_kernel* reconstruct() const {
    return join_ != nullptr ? &reconstruct_ : nullptr;
  }

  /// A composite as one kernel over source pixels, where `scale` is in / out. Otherwise the kernel.
  [[nodiscard]] any_kernel joined(double scale, const allocator& memory = {}) const {
    return join_ != nullptr ? join_(reconstruct_, resample_, scale, memory) : resample_;
  }

private:
  any_kernel resample_;
  any_kernel reconstruct_;
  /// A pointer, so that only a program which makes a composite compiles the quadrature.
  decltype(&detail::join_composite) join_ = nullptr;
};

namespace detail {

enum class filter_shape { separable, radial, radial_with_sinc, minimum, maximum };

/// Likewise, only a program that makes a radial filter compiles the code that runs one.
struct radial_engine;

template <class F>
concept one_dimensional = std::convertible_to<const F&, axis_filter>;

} // namespace detail

/// What a blit takes. A kernel or a composite converts to it; `per_axis`, `radial`, `minimum` and
/// `maximum` return one.
class filter {
public:
  template <detail::one_dimensional F>
  filter(const F& every_axis) : filter(every_axis, detail::filter_shape::separable) {}
  filter(const axis_filter& every_axis, detail::filter_shape shape,
         const detail::radial_engine* engine = nullptr)
      : axes_{every_axis, every_axis, every_axis}, shape_(shape), radial_(engine) {}

  /// Axis 0 is x, 1 is y and 2 is z.
  [[nodiscard]] const axis_filter& along(std::size_t axis) const { return axes_[axis]; }
  [[nodiscard]] bool is_radial() const { return radial_ != nullptr; }
  /// Whether it is `minimum` or `maximum`.
  [[nodiscard]] bool is_reduction() const {
    return shape_ == detail::filter_shape::minimum || shape_ == detail::filter_shape::maximum;
  }

  // For the library's own use.
  [[nodiscard]] bool same_on_every_axis() const { return same_on_every_axis_; }
  [[nodiscard]] detail::filter_shape shape() const { return shape_; }
  [[nodiscard]] const detail::radial_engine* engine() const { return radial_; }

private:
  friend filter per_axis(const axis_filter&, const axis_filter&, const axis_filter&);

  std::array<axis_filter, 3> axes_;
  detail::filter_shape shape_;
  const detail::radial_engine* radial_;
  bool same_on_every_axis_ = true;
};

/// A separable filter that differs by axis.
inline filter per_axis(const axis_filter& x, const axis_filter& y, const axis_filter& z) {
  filter made{x};
  made.axes_ = {x, y, z};
  made.same_on_every_axis_ = false;
  return made;
}

/// As above, with the filter of y along z too.
inline filter per_axis(const axis_filter& x, const axis_filter& y) { return per_axis(x, y, y); }

/// The least value of each channel among the source pixels that an output covers, however slightly.
inline filter minimum() { return {composite(box{}, box{}), detail::filter_shape::minimum}; }

/// The greatest value of each channel among the source pixels that an output covers.
inline filter maximum() { return {composite(box{}, box{}), detail::filter_shape::maximum}; }

} // namespace phaseblit
