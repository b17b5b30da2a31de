// Where the taps of a radial filter lie along one axis.
#pragma once

#include "../../../image/edge.hpp"
#include "../../../lut/polyphase.hpp"
#include "../../base/buffer.hpp"
#include "../geometry.hpp"
#include "../weight_checks.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

/// Taps [begin, end) of a footprint.
struct tap_range {
  std::size_t begin = 0;
  std::size_t end = 0;

  [[nodiscard]] std::size_t size() const { return end - begin; }
  [[nodiscard]] bool holds(std::size_t tap) const { return tap >= begin && tap < end; }
};

/// Of `taps` taps from position `first`, those to which the edge mode gives weight.
inline tap_range weighted_taps(position first, std::size_t taps, std::size_t size, edge_mode edge) {
  const auto tap_at = [&](position at) {
    return to_size(std::clamp<position>(at - first, 0, to_position(taps)));
  };
  return edge == edge_mode::renormalise ? tap_range{tap_at(0), tap_at(to_position(size))}
                                        : tap_range{0, taps};
}

class radial_axis {
public:
  radial_axis() = default;
  radial_axis(const axis_geometry& geometry, std::size_t in, std::size_t out, edge_mode edge)
      : geometry_(geometry), in_(in), out_(out), edge_(edge) {}

  /// `reach` is in source pixels.
  status place(double reach, const allocator& memory) {
    reach_ = reach;
    taps_ = 1;
    PHASEBLIT_REQUIRE(2 * reach + 1 <= to_double(max_lut_weights), table_too_large);
    PHASEBLIT_TRY(first_.allocate(geometry_.phases(), memory));
    for (std::size_t phase = 0; phase < first_.size(); ++phase) {
      const auto [first, last] =
          geometry_.within(phase, reach * (1 + 1e-14), geometry_.source_unit());
      first_[phase] = first;
      taps_ = (std::max)(taps_, to_size(last + 1 - first));
    }
    return {};
  }

  [[nodiscard]] std::size_t outputs() const { return out_; }
  [[nodiscard]] std::size_t phases() const { return first_.size(); }
  [[nodiscard]] std::size_t taps() const { return taps_; }
  [[nodiscard]] double scale() const { return geometry_.scale(); }
  [[nodiscard]] double reach() const { return reach_; }
  [[nodiscard]] bool is_renormalised() const { return edge_ == edge_mode::renormalise; }
  [[nodiscard]] position first(std::size_t output) const {
    return first_[output % phases()] + to_position(output / phases() * geometry_.period());
  }
  /// The most source pixels that `count` consecutive outputs read.
  [[nodiscard]] std::size_t span(std::size_t count) const {
    return static_cast<std::size_t>(to_double((std::min)(count, out_) - 1) * scale()) + taps_ + 2;
  }
  [[nodiscard]] tap_range weighted(std::size_t output) const {
    return is_renormalised() ? weighted_taps(first(output), taps_, in_, edge_)
                             : tap_range{0, taps_};
  }
  /// From the tap to the output, in source pixels.
  [[nodiscard]] double distance(std::size_t phase, std::size_t tap) const {
    return geometry_.distance(phase, first_[phase] + to_position(tap), geometry_.source_unit());
  }

  /// The phase whose distance from the nearest source pixel is closest to `gap`.
  [[nodiscard]] std::size_t phase_near(double gap) const {
    std::size_t found = 0;
    double least = 1;
    for (std::size_t phase = 0; phase < phases(); ++phase) {
      const double at = distance(phase, 0);
      const double miss = abs(0.5 - abs(at - std::floor(at) - 0.5) - gap);
      found = miss < least ? phase : found;
      least = (std::min)(least, miss);
    }
    return found;
  }

private:
  axis_geometry geometry_;
  std::size_t in_ = 1;
  std::size_t out_ = 1;
  edge_mode edge_ = edge_mode::clamp;
  double reach_ = 0;
  std::size_t taps_ = 1;
  buffer<position> first_;
};

} // namespace phaseblit::detail
