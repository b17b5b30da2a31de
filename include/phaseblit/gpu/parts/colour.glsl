// Curves and alpha, as the CPU treats them.

// As gpu_flag, in detail/gpu/flags.hpp.
const int pb_decodes_srgb = 1, pb_weighs = 2, pb_unweighs = 4, pb_encodes_srgb = 8, pb_stores_half = 16, pb_is_premultiplied = 32;
const int pb_is_decoded = 64, pb_joins = 128, pb_decodes_roughly = 1 << 11, pb_reads_floats = 1 << 15;
const int pb_stores_small_floats = 1 << 16, pb_stores_shared_exponent = 1 << 17, pb_takes_least = 1 << 18, pb_takes_greatest = 1 << 19;

// Beside any real alpha it vanishes, but it carries the colour of a wholly transparent region.
const float pb_transparent_weight = 8.673617e-19;
const float pb_least_alpha = 1024 * pb_transparent_weight;

// As transfer_curve. Bits 8 to 10 of the flags hold the source's, and bits 12 to 14 the destination's.
// 1 is a common curve, where the other side's white is not its own.
const int pb_gamma22 = 2, pb_bt709 = 3, pb_pq = 4, pb_hlg = 5;

const float pb_pq_m1 = 2610.0 / 16384, pb_pq_m2 = 2523.0 / 32, pb_pq_c1 = 3424.0 / 4096, pb_pq_c2 = 2413.0 / 128, pb_pq_c3 = 2392.0 / 128;
const float pb_hlg_a = 0.17883277, pb_hlg_b = 0.28466892, pb_hlg_c = 0.55991073;

vec3 pb_power(vec3 x, float exponent) { return pow(max(x, 1e-30), vec3(exponent)); }

// PQ raises a number that is near 1 to the power 79. Both ways use a series in its distance from 1.
vec3 pb_to_light(vec3 code, int curve) {
  if (curve == pb_gamma22) return mix(code, pb_power(code, 2.2), greaterThan(code, vec3(0)));
  if (curve == pb_bt709) return mix(code / 4.5, pb_power((code + 0.09929683) / 1.09929683, 1 / 0.45), greaterThan(code, vec3(0.08124286)));
  code = max(code, 0);
  if (curve == pb_hlg) return mix(code * code / 3, (exp((code - pb_hlg_c) / pb_hlg_a) + pb_hlg_b) / 12, greaterThan(code, vec3(0.5)));
  vec3 t = log(clamp(code, 1e-7, 1)) / pb_pq_m2;
  vec3 gap = t * (1 + t / 2 * (1 + t / 3 * (1 + t / 4 * (1 + t / 5))));
  return pb_power((1 - pb_pq_c1 + gap) / (1 - pb_pq_c1 - pb_pq_c3 * gap), 1 / pb_pq_m1);
}

vec3 pb_to_curve(vec3 light, int curve) {
  if (curve == pb_gamma22) return mix(light, pb_power(light, 1 / 2.2), greaterThan(light, vec3(0)));
  if (curve == pb_bt709) return mix(light * 4.5, (pb_power(light, 0.45) - 1) * 1.09929683 + 1, greaterThan(light, vec3(0.01805397)));
  light = max(light, 0);
  if (curve == pb_hlg) return mix(sqrt(3 * light), pb_hlg_a * log(max(12 * light - pb_hlg_b, 0.5)) + pb_hlg_c, greaterThan(light, vec3(1.0 / 12)));
  vec3 root = pb_power(min(light, 1), pb_pq_m1);
  vec3 s = (1 - pb_pq_c1) * (root - 1) / (1 + pb_pq_c1 + (pb_pq_c2 + pb_pq_c3) * root);
  return exp(2 * pb_pq_m2 * s * (1 + s * s * (1.0 / 3 + s * s / 5)));
}

// The upper part of the sRGB curve, within 0.02 of a step at each 8-bit code. It is a minimax fit.
vec3 pb_rough_srgb(vec3 x) {
  vec3 high = ((-0.0525899463 * x + 0.220849886) * x - 0.428285458) * x + 0.713832847;
  return ((high * x + 0.512215538) * x + 0.0330600313) * x + 0.000917101271;
}

