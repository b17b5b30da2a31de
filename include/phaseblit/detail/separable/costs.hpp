// Estimates which of the row and the column engine is quicker, and which pass should go first.
#pragma once

#include "across/window_table.hpp"
#include "separable_job.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

/// Counts multiply-adds. Transposing a sample costs about as much as five, and its trip through the
/// ring ten.
PHASEBLIT_COLD inline pass_order choose_order(const separable_job& job) {
  const axis_weights& x = job.across;
  const axis_weights& y = job.down;
  if (x.is_copy()) {
    return y.is_copy() ? pass_order::neither : pass_order::vertical_only;
  }
  if (y.is_copy()) {
    return pass_order::horizontal_only;
  }
  if (y.taps > longest_float_sum || y.span() > 6 * y.outputs() + y.taps) {
    return pass_order::vertical_first; // A ring of so many rows would not fit the cache.
  }

  constexpr double transposing = 5;
  constexpr double ring = 10;
  const double across = to_double(x.span()) * transposing +
                        to_double(x.outputs()) * (to_double(x.taps) + transposing);
  const double down = to_double(y.outputs()) * to_double(y.taps);
  const double rows_read = (std::min)(to_double(y.span()), down);
  return down * to_double(x.span()) + across * to_double(y.outputs()) <=
                 (across + ring * to_double(x.outputs())) * rows_read +
                     down * to_double(x.outputs())
             ? pass_order::vertical_first
             : pass_order::horizontal_first;
}

/// In cycles for eight output samples.
class engine_costs {
public:
  PHASEBLIT_COLD explicit engine_costs(const separable_job& job, const cost_rates& rates = {})
      : rates_(rates), is_integer_(job.allows_integers()), is_stored_(job.gives.meets(plain_forms)),
        channels_(job.channels), taps_x_(job.across.taps), scale_x_(scale_of(job.across)),
        scale_y_(scale_of(job.down)), rows_read_((std::min)(scale_y_, to_double(job.down.taps))),
        steps_x_(to_double(job.across.taps) / (is_integer_ ? 2 : 1)),
        steps_y_(to_double(job.down.taps) / (is_integer_ ? 2 : 1)),
        decoding_(is_integer_ || job.gives.has(sample_form::f32)
                      ? 0
                      : (is_stored_ ? rates.converting : rates.decoding)) {}

  /// For such jobs the two estimates are about equal, but the column engine measures quicker,
  /// unless a pixel is a whole word.
  [[nodiscard]] bool shrinks_bytes_strongly() const {
    return is_integer_ && channels_ != 4 && scale_x_ > 5 && scale_y_ > 5;
  }

  [[nodiscard]] PHASEBLIT_COLD double by_rows(const window_shape& shape) const {
    // From a vector's first output pixel to its last.
    const double pixels = to_double(divide_up(shape.lanes, shape.channels) - 1);
    const auto spread =
        (static_cast<std::size_t>(std::ceil(pixels * scale_x_)) + 1) * shape.channels - 1;
    const window_walk walk = shape.walk(taps_x_, spread * shape.sample_size());
    const bool converts = shape.samples == sample_form::u16;
    const double step =
        converts ? rates_.picked_code_step : (walk.picks ? rates_.picked_step : rates_.step_across);
    const double across = step * to_double(walk.steps) + rates_.row_store;
    return scale_y_ * ((converts ? 0 : decoding_ * scale_x_) + across) +
           rates_.step_down_ring * steps_y_ + rates_.row_store;
  }

  [[nodiscard]] PHASEBLIT_COLD double by_columns(pass_order order) const {
    const double transposing =
        is_integer_ ? rates_.transposing_integers : rates_.transposing_floats;
    const double across = transposing * (scale_x_ + 1) + rates_.step_across * steps_x_;
    const double encoding = is_integer_ ? 0 : rates_.encoding;
    if (order == pass_order::horizontal_first || order == pass_order::horizontal_only) {
      const double down = order == pass_order::horizontal_first
                              ? rates_.step_down_ring * steps_y_ + rates_.ring_store
                              : 0;
      return rows_read_ * ((decoding_ + 1) * scale_x_ + across) + down + encoding;
    }
    // Stored samples are converted at each use. Others are decoded for each band that needs them.
    const double stored_step =
        is_integer_ ? rates_.step_down_bytes
                    : (decoding_ > 0 ? rates_.step_down_codes : rates_.step_down_floats);
    const double down = is_stored_ ? stored_step * steps_y_
                                   : rates_.step_down_floats * steps_y_ +
                                         decoding_ * (rows_read_ + steps_y_ / band_rows);
    const double writing = scale_y_ < 1 ? rates_.narrow_writing : 0;
    return scale_x_ * down + (order == pass_order::vertical_first ? across : writing) + encoding;
  }

private:
  /// Source pixels from one output to the next.
  static double scale_of(const axis_weights& axis) {
    return axis.outputs() > 1 ? to_double(axis.span() - axis.taps) / to_double(axis.outputs() - 1)
                              : to_double(axis.taps);
  }

  cost_rates rates_;
  bool is_integer_;
  bool is_stored_;
  std::size_t channels_;
  std::size_t taps_x_;
  double scale_x_;
  double scale_y_;
  /// For each output row. It is less than the scale if the kernel skips rows.
  double rows_read_;
  /// The multiplies in each sum.
  double steps_x_;
  double steps_y_;
  double decoding_;
};

} // namespace phaseblit::detail
