// Anti-ringing's ranges. It serves the scalar level too.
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
  const floats hidden = as_floats(splat_bits(key_of_hidden_zero) +
                                  (reorder_negatives(as_ints(colour)) >> dropped_key_bits));
  const mask is_finite = magnitude(colour) < splat(0x1.fffffep127F);
  return select(magnitude(alpha) < splat(least_alpha), select(is_finite, hidden, visible), visible);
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

/// Limits only the colour of pixels that are neither opaque nor clear.
PHASEBLIT_INLINE floats limit_fringe(floats pixels, const sample_context& context) {
  const floats unless_clear = select(magnitude(context.alpha) < splat(least_alpha), pixels,
                                     limit_weighed(pixels, context, context.alpha));
  return select(magnitude(context.alpha - splat(1)) < splat(opaque_margin), pixels, unless_clear);
}

/// An infinity that -ffast-math cannot see.
PHASEBLIT_INLINE floats endless_float() { return opaque(as_floats(splat_bits(0x7f800000))); }

inline void range_down(const range_down_job& shared_job) {
  const range_down_job job = shared_job;
  const floats above_all = endless_float();
  for (std::size_t at = 0; at < 4 * job.samples; at += 4 * vector_bytes) {
    four_floats low;
    four_floats high;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      low[i] = job.widens ? load_floats(job.out.low.data + at + i * vector_bytes) : above_all;
      high[i] =
          job.widens ? load_floats(job.out.high.data + at + i * vector_bytes) : negated(above_all);
    }
    for (std::size_t y = 0; y < job.rows; ++y) {
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < 4; ++i) {
        low[i] = smaller(load_floats(job.low.row(y) + at + i * vector_bytes), low[i]);
        high[i] = larger(load_floats(job.high.row(y) + at + i * vector_bytes), high[i]);
      }
    }
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      store_floats(job.out.low.data + at + i * vector_bytes, low[i]);
      store_floats(job.out.high.data + at + i * vector_bytes, high[i]);
    }
  }
}

/// A wider load would mostly straddle two cache lines.
PHASEBLIT_INLINE floats load_pixel(const std::byte* from) { return as_floats(load_cell(from)); }

/// One pixel of four rows. What lies past the pixel in each vector is not used.
PHASEBLIT_INLINE void range_of_span(const range_tiles& in, std::size_t pixels, std::size_t step,
                                    const range_tiles& out, bool widens) {
  four_floats low;
  four_floats high;
  PHASEBLIT_UNROLL
  for (std::size_t y = 0; y < 4; ++y) {
    low[y] = load_pixel(in.low.row(y));
    high[y] = load_pixel(in.high.data + to_position(y) * in.low.pitch);
  }
  // No range is NaN, so the operands may come in the order that saves an instruction.
  for (std::size_t at = step; at < pixels * step; at += step) {
    PHASEBLIT_UNROLL
    for (std::size_t y = 0; y < 4; ++y) {
      low[y] = smaller(low[y], load_pixel(in.low.row(y) + at));
      high[y] = larger(high[y], load_pixel(in.high.data + to_position(y) * in.low.pitch + at));
    }
  }
  PHASEBLIT_UNROLL
  for (std::size_t y = 0; y < 4; ++y) {
    std::byte* least = out.low.row(y);
    std::byte* greatest = out.high.data + to_position(y) * out.low.pitch;
    store_cell(least, as_ints(widens ? smaller(low[y], load_pixel(least)) : low[y]));
    store_cell(greatest, as_ints(widens ? larger(high[y], load_pixel(greatest)) : high[y]));
  }
}

inline void range_across(const range_across_job& shared_job) {
  const range_across_job job = shared_job;
  const std::size_t size = job.step;
  for (std::size_t y = 0; y < job.rows; y += 4) {
    // A pixel takes several turns only where a vector is one sample.
    for (std::size_t part = 0; part < (lanes == 1 ? (std::min<std::size_t>)(size, 16) : 1);
         part += vector_bytes) {
      const range_tiles in = job.in.from(part, y);
      const range_tiles out = job.out.from(part, y);
      for (std::size_t o = 0; o < job.outputs; ++o) {
        const source_span span = job.spans[o];
        range_of_span(in.from(to_size(span.first - job.left) * size),
                      to_size(span.end - span.first), size, out.from(o * size), job.widens);
      }
    }
  }
}
