// A shader as a user wrote it against 1.1. tests/gpu runs it.
#version 450
#extension GL_GOOGLE_include_directive : require

// Every part of the test's data lies in one buffer, from these words on.
layout(binding = 1) uniform Parts { uint records, entries, table_side, pages, page_side, queries; };
layout(binding = 0) buffer Words { uint words[]; };

uvec4 pb_page_record(uint index) {
  uint at = records + 4 * index;
  return uvec4(words[at], words[at + 1], words[at + 2], words[at + 3]);
}

uint pb_page_entry(ivec2 at, int level) {
  uint side = table_side >> level;
  return words[entries + (table_side * table_side - side * side) * 4 / 3 + at.y * side + at.x];
}

vec4 page_texel(ivec2 at, uint page) {
  return unpackUnorm4x8(words[pages + (page * page_side + at.y) * page_side + at.x]);
}

vec4 pb_page_sample(vec2 texel, uint page) {
  ivec2 at = ivec2(floor(texel - 0.5));
  vec2 share = fract(texel - 0.5);
  return mix(mix(page_texel(at, page), page_texel(at + ivec2(1, 0), page), share.x),
             mix(page_texel(at + ivec2(0, 1), page), page_texel(at + 1, page), share.x), share.y);
}

#include "phaseblit/gpu/pages.glsl"

// A query is a texture, uv, and the change in u from one pixel to the next. Its sample replaces it.
void main() {
  uint at = queries + 4 * gl_GlobalInvocationID.x;
  vec4 query = uintBitsToFloat(uvec4(words[at], words[at + 1], words[at + 2], words[at + 3]));
  uint number = uint(query.x);
  vec4 found = pb_sample_pages(number, fract(query.yz), pb_page_lod(number, vec2(query.w, 0), vec2(0)));
  for (int c = 0; c < 4; ++c) words[at + c] = floatBitsToUint(found[c]);
}
