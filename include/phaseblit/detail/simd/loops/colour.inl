// The arithmetic on each sample, which is the same at every level.

inline constexpr std::size_t vector_bytes = 4 * lanes;

/// Four vectors, which unlike an array can be returned.
struct four_vectors {
  registers<ints, 4> v;
};

PHASEBLIT_INLINE floats load_floats(const std::byte* from) { return as_floats(load(from)); }
PHASEBLIT_INLINE void store_floats(std::byte* to, floats a) { store(to, as_ints(a)); }
PHASEBLIT_INLINE floats magnitude(floats a) {
  return as_floats(as_ints(a) & splat_bits(0x7fffffff));
}

/// NaN becomes `low`.
PHASEBLIT_INLINE floats saturate(floats a, float low, float high) {
  return smaller(larger(a, splat(low)), splat(high));
}

/// NaN stays NaN.
PHASEBLIT_INLINE floats limit(floats a, floats low, floats high) {
  return smaller(high, larger(low, a));
}

template <std::integral Sample>
inline constexpr float
    full_scale = static_cast<float>((1 << (8 * sizeof(Sample) - std::is_signed_v<Sample>)) - 1);

template <std::integral Sample>
PHASEBLIT_INLINE floats normalised(floats code) {
  const floats value = code * splat(1 / full_scale<Sample>);
  return std::is_signed_v<Sample> ? larger(value, splat(-1)) : value;
}

/// A result of the integer path, from its 16 bits.
PHASEBLIT_INLINE floats from_fixed(ints bits) {
  constexpr float step = 1 << kept_fraction_bits;
  return (to_floats((bits << 16) >> 16) + splat(128 * step)) * splat(1 / (255 * step));
}

/// What a map knows about each sample.
struct sample_context {
  mask is_alpha;
  /// Of the sample's pixel.
  floats alpha;
  floats low;
  floats high;
  const power_curve* curve = nullptr;
};
using sample_map = floats (*)(floats, const sample_context&);

/// NaN becomes the low end.
PHASEBLIT_INLINE floats clamp_colour(floats pixels, const sample_context& context) {
  return select(context.is_alpha, pixels, smaller(larger(pixels, context.low), context.high));
}

/// Multiplies colour by alpha. A trace is added to alpha first: beside any real alpha it vanishes,
/// but it carries the colour of a wholly transparent region through the filter.
PHASEBLIT_INLINE floats weigh(floats pixels, const sample_context& context) {
  const floats weight = context.alpha + splat(transparent_weight);
  return select(context.is_alpha, weight, pixels * weight);
}

/// What weighs a pixel of bytes whose alpha is `code`. Linear bytes are not yet normalised, so
/// their weight does that too.
template <bool IsSrgb>
PHASEBLIT_INLINE floats weight_of_byte(floats code) {
  constexpr float scale = IsSrgb ? 1 : 1.0F / 255;
  return code * splat(1.0F / 255 * scale) + splat(transparent_weight * scale);
}

/// Negative lobes can cancel alpha exactly; then colour is left as it is.
PHASEBLIT_INLINE floats as_divisor(floats alpha) {
  return select(magnitude(alpha) < splat(0x1p-100F), splat(1), alpha);
}

PHASEBLIT_INLINE floats unweigh(floats pixels, const sample_context& context) {
  const floats coverage = select(pixels < splat(least_alpha), splat(0), smaller(splat(1), pixels));
  return select(context.is_alpha, coverage, pixels / as_divisor(context.alpha));
}

/// Takes the trace that `weigh` added out of pixels that stay weighed.
PHASEBLIT_INLINE floats drop_trace(floats pixels, const sample_context& context) {
  return select(magnitude(context.alpha) < splat(least_alpha), splat(0), pixels);
}

/// Horner's rule, from the highest power down. Unfused, it rounds alike on every processor.
template <bool Fused, std::size_t Terms>
PHASEBLIT_INLINE floats polynomial(floats x, const std::array<float, Terms>& coefficients) {
  floats sum = splat(coefficients[0]);
  PHASEBLIT_UNROLL
  for (std::size_t i = 1; i < Terms; ++i) {
    sum = Fused ? multiply_add(sum, x, splat(coefficients[i])) : sum * x + splat(coefficients[i]);
  }
  return sum;
}

#include "transfer.inl"

// Each curve is a minimax polynomial in a root of the light. Its even and odd powers are summed
// apart, from the root's square, so that most of the work need not wait for the root.

/// The 8-bit code plus one half, within 0.04, for light up to 1. Below 0 it is less than 1.
template <std::same_as<floats> Floats>
PHASEBLIT_INLINE floats to_srgb8(Floats light) {
  if constexpr (level == simd_level::avx512) {
    return evaluate(srgb8_curve, light);
  } else {
    constexpr std::array even{-241.668216F, -1275.85053F, -484.373976F, -10.7692029F + 0.5F};
    constexpr std::array odd{871.801351F, 994.1274F, 401.695151F};
    return select(light < splat(0.0031308F), multiply_add(light, splat(255 * 12.92F), splat(0.5F)),
                  multiply_add(polynomial<true>(light, odd), square_root(light),
                               polynomial<true>(light, even)));
  }
}

/// Within a millionth, for light in [-1, 1].
PHASEBLIT_INLINE floats to_fine_srgb(floats light) {
  constexpr std::array even{0.394714236F, 1.20915198F, 1.46152604F, -0.0584465899F};
  constexpr std::array odd{-0.0762104988F, -0.898414731F, -1.15589654F, 0.123575859F};
  const floats root = square_root(magnitude(light));
  return select(
      light < splat(0.0031308F), larger(light * splat(12.92F), splat(-1)),
      multiply_add(polynomial<true>(root, odd), square_root(root), polynomial<true>(root, even)));
}
