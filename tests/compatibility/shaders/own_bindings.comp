// A shader as a user wrote it against 1.1.0: floats in buffers, with coverage. tests/gpu runs it.
#version 450
#extension GL_GOOGLE_include_directive : require

layout(binding = 1) readonly buffer Table { uint table[]; };
layout(binding = 2) readonly buffer From { vec4 from[]; };
layout(binding = 3) writeonly buffer To { vec4 to[]; };
layout(binding = 4) buffer Counters { uint counters[]; };

ivec3 from_size, to_size;
uint pb_table(uint index) { return table[index]; }
vec4 pb_load(ivec3 at) { return from[at.x + from_size.x * (at.y + from_size.y * at.z)]; }
void pb_store(ivec3 at, vec4 texel) { to[at.x + to_size.x * (at.y + to_size.y * at.z)] = texel; }

#define PB_SHARED_TEXELS 1023
#define PB_COUNTER(i) counters[i]
#include "phaseblit/gpu/blit.glsl"
#include "phaseblit/gpu/coverage.glsl"

layout(binding = 0) uniform Constants {
  PbBlit blit;
  PbCoverage coverage;
  uint stage;
};

void main() {
  from_size = blit.source;
  to_size = blit.destination;
  ivec3 target;
  vec4 texel;
  if (stage == 0) {
    pb_blit(blit);
  } else if (stage == 1) {
    pb_count_passing(blit, coverage);
  } else if (stage == 3 || stage == 5) {
    pb_choose(coverage, stage == 3 ? pb_rough : pb_fine);
  } else {
    bool has_output = pb_filter_tile(blit, target, texel);
    if (stage != 6) {
      pb_tally(blit, coverage, stage == 2 ? pb_rough : pb_fine, has_output, target, texel);
    } else if (has_output) {
      pb_store_keeping_coverage(blit, coverage, true, target, texel);
    }
  }
}
