// Estimates which engine is quicker for a separable filter.
//
// Costs are cycles for eight output samples. They were fitted to 448 shapes under AVX2 on a Zen 3.
#pragma once

#include "../pixels/filter_job.hpp"
#include "across/window_table.hpp"
#include "column_plan.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

class engine_costs {
public:
  engine_costs(const filter_job& job, const axis_weights& x, const axis_weights& y)
      : is_integer_(job.bytes_allowed), taps_x_(x.taps), scale_x_(scale_of(x)),
        scale_y_(scale_of(y)), rows_read_((std::min)(scale_y_, number(y.taps))),
        steps_x_(number(x.taps) / (is_integer_ ? 2 : 1)),
        steps_y_(number(y.taps) / (is_integer_ ? 2 : 1)),
        decoding_(is_integer_ || job.stored == sample_type::f32 ? 0 : (job.stored ? 1 : 6)),
        is_stored_(job.stored.has_value()) {}

  /// For such jobs the two estimates are about equal, but the column engine measures quicker.
  [[nodiscard]] bool shrinks_bytes_strongly() const {
    return is_integer_ && scale_x_ > 5 && scale_y_ > 5;
  }

  [[nodiscard]] double by_rows(const window_shape& shape) const {
    // From a vector's first output pixel to its last.
    const double pixels = number(divide_up(shape.lanes, shape.channels) - 1);
    const auto spread =
        (static_cast<std::size_t>(std::ceil(pixels * scale_x_)) + 1) * shape.channels - 1;
    const window_walk walk = shape.walk(taps_x_, spread * shape.sample_size());
    const bool converts = shape.samples == window_samples::codes;
    const double across = (converts ? 0.95 : (walk.picks ? 0.9 : 0.65)) * number(walk.steps) + 1.5;
    return scale_y_ * ((converts ? 0 : decoding_ * scale_x_) + across) + 0.7 * steps_y_ + 1.5;
  }

  [[nodiscard]] double by_columns(pass_order order) const {
    const double transposing = is_integer_ ? 2 : 3.5;
    const double across = transposing * (scale_x_ + 1) + 0.65 * steps_x_;
    const double encoding = is_integer_ ? 0 : 2;
    if (order == pass_order::horizontal_first || order == pass_order::horizontal_only) {
      const double down = order == pass_order::horizontal_first ? 0.7 * steps_y_ + 2 : 0;
      return rows_read_ * ((decoding_ + 1) * scale_x_ + across) + down + encoding;
    }
    // Stored samples are converted at each use. Others are decoded for each band that needs them.
    const double down = is_stored_
                            ? (is_integer_ ? 1 : 0.65 + 0.2 * decoding_) * steps_y_
                            : 0.65 * steps_y_ + decoding_ * (rows_read_ + steps_y_ / band_rows);
    // Alone, an enlarging pass waits for memory, since it writes narrow tiles.
    const double writing = scale_y_ < 1 ? 4 : 0;
    return scale_x_ * down + (order == pass_order::vertical_first ? across : writing) + encoding;
  }

private:
  static double number(std::size_t n) { return static_cast<double>(n); }

  /// Source pixels from one output to the next.
  static double scale_of(const axis_weights& axis) {
    return axis.outputs() > 1 ? number(axis.span() - axis.taps) / number(axis.outputs() - 1)
                              : number(axis.taps);
  }

  bool is_integer_;
  std::size_t taps_x_;
  double scale_x_;
  double scale_y_;
  /// For each output row. It is less than the scale if the kernel skips rows.
  double rows_read_;
  /// The multiplies in each sum.
  double steps_x_;
  double steps_y_;
  double decoding_;
  bool is_stored_;
};

} // namespace phaseblit::detail
