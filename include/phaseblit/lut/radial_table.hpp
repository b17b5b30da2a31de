// The two-dimensional polyphase table of a radial filter.
#pragma once

#include "../core/buffer.hpp"
#include "geometry.hpp"
#include "polyphase_impl.hpp"
#include "radial_field.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

namespace phaseblit::detail {

/// Where each output's taps start along one axis, and how far from it.
class radial_axis {
public:
  status place(const axis_geometry& geometry, double reach, const allocator& memory) {
    geometry_ = geometry;
    if (2 * reach + 1 > static_cast<double>(max_lut_weights)) {
      return table_too_large;
    }
    const status allocated = first_.allocate(geometry.phases(), memory);
    for (std::size_t phase = 0; phase < first_.size(); ++phase) {
      const auto [first, last] =
          geometry.within(phase, reach * (1 + 1e-14), geometry.source_unit());
      first_[phase] = first;
      taps_ = (std::max)(taps_, to_size(last + 1 - first));
    }
    return allocated;
  }

  [[nodiscard]] std::size_t phases() const { return first_.size(); }
  [[nodiscard]] std::size_t taps() const { return taps_; }
  [[nodiscard]] double scale() const { return geometry_.scale(); }
  [[nodiscard]] position first(std::size_t output) const {
    return first_[output % phases()] + to_position(output / phases() * geometry_.period());
  }
  /// In source pixels.
  [[nodiscard]] double distance(std::size_t phase, std::size_t tap) const {
    return geometry_.distance(phase, first_[phase] + to_position(tap), geometry_.source_unit());
  }

  /// The phase that lies nearest to halfway between two source pixels.
  [[nodiscard]] std::size_t loneliest_phase() const {
    const auto from_halfway = [&](std::size_t phase) {
      return abs(distance(phase, 0) - std::floor(distance(phase, 0)) - 0.5);
    };
    std::size_t found = 0;
    for (std::size_t phase = 1; phase < phases(); ++phase) {
      found = from_halfway(phase) < from_halfway(found) ? phase : found;
    }
    return found;
  }

private:
  axis_geometry geometry_;
  std::size_t taps_ = 1;
  buffer<position> first_;
};

/// Weights by phase in y, phase in x, tap in y and tap in x. They are not normalised. Sizes with
/// few common factors have too many phases to store, so their rows are worked out as they are used.
class radial_table {
public:
  status build(const axis_filter& along, const axis_geometry& across, const axis_geometry& down,
               const allocator& memory) {
    status built = field_.fit(along, across.scale(), down.scale(), memory);
    if (built) {
      built = first_failure(x.place(across, field_.reach(0), memory),
                            y.place(down, field_.reach(1), memory));
    }
    if (!built) {
      return built;
    }
    const std::size_t phases = x.phases() * y.phases();
    if (saturating_product(phases, x.taps() * y.taps()) > most_stored) {
      return check_phase(x.loneliest_phase(), y.loneliest_phase());
    }
    built = weights_.allocate(phases * x.taps() * y.taps(), memory);
    for (std::size_t phase = 0; built && phase < phases; ++phase) {
      for (std::size_t tap = 0; tap < y.taps(); ++tap) {
        compute_row(phase % x.phases(), phase / x.phases(), tap,
                    weights_.data() + (phase * y.taps() + tap) * x.taps());
      }
      built = check_phase(phase % x.phases(), phase / x.phases());
    }
    return built;
  }

  /// `x.taps()` weights. `spare` has room for as many, in case they are not stored.
  const float* row(std::size_t phase_x, std::size_t phase_y, std::size_t tap_y,
                   float* spare) const {
    if (weights_.empty()) {
      compute_row(phase_x, phase_y, tap_y, spare);
      return spare;
    }
    return weights_.data() + ((phase_y * x.phases() + phase_x) * y.taps() + tap_y) * x.taps();
  }

  radial_axis x;
  radial_axis y;

private:
  static constexpr std::size_t most_stored = std::size_t{1} << 20;

  void compute_row(std::size_t phase_x, std::size_t phase_y, std::size_t tap_y, float* out) const {
    const double dx = x.distance(phase_x, 0);
    const double dy = y.distance(phase_y, tap_y);
    for (std::size_t tap = 0; tap < x.taps(); ++tap) {
      out[tap] = static_cast<float>(field_(dx - static_cast<double>(tap), dy));
    }
  }

  /// Looks at no more than 64 taps each way, which is plenty to tell a sum from nothing.
  [[nodiscard]] status check_phase(std::size_t phase_x, std::size_t phase_y) const {
    double sum = 0;
    double size = 0;
    for (std::size_t row = 0; row < y.taps(); row += divide_up(y.taps(), 64)) {
      for (std::size_t tap = 0; tap < x.taps(); tap += divide_up(x.taps(), 64)) {
        const double weight = field_(x.distance(phase_x, tap), y.distance(phase_y, row));
        sum += weight;
        size += abs(weight);
      }
    }
    return abs(sum) > 1e-3 * size ? status{} : phase_without_weight;
  }

  radial_field field_;
  buffer<float> weights_;
};

} // namespace phaseblit::detail
