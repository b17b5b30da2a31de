// The loops that change YCbCr to RGB and back. Counts of pixels and of samples are whole blocks.
#pragma once

#include "../formats/sample_form.hpp"
#include "../formats/tile.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

/// For each of three results: its share of each of three inputs, and then what is added.
using affine_rows = std::array<std::array<float, 4>, 3>;

/// Integers are not normalised, and i16 is read with 32768 added.
struct to_rgb_job {
  /// As u8, u16, i16 or f32.
  const_tile luma;
  sample_form luma_form;
  /// Cb and Cr in turn, as i16 or f32.
  const_tile chroma;
  sample_form chroma_form;
  const affine_rows* matrix;
  std::size_t pixels;
  std::size_t rows;
  tile out;
  /// For bytes, 3 or 4, and results are truncated. With 0 they are floats, in a plane for each
  /// colour.
  std::size_t channels;
  /// From one of those planes to the next.
  position plane;
  /// The memory this many bytes on from each store of bytes is prefetched.
  position distance;
};

struct to_ycbcr_job {
  /// Four channels, as u8, u16 or f32. Integers are not normalised, and floats are held within [0,
  /// 1].
  const_tile rgb;
  sample_form form;
  const affine_rows* matrix;
  std::size_t pixels;
  std::size_t rows;
  /// Floats.
  tile luma;
  /// Cb and Cr in turn: floats from floats, and otherwise truncated to 16 bits.
  tile chroma;
};

/// Each float becomes the code `gain` times it plus `offset`, held within [0, `largest`] and
/// truncated.
struct to_codes_job {
  const std::byte* in = nullptr;
  std::byte* out = nullptr;
  std::size_t samples = 0;
  float gain = 0;
  float offset = 0;
  float largest = 0;
  /// A code above 255 takes 16 bits, and is moved up by this.
  int shift = 0;
  /// Unless it is null, it is added too, and repeats after `noise_period` samples.
  const float* noise = nullptr;
};

inline constexpr std::size_t noise_period = 128;

struct video_loops {
  void (*to_rgb)(const to_rgb_job&) = nullptr;
  void (*to_ycbcr)(const to_ycbcr_job&) = nullptr;
  void (*to_codes)(const to_codes_job&) = nullptr;
};

} // namespace phaseblit::detail
