// sRGB and alpha, as the CPU treats them.

// As gpu_flag, in plan.hpp.
const int pb_decodes_srgb = 1, pb_weighs = 2, pb_unweighs = 4, pb_encodes_srgb = 8, pb_stores_half = 16, pb_is_premultiplied = 32;

// Beside any real alpha it vanishes, but it carries the colour of a wholly transparent region.
const float pb_transparent_weight = 8.673617e-19;

vec4 pb_decode(vec4 texel, int flags) {
  if ((flags & pb_decodes_srgb) != 0) {
    vec3 curve = pow(max((texel.rgb + 0.055) / 1.055, 1e-6), vec3(2.4));
    texel.rgb = mix(texel.rgb / 12.92, curve, greaterThan(texel.rgb, vec3(0.04045)));
  }
  return (flags & pb_weighs) != 0 ? vec4(texel.rgb, 1) * (texel.a + pb_transparent_weight) : texel;
}

vec4 pb_unweigh(vec4 texel, int flags) {
  if ((flags & pb_unweighs) == 0) return (flags & pb_weighs) != 0 && abs(texel.a) < 1024 * pb_transparent_weight ? vec4(0) : texel;
  return vec4(texel.rgb / (abs(texel.a) < 1e-30 ? 1 : texel.a), texel.a < 1024 * pb_transparent_weight ? 0 : min(texel.a, 1));
}

vec4 pb_encode(vec4 texel, int flags) {
  if ((flags & pb_encodes_srgb) != 0) {
    vec3 curve = (pow(max(texel.rgb, 1e-6), vec3(1 / 2.4)) - 1) * 1.055 + 1;
    texel.rgb = mix(texel.rgb * 12.92, curve, greaterThan(texel.rgb, vec3(0.0031308)));
  }
  if ((flags & pb_stores_half) == 0) return texel;
  // Vulkan lets a device round toward zero, so this rounds to the nearest first.
  return uintBitsToFloat((floatBitsToUint(clamp(texel, -65504, 65504)) + 0x1000u) & 0xffffe000u);
}
