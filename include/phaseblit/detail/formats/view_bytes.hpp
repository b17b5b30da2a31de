// The bytes that a view covers: whether its strides make sense, and whether two views share any.
#pragma once

#include "../../image/view.hpp"
#include "../base/arithmetic.hpp"
#include "../base/linkage.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

namespace phaseblit::detail {

/// A view as nested runs of bytes: level 0 is a pixel or a sample of a plane, and each further
/// level repeats the last.
class view_bytes {
public:
  PHASEBLIT_COLD explicit view_bytes(const const_image_view& view)
      : start_(reinterpret_cast<std::uintptr_t>(view.data())) {
    const std::array strides{view.pixel_stride(), view.row_stride(), view.slice_stride(),
                             view.channel_stride()};
    const std::size_t planes = view.channel_stride() != 0 ? view.format().channels() : 1;
    levels_[0].span = view.format().pixel_size() / planes;
    for (std::size_t axis = 0; axis < strides.size(); ++axis) {
      const std::size_t count = axis < 3 ? view.shape().stored_size()[axis] : planes;
      const auto bytes = static_cast<std::size_t>(strides[axis]);
      if (count > 1) {
        const std::size_t step = strides[axis] < 0 ? 0 - bytes : bytes;
        start_ -= strides[axis] < 0 ? step * (count - 1) : 0;
        insert({.axis = axis, .count = count, .step = step});
      }
    }
    for (std::size_t i = 1; i <= top_; ++i) {
      levels_[i].span = saturating_sum(saturating_product(levels_[i].step, levels_[i].count - 1),
                                       levels_[i - 1].span);
    }
  }

  /// An axis whose stride is so short that pixels would share bytes.
  [[nodiscard]] std::optional<std::size_t> crowded_axis() const {
    for (std::size_t i = 1; i <= top_; ++i) {
      if (levels_[i].step < levels_[i - 1].span) {
        return levels_[i].axis;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] bool is_addressable() const {
    const std::size_t span = levels_[top_].span;
    return span <= PTRDIFF_MAX && start_ <= UINTPTR_MAX - span;
  }

  /// Exact, so two parts of one atlas, or two channels of one image, do not overlap.
  [[nodiscard]] bool overlaps(const view_bytes& other) const {
    return part_overlaps(top_, start_, other);
  }

private:
  struct level {
    std::size_t axis = 0;
    std::size_t count = 1;
    std::size_t step = 0;
    std::size_t span = 0;
  };

  void insert(const level& added) {
    levels_[++top_] = added;
    for (std::size_t i = top_; i > 1 && levels_[i].step < levels_[i - 1].step; --i) {
      std::swap(levels_[i], levels_[i - 1]);
    }
  }

  /// Whether the run of level `depth` at `base` has a byte in [from, to).
  [[nodiscard]] PHASEBLIT_COLD bool touches(std::size_t depth, std::uintptr_t base,
                                            std::uintptr_t from, std::uintptr_t to) const {
    const level& run = levels_[depth];
    if (base >= to || base + run.span <= from) {
      return false;
    }
    if (depth == 0) {
      return true;
    }
    for (std::size_t i = from > base ? (from - base) / run.step : 0;
         i < run.count && base + i * run.step < to; ++i) {
      if (touches(depth - 1, base + i * run.step, from, to)) {
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] PHASEBLIT_COLD bool part_overlaps(std::size_t depth, std::uintptr_t base,
                                                  const view_bytes& other) const {
    const level& run = levels_[depth];
    if (!other.touches(other.top_, other.start_, base, base + run.span)) {
      return false;
    }
    for (std::size_t i = 0; depth > 0 && i < run.count; ++i) {
      if (part_overlaps(depth - 1, base + i * run.step, other)) {
        return true;
      }
    }
    return depth == 0;
  }

  std::uintptr_t start_;
  std::array<level, 5> levels_{};
  std::size_t top_ = 0;
};

} // namespace phaseblit::detail
