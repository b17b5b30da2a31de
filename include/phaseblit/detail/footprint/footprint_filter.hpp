// A filter away from a regular grid, where every output has weights of its own.
#pragma once

#include "../base/assertions.hpp"
#include "../base/execution.hpp"
#include "../simd/dispatch.hpp"
#include "../weights/filter_checks.hpp"
#include "../weights/radial/radial_field.hpp"
#include "ellipse.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

/// The most taps of one footprint, in all and along a side.
inline constexpr std::size_t most_footprint_taps = 4096;
inline constexpr std::size_t longest_footprint_side = 256;

inline status check_linear_filter(const filter& with) {
  PHASEBLIT_REQUIRE(!with.is_reduction(), status_code::invalid_kernel,
                    "the filter is a minimum or maximum, which only a blit takes");
  PHASEBLIT_TRY(check_not_defringed(with));
  PHASEBLIT_TRY(check_not_ringless(with));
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

/// It weighs a quad's footprints, which may be stretched, or a small grid round one sample.
class footprint_filter {
public:
  /// For grids. Distances are in output pixels, and a composite reconstructs at `samples_per_side`
  /// samples to a pixel.
  PHASEBLIT_COLD status build(const filter& with, double samples_per_side, const execution& how) {
    PHASEBLIT_TRY(check_linear_filter(with));
    const allocator& memory = how.memory;
    loops = &footprint_loops_for(how.simd);
    radial_ = with.is_radial();
    is_alike_ = layout_of(with).same_on_every_axis;
    has_field_ = radial_ && with.along(0).reconstruct() != nullptr;
    for (std::size_t axis = 0; axis < (is_alike_ ? 1 : 2); ++axis) {
      const axis_filter& along = with.along(axis);
      const any_kernel k = along.joined(samples_per_side, memory);
      units_[axis] = units_[1] = along.reconstruct() != nullptr ? samples_per_side : 1;
      reach_.y = k.radius() / units_[axis];
      if (axis == 0) {
        reach_.x = reach_.y;
      }
      PHASEBLIT_TRY(k.validate());
      PHASEBLIT_TRY(check_footprint_radius(reach_.y));
      PHASEBLIT_REQUIRE(reach_.y > 0, phase_without_weight);
      PHASEBLIT_TRY(has_field_ ? field_.fit(along, samples_per_side, samples_per_side, memory)
                               : values_[axis].fit(k,
                                                   radial_ ? kernel_values::use::radial
                                                           : kernel_values::use::separable,
                                                   memory));
    }
    return {};
  }

  /// For quads too, which take a single kernel.
  PHASEBLIT_COLD status build_stretchable(const filter& with, const execution& how) {
    PHASEBLIT_TRY(check_single_kernel(with));
    PHASEBLIT_TRY(build(with, 1, how));
    stretches_ = with.along(0).resample().traits().stretches;
    const any_kernel k = quickened(with.along(0).resample(), how.memory);
    PHASEBLIT_TRY(k.validate());
    return check_cover(k);
  }

  [[nodiscard]] point reach() const { return reach_; }
  [[nodiscard]] double radius() const { return reach_.x; }
  /// Of a single kernel at its own size. One that is zero at its radius needs no tap there.
  [[nodiscard]] double unit_reach() const {
    return radius() + (values_[0].has_rim() ? 1e-9 : -0x1p-21);
  }
  /// Of a single kernel. It has no pieces if none fit.
  [[nodiscard]] const polynomial_curve& curve() const { return values_[0].curve(); }

  /// Of a separable filter: its weights along an axis are its kernel's values times this.
  [[nodiscard]] double scale(std::size_t axis) const {
    return values_[is_alike_ ? 0 : axis].curve().scale;
  }

  [[nodiscard]] bool is_radial() const { return radial_; }
  /// It reaches no further than `length` pixels along its longer axis and `width` along the other,
  /// unless the kernel itself does.
  [[nodiscard]] ellipse shape_for(const jacobian& j, double length = 1e30,
                                  double width = 1e30) const {
    const auto in_radii = [&](double reach) { return (std::max)(reach / radius(), 1.0); };
    return stretches_ ? ellipse{j, in_radii(length), in_radii(width)} : ellipse{};
  }

  [[nodiscard]] point reach_of(const ellipse& shape) const {
    return shape.reach(radius(), radial_);
  }

  static bool is_small_enough(point reach) {
    const point sides{2 * reach.x + 4, 2 * reach.y + 1};
    return sides.x <= longest_footprint_side && sides.y <= longest_footprint_side &&
           sides.x * sides.y <= most_footprint_taps;
  }

  /// `spare` is as long as `weights`, and both are padded to whole blocks.
  void weigh(const quad_footprint& quad, float* weights, float* spare) const {
    const std::size_t count = quad.size.weights();
    loops->place_taps(quad.u, quad.v, quad.size, weights, radial_ ? nullptr : spare);
    evaluate(radial_, weights, count);
    if (!radial_) {
      evaluate(false, spare, count);
      loops->multiply(weights, spare, count);
    }
  }

  /// For the distances first + step * (i, j). Neither count is above `grid_weights::longest`.
  void weigh(point first, point step, std::size_t columns, std::size_t rows,
             grid_weights& out) const {
    PHASEBLIT_ASSERT(columns <= grid_weights::longest && rows <= grid_weights::longest);
    float* values = out.values.data();
    const auto x_at = [&](std::size_t i) {
      return (first.x + step.x * to_double(to_position(i))) * units_[0];
    };
    const auto y_at = [&](std::size_t j) {
      return (first.y + step.y * to_double(to_position(j))) * units_[1];
    };
    out.across = values;
    if (radial_) {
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
        evaluate(true, values, columns * rows);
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
    evaluate(false, values, is_alike_ ? columns + rows : columns);
    if (!is_alike_) {
      evaluate(false, down, rows, 1);
    }
  }

  /// Replaces distances, or their squares, by weights. `values` is padded to whole blocks.
  void evaluate(bool squares, float* values, std::size_t count, std::size_t axis = 0) const {
    const kernel_values& k = values_[axis];
    if (k.curve().count != 0) {
      loops->evaluate(k.curve(), squares, values, count);
      return;
    }
    for (std::size_t i = 0; i < count; ++i) {
      const auto given = static_cast<double>(values[i]);
      values[i] = static_cast<float>(k.curve().scale * k(squares ? std::sqrt(given) : given));
    }
  }

  const footprint_loops* loops = nullptr;

private:
  /// Every position between source pixels must get some weight, even at unit scale.
  [[nodiscard]] status check_cover(const any_kernel& k) const {
    const auto taps = static_cast<int>(k.radius()) + 1;
    for (const double phase : {0.0, 0.25, 0.5}) {
      weight_total total;
      for (int j = radial_ ? -taps : 0; j <= (radial_ ? taps : 0); ++j) {
        for (int i = -taps; i <= taps; ++i) {
          total.add(k(radial_ ? std::hypot(phase - i, phase - j) : phase - i));
        }
      }
      PHASEBLIT_TRY(total.check_usable());
    }
    return {};
  }

  static constexpr auto ones = [] {
    std::array<float, grid_weights::longest> all{};
    all.fill(1);
    return all;
  }();

  static void clear_last_block(float* values, std::size_t count) {
    std::fill_n(values + (count != 0 ? (count - 1) / block_samples * block_samples : 0),
                block_samples, 0.0F);
  }

  bool radial_ = false;
  bool stretches_ = true;
  bool is_alike_ = true;
  /// A radial composite.
  bool has_field_ = false;
  point reach_;
  std::array<double, 2> units_{1, 1};
  std::array<kernel_values, 2> values_;
  radial_field field_;
};

} // namespace phaseblit::detail
