// The loops of anti-ringing. A range passes over NaN.
#pragma once

#include "../formats/tile.hpp"
#include "../weights/lobe_spans.hpp"

#include <cstddef>

namespace phaseblit::detail {

struct step_context;

/// The two ends of the ranges of some samples. They have the same pitch.
struct range_tiles {
  tile low;
  tile high;

  [[nodiscard]] range_tiles from(std::size_t bytes, std::size_t y = 0) const {
    return {low.from(bytes, y), high.from(bytes, y)};
  }
};

/// Makes one row of ranges from several rows of samples.
struct range_down_job {
  /// They have the same pitch.
  const_tile low;
  const_tile high;
  std::size_t rows;
  /// Whole blocks.
  std::size_t samples;
  range_tiles out;
  /// The ranges that are there are widened, and not replaced.
  bool widens;
};

/// Joins the ranges in each span of pixels. It takes four samples of a pixel, so it changes up to
/// three past the last output.
struct range_across_job {
  range_tiles in;
  /// The position of the first pixel of `in`.
  position left;
  const source_span* spans;
  std::size_t outputs;
  /// It is rounded up to a multiple of 4.
  std::size_t rows;
  /// In bytes, from one pixel to the next.
  std::size_t step;
  range_tiles out;
  /// As above, for a single output.
  bool widens;
};

/// What a row's ranges hold.
enum class range_use {
  /// Each sample, as it is.
  samples,
  /// Alpha, and colour once it is divided by alpha. Those ranges are keys.
  weighed,
  /// Only that colour, and only in pixels that are neither opaque nor clear.
  fringes,
};

/// An alpha this near to 1 is opaque, but for rounding.
inline constexpr float opaque_margin = 0x1p-12F;

struct ringing_loops {
  /// For colour that is weighed by alpha. `in` may be `keys.low`.
  void (*to_keys)(const_tile in, const range_tiles& keys, std::size_t samples, std::size_t rows,
                  const step_context& pixels) = nullptr;
  void (*down)(const range_down_job&) = nullptr;
  void (*across)(const range_across_job&) = nullptr;
  /// Holds a row within ranges. Up to a vector more is read and changed.
  void (*limit)(std::byte* row, const range_tiles& ranges, std::size_t samples, range_use use,
                const step_context& pixels) = nullptr;
};

} // namespace phaseblit::detail
