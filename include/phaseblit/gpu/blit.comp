// The ready shader that vulkan.hpp runs. Compile it with DIMENSIONS defined as 1, 2 or 3.
#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_samplerless_texture_functions : require

#if DIMENSIONS == 1
layout(binding = 0) uniform texture1DArray source;
layout(binding = 1) uniform writeonly image1DArray destination;
#define PLACE(at) at.xz
#elif DIMENSIONS == 2
layout(binding = 0) uniform texture2DArray source;
layout(binding = 1) uniform writeonly image2DArray destination;
#define PLACE(at) at
#else
layout(binding = 0) uniform texture3D source;
layout(binding = 1) uniform writeonly image3D destination;
#define PLACE(at) at
#endif

layout(binding = 2) readonly buffer Table { uint words[]; };
layout(binding = 3) buffer Counters { uint counters[]; };
layout(constant_id = 0) const int shared_texels = 1000;

uint table_start;
uint pb_table(uint index) { return words[table_start + index]; }
vec4 pb_load(ivec3 at) { return texelFetch(source, PLACE(at), 0); }
void pb_store(ivec3 at, vec4 texel) { imageStore(destination, PLACE(at), texel); }

#define PB_SHARED_TEXELS shared_texels
#define PB_COUNTER(i) counters[i]
#include "blit.glsl"
#include "coverage.glsl"

// vulkan_push, in vulkan_pipelines.hpp.
const uint plain = 0, count = 1, histogram = 2, choose = 3, rescale = 4;
layout(push_constant) uniform Push {
  PbBlit blit;
  uint stage;
  uint table;
  uint coverage;
} push;

PbCoverage read_coverage() {
  uint at = push.coverage;
  return PbCoverage(uintBitsToFloat(words[at]), uintBitsToFloat(words[at + 1]), uintBitsToFloat(words[at + 2]),
                    uintBitsToFloat(words[at + 3]), uintBitsToFloat(words[at + 4]), words[at + 5], words[at + 6], words[at + 7]);
}

void main() {
  table_start = push.table;
  ivec3 target;
  vec4 texel;
  if (push.stage == count) {
    pb_count_passing(push.blit, read_coverage());
  } else if (push.stage == choose) {
    pb_choose_threshold(read_coverage());
  } else if (!pb_filter_tile(push.blit, target, texel)) {
    return;
  } else if (push.stage == plain) {
    pb_finish(push.blit, target, texel);
  } else {
    pb_store_keeping_coverage(push.blit, read_coverage(), push.stage == rescale, target, texel);
  }
}
