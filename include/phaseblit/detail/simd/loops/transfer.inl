// The transfer curves, for floats of any size. They round alike at every level.

/// log2((1 + s) / (1 - s)) for |s| up to 0.18, from the series of atanh.
PHASEBLIT_INLINE floats log2_of_ratio(floats s) {
  constexpr std::array series{0.32059890F, 0.41219858F, 0.57707802F, 0.96179669F, 2.88539008F};
  return s * polynomial<false>(s * s, series);
}

/// For positive x.
PHASEBLIT_INLINE floats binary_log(floats x) {
  // x = m 2^e with m near 1.
  const ints e = (as_ints(x) - splat_bits(0x3f3504f3)) >> 23;
  const floats m = as_floats(as_ints(x) - (e << 23));
  return to_floats(e) + log2_of_ratio((m - splat(1)) / (m + splat(1)));
}

/// 2^f - 1 for f in [-1/2, 1/2], from the series of exp.
PHASEBLIT_INLINE floats binary_exp_less_one(floats f) {
  constexpr std::array series{1.5252734e-5F, 1.5403530e-4F, 1.3333558e-3F, 9.6181291e-3F,
                              5.5504109e-2F, 0.24022651F,   0.69314718F};
  return polynomial<false>(f, series) * f;
}

PHASEBLIT_INLINE floats binary_exp(floats power) {
  const floats y = saturate(power, -126, 127);
  const ints biased = truncate(y + splat(127.5F));
  return (binary_exp_less_one(y - to_floats(biased - splat_bits(127))) + splat(1)) *
         as_floats(biased << 23);
}

/// Zero, or NaN if x is not finite.
PHASEBLIT_INLINE floats spoiled_by(floats x) { return x * opaque(splat(0)); }

/// x^exponent for positive x, to a few parts in ten million.
PHASEBLIT_INLINE floats power(floats x, float exponent) {
  return binary_exp(binary_log(x) * splat(exponent)) + spoiled_by(x);
}

PHASEBLIT_INLINE floats from_power_curve(floats code, const sample_context& context) {
  const power_curve& curve = *context.curve;
  const floats upper = power((code + splat(curve.offset)) / splat(curve.scale), curve.exponent);
  return select(context.is_alpha, code,
                select(splat(curve.knee_code) < code, upper, code / splat(curve.slope)));
}

PHASEBLIT_INLINE floats to_power_curve(floats light, const sample_context& context) {
  const power_curve& curve = *context.curve;
  // Written so that white comes out as exactly 1.
  const floats upper = (power(light, curve.root) - splat(1)) * splat(curve.scale) + splat(1);
  return select(context.is_alpha, light,
                select(splat(curve.knee_light) < light, upper, light * splat(curve.slope)));
}

// PQ raises a number that is near 1 to the power 79. Both ways work with its distance from 1, which
// keeps the digits that the power would magnify.

// Each way is several steps, since in one loop its chain of instructions is too long to overlap.

PHASEBLIT_INLINE floats log_of_pq(floats code, const sample_context& context) {
  return select(context.is_alpha, code,
                binary_log(saturate(code, 1e-7F, 1)) * splat(1 / pq_constants::m2) +
                    spoiled_by(code));
}

PHASEBLIT_INLINE floats pq_root_from_log(floats log, const sample_context& context) {
  using pq = pq_constants;
  const floats gap = binary_exp_less_one(log);
  return select(context.is_alpha, log,
                (splat(1 - pq::c1) + gap) / (splat(1 - pq::c1) - gap * splat(pq::c3)));
}

/// Black becomes a power that no light has.
PHASEBLIT_INLINE floats log_from_pq_root(floats root, const sample_context& context) {
  return select(context.is_alpha, root,
                select(splat(1e-5F) < root, binary_log(root) * splat(1 / pq_constants::m1),
                       splat(-200) + spoiled_by(root)));
}

PHASEBLIT_INLINE floats light_from_log(floats log, const sample_context& context) {
  return select(context.is_alpha, log,
                select(splat(-199) < log, binary_exp(log), spoiled_by(splat(0) - log)));
}

PHASEBLIT_INLINE floats to_pq_root(floats light, const sample_context& context) {
  const floats root = binary_exp(binary_log(saturate(light, 1e-37F, 1)) * splat(pq_constants::m1));
  // What is left is 0 below zero, and NaN for NaN.
  return select(context.is_alpha, light, select(splat(0) < light, root, larger(splat(0), light)));
}

PHASEBLIT_INLINE floats pq_from_root(floats root, const sample_context& context) {
  using pq = pq_constants;
  const floats s =
      (root - splat(1)) * splat(1 - pq::c1) / (root * splat(pq::c2 + pq::c3) + splat(1 + pq::c1));
  const floats code = binary_exp(log2_of_ratio(s) * splat(pq::m2));
  return select(context.is_alpha, root, select(splat(0) < root, code, root));
}

PHASEBLIT_INLINE floats from_hlg(floats code, const sample_context& context) {
  using hlg = hlg_constants;
  const floats upper =
      (binary_exp((code - splat(hlg::c)) * splat(1.44269504F / hlg::a)) + splat(hlg::b)) *
      splat(1.0F / 12);
  const floats held = larger(splat(0), code);
  return select(
      context.is_alpha, code,
      select(splat(0.5F) < code, upper + spoiled_by(code), held * held * splat(1.0F / 3)));
}

PHASEBLIT_INLINE floats to_hlg(floats light, const sample_context& context) {
  using hlg = hlg_constants;
  const floats upper =
      binary_log(light * splat(12) - splat(hlg::b)) * splat(0.69314718F * hlg::a) + splat(hlg::c);
  return select(
      context.is_alpha, light,
      select(splat(1.0F / 12) < light, upper, square_root(larger(splat(0), light) * splat(3))));
}
