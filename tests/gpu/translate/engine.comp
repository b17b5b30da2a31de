// What is translated. The hooks here only hold places: each language's frame has the real ones.
#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_control_flow_attributes : require

layout(binding = 0) buffer Held { vec4 held[]; };
layout(binding = 1) buffer Partials { vec4 sums[]; } pb_partials;

uint pb_table(const uint index) { return uint(held[index].x); }
vec4 pb_load(const ivec3 at) { return held[at.x]; }
void pb_store(const ivec3 at, const vec4 texel) { held[at.x] = texel; }
void pb_clear_marks() { held[0].x = 0; }
void pb_mark(const uint bits) { held[0].x = bits; }
uint pb_marks() { return uint(held[0].x); }

#define PB_IS_TRANSLATED
#define PB_SHARED_TEXELS 128
#define PB_SPECIALISED
// As variables, the choices keep their names, and each frame can declare them in its own way.
#define PB_CHOICE(id, name) int name
#define PB_PARTIAL(i) pb_partials.sums[i]
#include "phaseblit/gpu/blit.glsl"

// Direct3D does not tell a shader the number of workgroups, so this repeats how the plan lays them out.
void pb_blit_group(const PbBlit blit, const uvec3 workgroup) {
  int tiles = pb_path == pb_general ? pb_volume(pb_tiles(blit)) : 1;
  int rows = (tiles + 65534) / 65535;
  pb_blit_workgroup(blit, ivec3(workgroup), int(workgroup.y) * ((tiles + rows - 1) / rows) + int(workgroup.x));
}

void main() {
  PbBlit blit;
  pb_blit_group(blit, gl_WorkGroupID);
}
