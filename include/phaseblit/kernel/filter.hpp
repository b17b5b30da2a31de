// Filters: how kernels are laid over an image.
#pragma once

#include "../detail/kernels/filter_parts.hpp"
#include "../detail/kernels/smooth_area_kernel.hpp"
#include "any_kernel.hpp"
#include "tent.hpp"

#include <array>
#include <cstddef>

namespace phaseblit {

/// On each axis `convolve(reconstruct, scaled(resample, in / out))`: reconstructs at the source's
/// spacing, then band-limits at the destination's. `composite(box{}, box{})` is the area average.
template <kernel R, kernel K>
constexpr detail::composite_filter<R, K> composite(const R& reconstruct, const K& resample) {
  return {reconstruct, resample};
}

/// The filter along one axis: a kernel, stretched by max(1, in / out), or a composite.
class axis_filter {
public:
  template <kernel K>
  axis_filter(const K& k) : resample_(k) {}
  template <kernel R, kernel K>
  axis_filter(const detail::composite_filter<R, K>& both)
      : axis_filter(both.reconstruct, both.resample, detail::join_composite) {}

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
  using joiner = decltype(&detail::join_composite);
  friend filter smooth_area();

  axis_filter(const any_kernel& reconstruct, const any_kernel& resample, joiner join)
      : resample_(resample), reconstruct_(reconstruct), join_(join) {}

  any_kernel resample_;
  any_kernel reconstruct_ = dirac{};
  /// A pointer, so that only a program which makes a composite compiles the quadrature.
  joiner join_ = nullptr;
};

/// What a blit takes. A kernel or a composite converts to it; `per_axis`, `radial`, `minimum` and
/// `maximum` return one.
class filter {
public:
  template <detail::one_dimensional F>
  filter(const F& every_axis) : filter(every_axis, detail::filter_layout{}) {}
  filter(const axis_filter& every_axis, detail::filter_layout layout)
      : filter(every_axis, every_axis, every_axis, layout) {}
  filter(const axis_filter& x, const axis_filter& y, const axis_filter& z,
         detail::filter_layout layout)
      : axes_{x, y, z}, layout_(layout) {}

  /// Axis 0 is x, 1 is y and 2 is z.
  [[nodiscard]] const axis_filter& along(std::size_t axis) const { return axes_[axis]; }
  [[nodiscard]] bool is_radial() const { return layout_.radial != nullptr; }
  /// Whether it is `minimum` or `maximum`.
  [[nodiscard]] bool is_reduction() const {
    return layout_.shape == detail::filter_shape::minimum ||
           layout_.shape == detail::filter_shape::maximum;
  }

private:
  friend const detail::filter_layout& detail::layout_of(const filter& with);
  friend filter defringed(filter with);

  std::array<axis_filter, 3> axes_;
  detail::filter_layout layout_;
};

inline const detail::filter_layout& detail::layout_of(const filter& with) { return with.layout_; }

inline bool detail::is_ringless(const filter& with) { return layout_of(with).flows != nullptr; }

/// A separable filter that differs by axis.
inline filter per_axis(const axis_filter& x, const axis_filter& y, const axis_filter& z) {
  return {x, y, z, {.same_on_every_axis = false}};
}

/// As above, with the filter of y along z too.
inline filter per_axis(const axis_filter& x, const axis_filter& y) { return per_axis(x, y, y); }

/// Keeps the total light at any size, and has no negative weight, so it suits HDR. It shrinks as
/// the area average. From twice the size it enlarges as `composite(tent, box)`, and between the two
/// it goes evenly from one to the other.
inline filter smooth_area() { return {{tent{}, box{}, detail::join_smooth_area}, {}}; }

/// `with`, but it makes no new colours at the edge of a cut-out. Dividing by a small alpha
/// magnifies a kernel's ringing. So an output that is partly transparent keeps within the colours
/// of the visible pixels that it is made from. Alpha and opaque outputs are as `with` gives them.
inline filter defringed(filter with) {
  with.layout_.is_defringed = true;
  return with;
}

/// The least value of each channel among the source pixels that an output covers, however slightly.
inline filter minimum() { return {composite(box{}, box{}), {detail::filter_shape::minimum}}; }

/// The greatest value of each channel among the source pixels that an output covers.
inline filter maximum() { return {composite(box{}, box{}), {detail::filter_shape::maximum}}; }

} // namespace phaseblit
