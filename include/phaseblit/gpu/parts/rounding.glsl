// From a filtered texel to the value that is stored.

uvec4 pb_bytes_of(uint word) { return uvec4(word) >> uvec4(0, 8, 16, 24) & 255u; }

// As `channel`: 0 to 3 are the texel's, and then come the constants 0 and 1.
float pb_channel(vec4 texel, uint pick) {
  if (pick >= 4u) return float(pick - 4u);
  return pick < 2u ? (pick == 0u ? texel.r : texel.g) : (pick == 2u ? texel.b : texel.a);
}

vec4 pb_swizzle(vec4 texel) {
  uvec4 picks = pb_bytes_of(pb_setting(pb_swizzle_word));
  return vec4(pb_channel(texel, picks.r), pb_channel(texel, picks.g), pb_channel(texel, picks.b), pb_channel(texel, picks.a));
}

// The code of 1 in each channel of the destination. It is 0 for a float, and for one that is absent.
vec4 pb_highest_codes() { return vec4((uvec4(1) << (pb_bytes_of(pb_setting(pb_bits_word)) & 31u)) - 1u); }

// Between -1/2 and 1/2. The pattern is 64 texels square, with two of its ranks in each word.
float pb_dither_at(ivec3 target) {
  uint pattern = pb_setting(pb_dither_word);
  if (pattern == 0u) return 0.0;
  uint cell = uint((target.y & 63) * 64 + (target.x & 63));
  return (float(pb_table(pattern + cell / 2u) >> (16u * (cell & 1u)) & 0xffffu) - 2047.5) / 4096;
}

bool pb_stores_signs() { return (pb_setting(pb_bits_word) & 128u) != 0u; }

// What the destination will hold: whole codes, or else floats. `texel` is in linear light, and unweighed.
vec4 pb_codes_of(ivec3 target, vec4 texel, int flags, bool dithers_alpha) {
  vec4 encoded = pb_encode(pb_swizzle(texel), flags);
  vec4 highest = pb_highest_codes();
  vec4 lowest = vec4(pb_stores_signs() ? -1.0 : 0.0);
  vec4 held = clamp(encoded, lowest, vec4(1));
  if ((flags & pb_reads_floats) != 0) held = mix(held, lowest, pb_is_nan(encoded));
  // The margin is the filter's own rounding error, so a value that the format holds is left alone.
  vec4 noise = pb_dither_at(target) * (1 - highest * 4e-6) * vec4(1, 1, 1, dithers_alpha ? 1.0 : 0.0);
  return mix(encoded, floor(held * highest + (noise + 0.5)), greaterThan(highest, vec4(0)));
}

vec4 pb_value_of(vec4 codes) { return codes * (1 / max(pb_highest_codes(), vec4(1))); }

// Each goes an eighth of a step further from zero, so that a device which truncates finds the same code.
void pb_store_codes(ivec3 target, vec4 codes) {
  vec4 nudged = pb_stores_signs() ? clamp(pb_value_of(codes + sign(codes) * 0.125), vec4(-1), vec4(1))
                                  : clamp(pb_value_of(codes + 0.125), vec4(0), vec4(1));
  pb_store(target, mix(codes, nudged, greaterThan(pb_highest_codes(), vec4(0))));
}

void pb_round_and_store(ivec3 target, vec4 texel, int flags, bool dithers_alpha) {
  pb_store_codes(target, pb_codes_of(target, texel, flags, dithers_alpha));
}
