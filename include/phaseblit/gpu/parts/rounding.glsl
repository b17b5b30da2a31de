// From a filtered texel to the value that is stored. blit.glsl includes it.

// The first words of a plan's table, as detail/gpu/table.hpp writes them.
const uint pb_swizzle_word = 0, pb_bits_word = 1, pb_dither_word = 2;

uvec4 pb_bytes_of(uint word) { return uvec4(word) >> uvec4(0, 8, 16, 24) & 255u; }

// As `channel`: 0 to 3 are the texel's, and then come the constants 0 and 1.
float pb_channel(vec4 texel, uint pick) { return pick < 4u ? texel[pick & 3u] : float(pick - 4u); }

vec4 pb_swizzle(vec4 texel) {
  uvec4 picks = pb_bytes_of(pb_table(pb_swizzle_word));
  return vec4(pb_channel(texel, picks.r), pb_channel(texel, picks.g), pb_channel(texel, picks.b), pb_channel(texel, picks.a));
}

// The code of 1 in each channel of the destination. It is 0 for a float, and for one that is absent.
vec4 pb_highest_codes() { return vec4((uvec4(1) << (pb_bytes_of(pb_table(pb_bits_word)) & 31u)) - 1u); }

// Between -1/2 and 1/2. The pattern is 64 texels square, with two of its ranks in each word.
float pb_dither_at(ivec3 target) {
  uint pattern = pb_table(pb_dither_word);
  if (pattern == 0u) return 0.0;
  uint cell = uint((target.y & 63) * 64 + (target.x & 63));
  return (float(pb_table(pattern + cell / 2u) >> (16u * (cell & 1u)) & 0xffffu) - 2047.5) / 4096;
}

// The value that the destination will hold, exactly. `texel` is in linear light, and unweighed.
vec4 pb_as_stored(ivec3 target, vec4 texel, int flags, bool dithers_alpha) {
  vec4 encoded = pb_encode(pb_swizzle(texel), flags);
  vec4 highest = pb_highest_codes();
  float lowest = (pb_table(pb_bits_word) & 128u) != 0u ? -1.0 : 0.0;
  vec4 held = mix(clamp(encoded, vec4(lowest), vec4(1)), vec4(lowest), pb_is_nan(encoded));
  // The margin is the filter's own rounding error, so a value that the format holds is left alone.
  vec4 noise = pb_dither_at(target) * (1 - highest * 4e-6) * vec4(1, 1, 1, dithers_alpha ? 1.0 : 0.0);
  return mix(encoded, floor(held * highest + noise + 0.5) / max(highest, vec4(1)), greaterThan(highest, vec4(0)));
}

// An eighth of a step further from zero, so that a device which truncates finds the same code.
vec4 pb_nudged(vec4 stored) {
  vec4 highest = pb_highest_codes();
  vec4 nudged = clamp(stored + sign(stored) * 0.125 / max(highest, vec4(1)), vec4(-1), vec4(1));
  return mix(stored, nudged, greaterThan(highest, vec4(0)));
}

void pb_round_and_store(ivec3 target, vec4 texel, int flags, bool dithers_alpha) {
#ifndef PB_ROUNDS_INTEGERS
  if (pb_table(pb_dither_word) == 0u) {
    pb_store(target, pb_encode(pb_swizzle(texel), flags));
    return;
  }
#endif
  pb_store(target, pb_nudged(pb_as_stored(target, texel, flags, dithers_alpha)));
}
