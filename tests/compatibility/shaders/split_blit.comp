// A shader as a user wrote it against 1.1: it may be split, and it rounds.
#version 450
#extension GL_GOOGLE_include_directive : require

layout(set = 1, binding = 0) uniform usamplerBuffer table;
layout(set = 1, binding = 1) buffer Partials { vec4 partials[]; };
layout(set = 2, binding = 3) uniform sampler2D from;
layout(set = 2, binding = 4, rgba8) uniform writeonly image2D to;

uint pb_table(uint index) { return texelFetch(table, int(index)).r; }
vec4 pb_load(ivec3 at) { return texelFetch(from, at.xy, 0); }
void pb_store(ivec3 at, vec4 texel) { imageStore(to, at.xy, texel); }

#define PB_SHARED_TEXELS 1023          // at least the plan's shared_texels
#define PB_PARTIAL(i) partials[i]      // only for may_split
#define PB_ROUNDS_INTEGERS             // otherwise the device does, unless there is dither
#include "phaseblit/gpu/blit.glsl"

layout(set = 0, binding = 0) uniform Constants { PbBlit blit; };
void main() { pb_blit(blit); }
