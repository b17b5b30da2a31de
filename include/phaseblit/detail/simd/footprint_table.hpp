// The loops that weigh a two-dimensional footprint for each output. They have a table of their own,
// so that a file which only makes separable blits does not compile them.
//
// They work on a quad: four outputs whose footprints have the same size. Pixels have four floats,
// and a quad's weights lie by row, then column, then output.
#pragma once

#include "../weights/polynomial_curve.hpp"
#include "loop_table.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

inline constexpr std::size_t quad_outputs = 4;
inline constexpr std::size_t quad_pixel_size = 4 * sizeof(float);
/// One float for each output.
using quad_floats = std::array<float, quad_outputs>;

struct footprint_size {
  /// A multiple of `footprint_loops::column_step`.
  std::size_t columns = 0;
  std::size_t rows = 0;

  [[nodiscard]] constexpr std::size_t weights() const { return columns * rows * quad_outputs; }
};

/// One of the kernel's two coordinates, at the tap in column i and row j: start + i across + j
/// down.
struct tap_ramp {
  quad_floats start;
  quad_floats across;
  quad_floats down;
};

struct quad_job {
  /// The top left tap of each output.
  std::array<const std::byte*, quad_outputs> corners;
  position pitch;
  footprint_size size;
  const float* weights;
  /// Four pixels.
  std::byte* out;
  /// Unless it is null, `out` is not normalised, and each pixel's total weight goes here four
  /// times.
  float* totals = nullptr;
};

/// Finds the range of each output's whole footprint.
struct quad_range_job {
  range_tiles in;
  /// How many bytes into `in` each output's top left tap lies.
  std::array<position, quad_outputs> corners;
  footprint_size size;
  /// Four pixels.
  range_tiles out;
};

/// What the weights of a quad are made from, where a curve is one smooth piece in the square.
struct smooth_taps {
  const curve_piece* piece;
  const tap_ramp* u;
  const tap_ramp* v;
};

/// Sums of colour, of weight and of the weights' sizes, padded to a vector.
struct alignas(32) film_pixel {
  std::array<float, 4> channels;
  float weight;
  float size;
  std::array<float, 2> unused;
};

/// Adds `sample` to a rectangle of pixels, times weights[j * weight_pitch + i] * rows[j].
struct splat_job {
  film_pixel sample;
  film_pixel* pixels;
  std::size_t pitch;
  const float* weights;
  std::size_t weight_pitch;
  const float* rows;
  std::size_t width;
  std::size_t height;
};

/// Arrays of weights are padded to whole blocks.
struct footprint_loops {
  /// The taps of a row that a vector holds: 1, 2 or 4.
  std::size_t column_step = 1;
  /// Writes each tap's u² + v² to `first`; or, if `second` is not null, u and v.
  void (*place_taps)(const tap_ramp& u, const tap_ramp& v, footprint_size size, float* first,
                     float* second) = nullptr;
  /// Replaces distances, or their squares, by the curve's values. True if the curve is cut and one
  /// of them was too near the cut for floats to tell its side.
  bool (*evaluate)(const polynomial_curve& curve, bool squares, float* values,
                   std::size_t count) = nullptr;
  void (*multiply)(float* values, const float* by, std::size_t count) = nullptr;
  /// A quad's weights from those of its columns and of its rows.
  void (*cross)(const float* columns, const float* rows, footprint_size size,
                float* weights) = nullptr;
  void (*sum)(const quad_job& job) = nullptr;
  /// As `place_taps`, `evaluate` and `sum` in one. It may be null.
  void (*sum_smooth)(const quad_job& job, const smooth_taps& taps) = nullptr;
  /// Null where a vector is wider than a pixel.
  void (*splat)(const splat_job& job) = nullptr;
  void (*range)(const quad_range_job& job) = nullptr;

  /// `sum_smooth` takes rows three or four at a time, which makes up any count from six. It does
  /// not sum in parts, so a large footprint would gather too much rounding.
  [[nodiscard]] bool can_sum_smooth(const polynomial_curve& curve, footprint_size size) const {
    return sum_smooth != nullptr && curve.count == 1 && curve.of_square && !curve.is_cut &&
           size.rows >= 6 && size.columns * size.rows <= column_step * longest_float_sum;
  }
};

} // namespace phaseblit::detail
