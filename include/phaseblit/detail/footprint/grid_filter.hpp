// Any linear filter, between one point and a small grid of others.
#pragma once

#include "../simd/dispatch.hpp"
#include "../weights/filter_checks.hpp"
#include "kernel_values.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace phaseblit::detail {

inline status check_linear_filter(const filter& with) {
  PHASEBLIT_REQUIRE(!with.is_reduction(), status_code::invalid_kernel,
                    "the filter is a minimum or maximum, which only a blit takes");
  return check_whole_filter(with);
}

/// The weight of column i and row j is across[j * pitch + i] * down[j].
struct grid_weights {
  static constexpr std::size_t longest = 2 * static_cast<std::size_t>(widest_footprint_kernel) + 2;

  static constexpr std::size_t capacity = round_up(longest * longest, block_samples);

  const float* across;
  std::size_t pitch;
  const float* down;
  alignas(cache_line) std::array<float, capacity> values;

  [[nodiscard]] float at(std::size_t i, std::size_t j) const {
    return across[j * pitch + i] * down[j];
  }
};

/// Distances are in output pixels, from a sample to an output.
class grid_filter {
public:
  /// A composite reconstructs at `samples_per_side` samples to a pixel.
  PHASEBLIT_COLD status build(const filter& with, double samples_per_side, simd_level ceiling,
                              const allocator& memory) {
    const axis_filter& profile = with.along(0);
    is_radial_ = with.is_radial();
    is_alike_ = layout_of(with).same_on_every_axis;
    has_field_ = is_radial_ && profile.reconstruct() != nullptr;
    status built = check_linear_filter(with);
    for (std::size_t axis = 0; built && axis < (is_alike_ ? 1 : 2); ++axis) {
      const axis_filter& along = with.along(axis);
      const any_kernel k = along.joined(samples_per_side, memory);
      units_[axis] = units_[1] = along.reconstruct() != nullptr ? samples_per_side : 1;
      (axis == 0 ? reach_.x : reach_.y) = reach_.y = k.radius() / units_[axis];
      PHASEBLIT_TRY(k.validate());
      PHASEBLIT_TRY(check_footprint_radius(reach_.y));
      PHASEBLIT_REQUIRE(reach_.y > 0, phase_without_weight);
      if (built) {
        built = has_field_ ? field_.fit(profile, samples_per_side, samples_per_side, memory)
                           : values_[axis].fit(k, is_radial_, footprint_loops_for(ceiling), memory);
      }
    }
    return built;
  }

  [[nodiscard]] point reach() const { return reach_; }
  /// Of a separable filter: its weights along an axis are its kernel's values times this.
  [[nodiscard]] double scale(std::size_t axis) const {
    return values_[is_alike_ ? 0 : axis].scale();
  }

  /// For the distances first + step * (i, j). Neither count is above `grid_weights::longest`.
  void weigh(point first, point step, std::size_t columns, std::size_t rows,
             grid_weights& out) const {
    float* values = out.values.data();
    const auto x_at = [&](std::size_t i) {
      return (first.x + step.x * static_cast<double>(to_position(i))) * units_[0];
    };
    const auto y_at = [&](std::size_t j) {
      return (first.y + step.y * static_cast<double>(to_position(j))) * units_[1];
    };
    out.across = values;
    if (is_radial_) {
      out.pitch = columns;
      out.down = ones.data();
      clear_last_block(values, columns * rows);
      for (std::size_t j = 0; j < rows; ++j) {
        for (std::size_t i = 0; i < columns; ++i) {
          values[j * columns + i] = static_cast<float>(
              has_field_ ? field_(x_at(i), y_at(j)) : x_at(i) * x_at(i) + y_at(j) * y_at(j));
        }
      }
      if (!has_field_) {
        values_[0].evaluate(true, values, columns * rows);
      }
      return;
    }
    // With one kernel, both axes go in one call.
    float* down = values + (is_alike_ ? columns : block_samples);
    out.pitch = 0;
    out.down = down;
    clear_last_block(values, columns);
    clear_last_block(values, to_size(down - values) + rows);
    for (std::size_t i = 0; i < columns; ++i) {
      values[i] = static_cast<float>(x_at(i));
    }
    for (std::size_t j = 0; j < rows; ++j) {
      down[j] = static_cast<float>(y_at(j));
    }
    values_[0].evaluate(false, values, is_alike_ ? columns + rows : columns);
    if (!is_alike_) {
      values_[1].evaluate(false, down, rows);
    }
  }

private:
  static constexpr auto ones = [] {
    std::array<float, grid_weights::longest> all{};
    all.fill(1);
    return all;
  }();

  static void clear_last_block(float* values, std::size_t count) {
    std::fill_n(values + (count != 0 ? (count - 1) / block_samples * block_samples : 0),
                block_samples, 0.0F);
  }

  bool is_radial_ = false;
  bool is_alike_ = true;
  /// A radial composite.
  bool has_field_ = false;
  point reach_;
  std::array<double, 2> units_{1, 1};
  std::array<kernel_values, 2> values_;
  radial_field field_;
};

} // namespace phaseblit::detail