vec4 pb_decode(vec4 texel, int flags) {
  if ((flags >> 8 & 7) >= pb_gamma22) texel.rgb = pb_to_light(texel.rgb, flags >> 8 & 7);
  if ((flags & pb_decodes_srgb) != 0) {
    vec3 curve = (flags & pb_decodes_roughly) != 0 ? pb_rough_srgb(texel.rgb) : pow(max((texel.rgb + 0.055) / 1.055, 1e-6), vec3(2.4));
    texel.rgb = mix(texel.rgb * (1 / 12.92), curve, greaterThan(texel.rgb, vec3(0.04045)));
  }
  return (flags & pb_weighs) != 0 ? vec4(texel.rgb, 1) * (texel.a + pb_transparent_weight) : texel;
}

vec4 pb_unweigh(vec4 texel, int flags) {
  if ((flags & pb_unweighs) == 0) return (flags & pb_weighs) != 0 && abs(texel.a) < pb_least_alpha ? vec4(0) : texel;
  return vec4(texel.rgb / (abs(texel.a) < 1e-30 ? 1 : texel.a), texel.a < pb_least_alpha ? 0 : min(texel.a, 1));
}

// These test bits, since a compiler may assume that every float is finite.
bool pb_is_wholly_finite(vec4 x) { return (floatBitsToUint(dot(x, vec4(0.25))) & 0x7fffffffu) < 0x7f800000u; }
bvec4 pb_is_nan(vec4 x) { return greaterThan(floatBitsToUint(x) & 0x7fffffffu, uvec4(0x7f800000u)); }

// To the spacing that floats with these `fraction_bits` have at `size`. Both scalings are exact.
vec4 pb_round_float(vec4 x, vec4 size, ivec4 fraction_bits) {
  ivec4 spacing = (floatBitsToInt(size) >> 23) - fraction_bits;
  return roundEven(x * intBitsToFloat((254 - spacing) << 23)) * intBitsToFloat(spacing << 23);
}

// A device may truncate when it stores a small float, so this rounds to the nearest first.
vec4 pb_round_floats(vec4 texel, int flags) {
  const float least_normal = 1.0 / 16384;
  if ((flags & pb_stores_half) != 0) {
    // Nearly every texel has only zeros and normal halves, which round as integers do.
    uvec4 bits = floatBitsToUint(texel), size = bits & 0x7fffffffu;
    uvec2 least = min(size.xy - 1u, size.zw - 1u), most = max(size.xy, size.zw);
    if (min(least.x, least.y) >= 0x387fffffu && max(most.x, most.y) <= 0x477fe000u) return uintBitsToFloat((bits + 0xfffu + (bits >> 13u & 1u)) & 0xffffe000u);
    vec4 held = clamp(texel, vec4(-65504), vec4(65504));
    return mix(pb_round_float(held, max(abs(held), vec4(least_normal)), ivec4(10)), texel, pb_is_nan(texel));
  }
  if ((flags & (pb_stores_small_floats | pb_stores_shared_exponent)) == 0) return texel;
  vec4 unsigned_part = mix(max(texel, vec4(0)), vec4(0), pb_is_nan(texel));
  if ((flags & pb_stores_small_floats) != 0) {
    vec4 held = min(unsigned_part, vec4(65024, 65024, 64512, 1));
    return pb_round_float(held, max(held, vec4(least_normal)), ivec4(6, 6, 5, 6));
  }
  // Half of the last bit is added first, since rounding may carry into the next exponent.
  vec4 held = min(unsigned_part, vec4(65408));
  float largest = max(max(held.r, held.g), max(held.b, least_normal / 4));
  return pb_round_float(held, vec4(intBitsToFloat(floatBitsToInt(largest) + 0x4000)), ivec4(8));
}

// As reference_white, in detail/formats/reference_white.hpp.
float pb_white_of(int curve) { return curve == pb_pq ? 0.0203 : (curve == pb_hlg ? 0.26496256 : 1.0); }

vec4 pb_encode(vec4 texel, int flags) {
  if ((flags >> 8 & 7) != 0 && (flags >> 12 & 7) != 0) texel.rgb *= pb_white_of(flags >> 12 & 7) / pb_white_of(flags >> 8 & 7);
  if ((flags >> 12 & 7) >= pb_gamma22) texel.rgb = pb_to_curve(texel.rgb, flags >> 12 & 7);
  if ((flags & pb_encodes_srgb) != 0) {
    vec3 curve = (pow(max(texel.rgb, 1e-6), vec3(1 / 2.4)) - 1) * 1.055 + 1;
    texel.rgb = mix(texel.rgb * 12.92, curve, greaterThan(texel.rgb, vec3(0.0031308)));
  }
  return pb_round_floats(texel, flags);
}
