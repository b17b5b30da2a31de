// Anti-ringing's arithmetic on each sample. It serves the scalar level too.
//
// Where colour is divided by alpha, its bounds are those of the visible pixels' own colours. Only
// if none is visible do the hidden colours count. One minimum finds both, by running over keys: a
// visible colour is its own key, and hidden colours are packed, in order, into a range above them
// all. Packing rounds down by 2^-18 at most.

inline constexpr float greatest_visible_key = 0x1p96F;
inline constexpr float end_of_hidden_keys = 0x1p113F;
inline constexpr std::uint32_t key_of_hidden_zero = 0x74000000;
inline constexpr int dropped_key_bits = 5;

PHASEBLIT_INLINE floats negated(floats a) { return as_floats(as_ints(a) ^ splat_bits(0x80000000)); }

/// Between a float's bits and a signed integer that sorts as the float does. It is its own inverse.
PHASEBLIT_INLINE ints reorder_negatives(ints bits) {
  const ints is_negative = bits >> 31;
  return (bits ^ (is_negative & splat_bits(0x7fffffff))) - is_negative;
}

PHASEBLIT_INLINE floats key_of(floats colour, floats alpha) {
  const floats visible = smaller(splat(greatest_visible_key), colour);
  const mask is_hidden = alpha < splat(least_alpha);
  if (!any_lane(is_hidden)) {
    return visible;
  }
  const floats hidden = as_floats(splat_bits(key_of_hidden_zero) +
                                  (reorder_negatives(as_ints(colour)) >> dropped_key_bits));
  const mask is_finite = magnitude(colour) < splat(0x1.fffffep127F);
  return select(is_hidden, select(is_finite, hidden, visible), visible);
}

PHASEBLIT_INLINE floats colour_of(floats key) {
  const mask is_past_visible = splat(greatest_visible_key) < key;
  if (!any_lane(is_past_visible)) {
    return key;
  }
  const floats hidden = as_floats(
      reorder_negatives((as_ints(key) - splat_bits(key_of_hidden_zero)) << dropped_key_bits));
  return select(is_past_visible, select(key < splat(end_of_hidden_keys), hidden, key), key);
}

/// Replaces weighed colour by keys for the minimum.
PHASEBLIT_INLINE floats to_low_keys(floats pixels, const sample_context& context) {
  return select(context.is_alpha, pixels,
                key_of(pixels / as_divisor(context.alpha), context.alpha));
}

/// The same for the maximum.
PHASEBLIT_INLINE floats to_high_keys(floats pixels, const sample_context& context) {
  return select(context.is_alpha, pixels,
                negated(key_of(negated(pixels / as_divisor(context.alpha)), context.alpha)));
}

/// Limits weighed colour by the keys in `context`, and weighs it by the new alpha.
PHASEBLIT_INLINE floats limit_weighed(floats pixels, const sample_context& context,
                                      floats limited_alpha) {
  const floats colour = limit(pixels / as_divisor(context.alpha), colour_of(context.low),
                              negated(colour_of(negated(context.high))));
  return select(context.is_alpha, limited_alpha, colour * as_divisor(limited_alpha));
}
