// Weights for a renderer's own shaders. Neither function allocates.
#pragma once

#include "../core/extent.hpp"
#include "../detail/base/linkage.hpp"
#include "../kernel/filter.hpp"
#include "../kernel/tent.hpp"

#include <cstddef>
#include <span>

namespace phaseblit {

struct jitter_options {
  /// Of the square of samples, which is centred on the pixel. It is odd.
  std::size_t side = 3;
  /// Output pixels to an input pixel. When upscaling, the kernel narrows by so much.
  double upscale = 1;
};

/// A position in pixels, where (0.5, 0.5) is the centre of the first.
struct bilinear_tap {
  point at;
  double weight = 0;
};

/// Fills `weights`, row by row, for the samples round an output, so that they sum to 1. The middle
/// sample lies `jitter` input pixels from the output's centre. The rest of `weights` is zeroed, so
/// 12 floats are a std140 `vec4[3]`. `with` is one kernel, radial or separable.
///
/// Weights are always between -0.75 and 1.75: negative ones are weakened where they would nearly
/// cancel the rest, and bilinear ones stand in where the kernel gives no sample any weight.
/// `confidence`, unless null, gets the sum of the kernel's own weights, as a share of its value at
/// 0. Blend the frame in by so much. It is 0 where that sum is negative.
PHASEBLIT_API status jitter_weights(const filter& with, point jitter, std::span<float> weights,
                                    const jitter_options& options = {},
                                    float* confidence = nullptr);

/// The fewest bilinear fetches whose weighted sum is the separable kernel `k` at `at`: nine for
/// Catmull-Rom. If `taps` has room for fewer, it keeps the heaviest.
/// The weights sum to 1, the heaviest first. Returns how many there are.
PHASEBLIT_API result<std::size_t> fold_taps(const any_kernel& k, point at,
                                            std::span<bilinear_tap> taps);

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/render/shader_taps_impl.hpp"
#endif
